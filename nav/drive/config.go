// Package drive is the path-following controller. It steers at a look-ahead point on the route, turns to look
// at poorly known ground on the route, and picks the speed and the gait for the ground ahead.
//
// It follows section 10 of Stelzer, Hirschmüller and Görner, "Stereo Vision Based Navigation of a Six-Legged
// Walking Robot in Unknown Rough Terrain".
package drive

import (
	"errors"
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Config sets up a Driver.
type Config struct {
	Body body.Body

	Lookahead float64 // the look-ahead distance along the route
	Tolerance float64 // the goal tolerance
	Homing    float64 // the distance within which a wheeled or tracked base drives straight at its goal
	TurnGain  float64 // the turn rate for each radian of heading error
	SpotTurn  float64 // the heading error beyond which it turns without advancing
	// Room is the clearance that the robot tries to keep from inflated obstacles. The cheapest route runs right
	// along them, and no base follows a route exactly.
	Room float64
	// Brisk is for a robot that must keep up with someone. It keeps Room from the margins of walls too, and does not slow
	// down or line up beside them. Otherwise the route alone makes room for walls, which it does more finely than a cell.
	Brisk bool

	// A robot told to stop goes on for Reaction, and then slows by Braking, in m/s².
	Reaction time.Duration
	Braking  float64
	// Caution is the share of the top speed that the robot gives up at a danger of 1.
	Caution float64

	// The rough-ground gait begins above the first danger and ends below the second.
	RoughAbove, EasyBelow float64

	// What the camera covers: half its horizontal angle, and its range.
	HalfView, Range float64
	// WantedCertainty is the certainty below which a route cell in range triggers an exploration turn.
	WantedCertainty float64
	// The paper's l and ε: how far apart exploration turns must be.
	LookSpacing, LookAngle float64
	// Dwell is how long an exploration turn pauses, so that a frame reaches the map.
	Dwell time.Duration
}

// DefaultConfig returns the settings for a body whose camera covers halfView
// either side of its heading, out to a range.
func DefaultConfig(b body.Body, halfView, reach float64) Config {
	return Config{
		Body: b,
		// A fast robot oscillates if its look-ahead is too short.
		Lookahead:  max(b.Diameter/2, 0.75*b.Limits.Speed),
		Tolerance:  min(0.1, max(b.Diameter/20, 0.15*b.Limits.Speed)),
		Homing:     2 * b.Diameter,
		Reaction:   400 * time.Millisecond,
		Braking:    0.8,
		Caution:    0.7,
		Room:       b.Diameter / 5,
		TurnGain:   1.5,
		SpotTurn:   40 * geom.Degree,
		RoughAbove: 0.12, EasyBelow: 0.10,
		HalfView: halfView, Range: reach,
		WantedCertainty: 0.8,
		LookSpacing:     b.Diameter / 2, LookAngle: math.Pi / 8,
		Dwell: 600 * time.Millisecond,
	}
}

// isWheeledOrTracked reports whether the body has wheels or tracks. Such a body has no gaits, and may skid as
// it turns.
func (c Config) isWheeledOrTracked() bool {
	return c.Body.Kind == body.Wheeled || c.Body.Kind == body.Tracked
}

func (c Config) validate() error {
	switch {
	case !(c.Lookahead > 0 && c.Tolerance > 0 && c.TurnGain > 0 && c.SpotTurn > 0):
		return errors.New("the lookahead, tolerance, turn gain and spot-turn angle must be above zero")
	case !(c.Reaction > 0 && c.Braking > 0):
		return errors.New("the reaction time and the braking must be above zero")
	case !(c.Caution >= 0 && c.Caution < 1):
		return errors.New("the caution must be at least 0 and under 1")
	case !(c.EasyBelow <= c.RoughAbove):
		return errors.New("the rough-ground gait must not end at a higher danger than it begins")
	case !(c.LookSpacing > 0 && c.LookAngle > 0):
		return errors.New("exploration turns must be some distance and angle apart")
	}
	return c.Body.Validate()
}
