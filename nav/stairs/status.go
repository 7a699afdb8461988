package stairs

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Phase is a climb's progress in outline.
type Phase string

// The phases.
const (
	PhaseAlign    Phase = "align"
	PhaseApproach Phase = "approach"
	PhaseClimb    Phase = "climb"
	PhaseTop      Phase = "top"
	PhaseDescend  Phase = "descend"
	PhaseBottom   Phase = "bottom"
	PhaseAborted  Phase = "aborted"
)

// Status is a climb or a descent at one moment.
type Status struct {
	Down  bool // it is a descent
	Phase Phase
	Stage Stage
	Cause string // why it is halted
	// OnFlight holds from the first step until the robot is clear of the flight.
	OnFlight              bool
	CanResume, CanReverse bool

	StairsFromBody geom.Quat
	// Deviation is the standard deviation of the attitude about each of the stairs' axes. It is zero until the
	// filter has started.
	Deviation geom.Vec3
	Reference float64 // the heading that is commanded
	LeftShare float64 // dL / (dL + dR), or NaN
	Dark      bool
}

// Status returns the climb's current state.
func (c *Climb) Status() Status {
	s := Status{
		Phase: c.phase(), Stage: c.stage, Cause: c.cause, OnFlight: c.onFlight,
		StairsFromBody: c.attitude(), Reference: c.reference, LeftShare: c.leftShare(), Dark: c.view.Dark,
	}
	if c.stage == Halted {
		s.CanResume, s.CanReverse = c.standingFault() == "", c.checkReverse() == nil
	}
	if c.filter != nil {
		p := c.filter.State().Angles()
		s.Deviation = geom.Vec3{X: math.Sqrt(p[0][0]), Y: math.Sqrt(p[1][1]), Z: math.Sqrt(p[2][2])}
	}
	return s
}

func (c *Climb) phase() Phase {
	stage := c.stage
	if stage == Resting {
		stage = c.next
	}
	switch stage {
	case Aligning:
		return PhaseAlign
	case Approaching:
		return PhaseApproach
	case Climbing, Clearing:
		return PhaseClimb
	case OnTop:
		return PhaseTop
	}
	return PhaseAborted
}
