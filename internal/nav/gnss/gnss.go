// Package gnss places the world frame on the Earth by a receiver's fixes. It needs no compass: the heading follows
// from how the fixes move as the robot does. The world frame is only read, so no fix can jerk the robot.
//
// The poses form a chain, whose factors are odometry and fixes. A Kalman filter solves it as it grows, and a
// smoother solves a whole run (Bierman's modified Bryson-Frazier form). A receiver's error is a first-order
// Gauss-Markov process in the state, so a thousand fixes that share one error count as one. How large that error is,
// how fast it wanders and how fast the odometry drifts are found by maximum likelihood.
package gnss

import (
	"math"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Config sets up a Tracker.
type Config struct {
	Sensors sensor.Suite // which has a receiver
	// KeepAll keeps every observation for Smooth. Otherwise memory and work are bounded, however long the run.
	KeepAll bool
}

// Observation is a pose of the robot, with the receiver's report for that moment if there is one. They should come
// about once a second or more often, also while there is no fix.
type Observation struct {
	Time          sensor.Time
	WorldFromBody geom.Pose
	Unmeasured    bool // the pose rests on no recent odometry
	Fix           sensor.Fix
}

// Placement is where the world frame lies on the Earth. That frame drifts, so a placement is exact only where the
// robot was when it was made.
type Placement struct {
	Anchor geodesy.Anchor
	// Uncertainty is the RMS horizontal error of the robot's position, and HeadingUncertainty that of its heading.
	Uncertainty, HeadingUncertainty float64
}

// Locate returns the position of a pose of the world frame, and its heading clockwise from north.
func (p Placement) Locate(worldFromBody geom.Pose) (at geodesy.Position, heading float64) {
	frame := p.Anchor.Frame()
	return frame.Position(worldFromBody.T), frame.Heading(worldFromBody.T, worldFromBody.R.Yaw())
}

// Solution is what a Tracker knows at one moment.
type Solution struct {
	// Placement is valid once Located is set, but its heading is arbitrary until Oriented is.
	Placement
	Located, Oriented bool
	// Settled says that the fixes have agreed for longer than most jumps last.
	Settled bool
	// Deviation is the newest fix's horizontal standard deviation on each axis, as the track bears it out.
	Deviation float64
	// Jumped says that the newest fix was left out, because it had jumped from the track.
	Jumped bool
	// Shifts counts the jumps that lasted so long that they were believed.
	Shifts int
}

const (
	// window is how many of the newest epochs the noise is fitted to: two minutes at five fixes a second.
	window = 600
	// The heading is known once its deviation is below maxHeadingDeviation, and the base has been minExtent from
	// its first fix. A turn on the spot would give a heading too, but only by trusting the lever arm.
	maxHeadingDeviation, minExtent = 10 * geom.Degree, 1.0
)

// Tracker follows the robot over the Earth. It is not safe for concurrent use.
type Tracker struct {
	cfg    Config
	chain  chain
	prior  model // what the sensors lead one to expect
	model  model
	all    []epoch // with KeepAll
	recent []epoch
	// start is the filter before the recent epochs, and head the filter after them.
	start, head robustFilter

	remote   sensor.Time // since when the fixes have been from somewhere else altogether; zero if they are not
	unfitted int         // epochs since the last fit
	extent   float64     // the chain's at the last fit
	solution Solution
}

// NewTracker returns a tracker that has had no fix.
func NewTracker(cfg Config) *Tracker {
	prior := expectedModel(cfg.Sensors)
	return &Tracker{cfg: cfg, chain: chain{antenna: cfg.Sensors.GNSS.Antenna}, prior: prior, model: prior}
}

// Solution returns how things stand after the last observation.
func (t *Tracker) Solution() Solution { return t.solution }

// Add takes the next observation. Most cost microseconds. About twice a minute, and more often at first, one
// fits the noise again, which takes some tens of milliseconds.
func (t *Tracker) Add(o Observation) {
	if t.chain.isRemote(o.Fix) {
		if t.remote == 0 {
			t.remote = o.Time
		}
		if t.solution.Oriented && o.Time.Sub(t.remote).Seconds() < rivalSeconds {
			o.Fix, t.solution.Jumped = sensor.Fix{}, true
		} else {
			t.startAfresh()
		}
	} else if o.Fix.Status != sensor.NoFix {
		t.remote = 0
	}
	e := t.chain.link(o)
	if t.cfg.KeepAll {
		t.all = append(t.all, e)
	}
	if !t.head.begun && !e.fixed {
		return
	}
	t.recent = append(t.recent, e)
	s := &t.solution
	switch t.head.step(&e, &t.model) {
	case jumped:
		s.Jumped = true
	case shifted:
		s.Jumped, s.Shifts = false, s.Shifts+1
	case used, restarted:
		s.Jumped = false
	}
	if t.unfitted++; t.fitDue() {
		t.refit()
	}
	if e.fixed {
		s.Deviation = t.model.noiseOf(&e).wander.X
	}
	f := &t.head.filter
	s.Settled = s.Oriented || t.head.settled()
	s.Located, s.Placement = true, Placement{
		Anchor:      t.chain.enu.Anchor(enuFromWorld(&f.x, &e)),
		Uncertainty: math.Sqrt(f.p[east][east] + f.p[north][north]), HeadingUncertainty: math.Sqrt(f.p[heading][heading]),
	}
}

// startAfresh forgets every fix. A receiver may begin with where it was last switched off, and a robot may be taken
// away in a van. Either is too far for one level frame.
func (t *Tracker) startAfresh() {
	all, last, shifts := t.all, t.chain.last, t.solution.Shifts
	if t.solution.Oriented {
		shifts++
	}
	for i := range all {
		all[i].fixed = false
	}
	*t = *NewTracker(t.cfg)
	t.all, t.chain.last, t.solution.Shifts = all, last, shifts
}

// fitDue spaces the fits in proportion to the epochs that each must read. While the heading is sought, new ground
// brings the next one forward.
func (t *Tracker) fitDue() bool {
	const fewest = 5
	seeking := !t.solution.Oriented && t.head.settled() && (t.chain.extent >= max(minExtent, 1.2*t.extent) || t.chain.orients(&t.head.filter))
	return t.unfitted >= fewest && (seeking || t.unfitted >= min(len(t.recent), window)/4)
}

// refit slides the window, fits the model to it, and filters it again.
func (t *Tracker) refit() {
	old := max(0, len(t.recent)-window)
	if t.solution.Oriented { // otherwise the old epochs have little to tell, and would commit the filter to a heading
		t.start.run(t.recent[:old], &t.model)
	}
	t.recent = t.recent[old:]
	t.model = fit(t.start, t.recent, t.model, t.prior, 1)
	if head := t.start; head.run(t.recent, &t.model) < math.Inf(1) && head.begun {
		t.head = head
	}
	t.unfitted, t.extent = 0, t.chain.extent
	t.solution.Oriented = t.solution.Oriented || t.head.settled() && t.chain.orients(&t.head.filter)
}
