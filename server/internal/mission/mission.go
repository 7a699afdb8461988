// Package mission is the catalogue of stored missions: it lists, labels and deletes them,
// and holds them to a quota. Package recorder writes a mission, review reads one, and
// archive exports and imports one. docs/missions.md has the format.
package mission

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
)

// Source is where a mission's readings came from.
type Source string

// The sources.
const (
	RealRobot  Source = "robot"
	Simulation Source = "simulation"
	Recording  Source = "recording"
)

// Setup is what stays the same throughout a mission.
type Setup struct {
	Source  Source
	World   string // the name of the simulated world or of the recording, or the bridge's address
	Body    body.Body
	Lattice geom.Lattice
	// RobotFile is as hardware.Profile.File gives it.
	RobotFile string
	// Raw keeps the readings of the Sensors too.
	Raw     bool
	Sensors sensor.Suite
	// Described gives the topics and the stated calibration of the Sensors.
	Described selfcal.Sensors
}

// Mission sums up one stored run.
type Mission struct {
	ID          int64     `json:"id"`
	Status      string    `json:"status" enum:"running,finished,interrupted"`
	Name        string    `json:"name" doc:"Empty until it is given one"`
	Notes       string    `json:"notes"`
	Started     time.Time `json:"started"`
	Duration    float64   `json:"duration" doc:"Seconds on the robot's clock"`
	Distance    float64   `json:"distance" doc:"Metres travelled"`
	Robot       string    `json:"robot"`
	Source      Source    `json:"source" enum:"robot,simulation,recording"`
	World       string    `json:"world" doc:"The simulated world or the recording"`
	Outcome     Outcome   `json:"outcome" enum:",goal reached,goal not reached,goal unreachable,goal cancelled,stairs climbed,climb not finished,climb aborted,stairs descended,descent not finished,descent aborted,followed,target lost,routine done,routine failed,routine cancelled,routine not finished,emergency stop,recorded,replayed,salvaged in part"`
	Dropped     int64     `json:"dropped" doc:"Records that a slow or full disk lost"`
	Raw         bool      `json:"raw" doc:"Whether the readings were kept, so that its MCAP can be replayed"`
	Description Robot     `json:"description"`

	Calibration []selfcal.Calibration `json:"calibration" doc:"That with which it ended"`

	Lattice   geom.Lattice  `json:"-"`
	RobotFile string        `json:"-"`
	Elapsed   time.Duration `json:"-"` // Duration, exactly
}

// Robot describes a body in the terms of a robot file.
type Robot struct {
	Name     string    `json:"name"`
	Kind     body.Kind `json:"kind"`
	Diameter float64   `json:"diameter"`
	Height   float64   `json:"height"`
	Limits   Limits    `json:"limits"`

	Footprint     *Footprint `json:"footprint,omitempty" doc:"Absent for a disc"`
	Steering      string     `json:"steering,omitempty" enum:"ackermann" doc:"Absent for a robot that turns on the spot, as is turning_radius"`
	TurningRadius float64    `json:"turning_radius,omitempty"`
}

// Footprint is a robot's outline.
type Footprint struct {
	Polygon [][2]float64 `json:"polygon" doc:"Its corners, anticlockwise, each as forward and left of the base"`
}

// Shape returns a body with the robot's size and steering, to be drawn. A footprint that is no polygon, which
// only a damaged import can give, leaves it a disc.
func (r Robot) Shape() body.Body {
	b := body.Body{Diameter: r.Diameter, TurningRadius: r.TurningRadius}
	if r.Footprint != nil {
		var corners []geom.Vec2
		for _, c := range r.Footprint.Polygon {
			corners = append(corners, geom.Vec2{X: c[0], Y: c[1]})
		}
		b.Footprint, _ = body.Polygon(corners)
	}
	return b
}

// Limits are a body's limits in the units of a robot file.
type Limits struct {
	SlopeDeg    float64 `json:"slope_deg"`
	Roughness   float64 `json:"roughness"`
	Step        float64 `json:"step"`
	Speed       float64 `json:"speed"`
	TurnRateDeg float64 `json:"turn_rate_deg"`
}

// Describe returns the description of a body.
func Describe(b body.Body) Robot {
	// Without the rounding, 30° comes back as 29.999999999999996°.
	degrees := func(angle float64) float64 { return math.Round(angle/geom.Degree*1e9) / 1e9 }
	l := b.Limits
	r := Robot{
		Name: b.Name, Kind: b.Kind, Diameter: b.Diameter, Height: b.Height,
		Limits: Limits{degrees(l.Slope), l.Roughness, l.Step, l.Speed, degrees(l.TurnRate)},
	}
	if !b.Footprint.IsZero() {
		r.Footprint = &Footprint{}
		for _, c := range b.Footprint.Corners() {
			r.Footprint.Polygon = append(r.Footprint.Polygon, [2]float64{c.X, c.Y})
		}
	}
	if !b.TurnsOnSpot() {
		r.Steering, r.TurningRadius = "ackermann", b.TurningRadius
	}
	return r
}
