package collision

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// motionKind is a class of commands under which a base drifts alike.
type motionKind int

const (
	driving motionKind = iota
	turningLeft
	turningRight
	motionKinds
)

// skidShares returns how far a base may shift as it turns, for each metre that its outer edge travels: the peak
// value, and the average over a long turn on level ground. A wheeled or tracked base may pivot well off its
// centre. A car rolls round its turns.
func (c Config) skidShares() (peak, sustained float64) {
	if !c.Body.TurnsOnSpot() {
		return 0, 0
	}
	if c.Body.Kind == body.Wheeled || c.Body.Kind == body.Tracked {
		return 0.3, 0.1
	}
	return 0.1, 0.02
}

// onSpot reports whether a command turns so tightly that its skid may rival its speed.
func (c Config) onSpot(command body.Command) bool {
	peak, _ := c.skidShares()
	return peak*math.Abs(command.Turn)*c.radius() > math.Abs(command.Forward)/2
}

func (c Config) kindOf(command body.Command) motionKind {
	switch {
	case !c.onSpot(command):
		return driving
	case command.Turn > 0:
		return turningLeft
	}
	return turningRight
}

// skid is how the robot's motion has differed from its commands.
type skid struct {
	centre icrEstimator
	// drift is the rest of the measured shift, in the world, for each metre that the robot or its outer edge has
	// travelled. It decays only slowly at rest, or a stop would erase the drift that caused the stop.
	drift [motionKinds]geom.Vec2
	// unobserved is how far turns may have shifted the robot while no sensor could tell.
	unobserved float64
	// pivot is where the robot last drove, or stood on ground that has been sensed.
	pivot geom.Vec2

	current    motionKind
	lastDriven sensor.Time // when the robot was last commanded to drive
}

func (s *skid) observe(cfg Config, before, now Motion, sensed bool) {
	const maxDrift, decayTime = 0.5, 2 // decayTime is in seconds
	for k := range s.drift {
		s.drift[k] = s.drift[k].Scale(math.Exp(-now.Time.Sub(before.Time).Abs().Seconds() / decayTime))
	}
	switch commanded := cfg.kindOf(now.LastCommand); {
	case !now.LastCommand.Moves():
	case commanded == driving:
		s.current, s.lastDriven = driving, now.Time
	case now.Time.Sub(s.lastDriven) > cfg.Reaction: // until then it is still rolling
		s.current = commanded
	}
	at, ahead := now.WorldFromBody.T.XY(), geom.Heading(now.WorldFromBody.R.Yaw())
	shift := at.Sub(before.WorldFromBody.T.XY())
	heading := before.WorldFromBody.R.Yaw()
	turn := geom.WrapAngle(ahead.Angle() - heading)
	if s.current != driving && cfg.onSpot(now.LastCommand) {
		s.centre.add(shift, heading, turn, now.LastCommand.Turn)
	}
	shift = shift.Sub(s.centre.icr(cfg).Swing(heading, turn))
	travel := cfg.radius() * math.Abs(turn)
	memory := cfg.radius() / 2
	if s.current == driving {
		along := shift.Dot(ahead)
		shift, travel = shift.Sub(ahead.Scale(along)), travel+math.Abs(along)
		// Driving on maps new ground relative to the robot's true position, so the unobserved shift matters
		// less.
		s.unobserved, memory = max(0, s.unobserved-math.Abs(along)/2), cfg.radius()
	} else if !now.SeesSkid && now.LastCommand.Moves() {
		_, sustained := cfg.skidShares()
		up := now.WorldFromBody.R.Apply(geom.Vec3{Z: 1})
		s.unobserved += travel * (sustained + up.XY().Norm())
	}
	if s.current == driving || sensed {
		s.pivot = at
	}
	drift := s.drift[s.current].Scale(math.Exp(-travel / memory)).Add(shift.Scale(1 / memory))
	s.drift[s.current] = drift.Scale(maxDrift / max(maxDrift, drift.Norm()))
}
