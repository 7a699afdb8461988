// Package drive follows a route: it steers, turns to look at ground that the
// route needs, and picks the speed and the gait for the ground ahead.
//
// It follows section 10 of Stelzer, Hirschmüller and Görner, "Stereo Vision
// Based Navigation of a Six-Legged Walking Robot in Unknown Rough Terrain".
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

	Lookahead float64 // how far along the route the robot aims
	Tolerance float64 // how near the goal is near enough
	Homing    float64 // from how far off a base that rolls makes straight for its goal
	TurnGain  float64 // the turn rate for each radian of heading error
	SpotTurn  float64 // the heading error beyond which it turns without advancing
	// Room is how far from an obstacle's margin the robot likes to keep. The
	// cheapest route runs right along it, and no base follows a route exactly.
	Room float64

	// A robot told to stop goes on for Reaction, and then slows by Braking, in m/s².
	Reaction time.Duration
	Braking  float64
	// Caution is the share of its top speed that it gives up at a danger of 1.
	Caution float64

	// The rough-ground gait begins above the first danger and ends below the second.
	RoughAbove, EasyBelow float64

	// What the camera covers: half its horizontal angle, and its range.
	HalfView, Range float64
	// Route cells in range with less certainty than this call for a look.
	WantedCertainty float64
	// The paper's l and ε: how far apart exploration turns must be.
	LookSpacing, LookAngle float64
	// Dwell is how long a look lasts, for a picture to reach the map.
	Dwell time.Duration
}

// DefaultConfig returns the settings for a body whose camera covers halfView
// either side of its heading, out to a range.
func DefaultConfig(b body.Body, halfView, reach float64) Config {
	return Config{
		Body: b,
		// A quick robot that aims too near swings from side to side.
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

// rolls reports whether the body has wheels or tracks. It then has no gaits, and
// may skid as it turns.
func (c Config) rolls() bool { return c.Body.Kind == body.Wheeled || c.Body.Kind == body.Tracked }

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
