package nav

import (
	"cmp"
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/parking"
	"github.com/cairn-nav/cairn/nav/safety"
)

// arrival is what happens between the end of a goal's route and the verdict on it.
type arrival struct {
	parking parking.Manoeuvre
	missed  code.Reason // why the robot has stopped outside the tolerance, if it has
}

// miss is how far a robot is from its goal. The angle is 0 for a goal without a heading.
type miss struct{ distance, angle float64 }

func (g *goalState) missBy(s *snapshot) (m miss) {
	if m.distance = g.At.Sub(s.position()).Norm(); g.Yaw != nil {
		m.angle = math.Abs(geom.WrapAngle(*g.Yaw - s.worldFromBody.R.Yaw()))
	}
	return m
}

func (m miss) within(t Tolerance) bool { return m.distance <= t.Distance && m.angle <= t.Angle }

func (m miss) String() string {
	if m.angle == 0 {
		return fmt.Sprintf("%.2f m", m.distance)
	}
	return fmt.Sprintf("%.2f m and %.1f°", m.distance, m.angle/geom.Degree)
}

// toleranceMargin is the share of a stated tolerance at which the robot stops, so that it does not come to rest outside.
const toleranceMargin = 0.8

// nearEnough reports whether the robot may leave its route, because the operator has stated a tolerance that it is within.
func (g *goalState) nearEnough(s *snapshot) bool {
	return (g.Yaw == nil || s.cfg.Body.TurnsOnSpot()) && g.missBy(s).distance < toleranceMargin*g.Tolerance.Distance
}

// needsParking reports whether a robot at the end of its route must come to rest and correct its pose. It drives on through
// a waypoint that asks for neither a heading nor a tolerance.
func (g *goalState) needsParking(s *snapshot) bool {
	switch last := g.tour.Reached >= len(g.tour.Waypoints)-1; {
	case g.Yaw != nil:
		return true
	case !last && g.Tolerance.Distance == 0:
		return false
	}
	return g.missBy(s).distance > toleranceMargin*g.Tolerance.orDefault(s.cfg.Body).Distance
}

// park corrects the robot's pose, and then judges it.
func (g *goalNavigation) park(s *snapshot) (p safety.Proposal, reached bool) {
	tolerance := g.Tolerance.orDefault(s.cfg.Body)
	if p = s.standStill(g.arrival.missed); g.arrival.missed.IsSet() {
		return p, false
	}
	if s.cfg.Body.TurnsOnSpot() { // a car's route has its corrections in it
		command, done := g.arrival.parking.Step(s.parkingSituation(), g.parkingTarget(tolerance))
		if !done {
			p.Command.Forward, p.Command.Turn, p.Manual = command.Forward, command.Turn, true // its moves have time limits of their own
			return p, false
		}
	}
	off := g.missBy(s)
	if off.within(tolerance) {
		return p, true
	}
	why := cmp.Or(g.arrival.parking.Obstacle(), "its corrections brought it no nearer")
	g.arrival.missed = code.GoalMissed.Because(fmt.Sprintf("the robot stopped %v from the goal: %s", off, why))
	g.enclosed = false // no recovery would help
	g.setGoal(Goal{At: g.At, Status: GoalUnreachable, Reason: g.arrival.missed.Text})
	return s.standStill(g.arrival.missed), false
}

// parkingTarget aims well inside the tolerance. A goal with a heading is usually for a sensor or a tool, and is worth a
// correction sooner.
func (g *goalState) parkingTarget(tolerance Tolerance) parking.Target {
	target := parking.Target{At: g.At, Yaw: g.Yaw, Distance: toleranceMargin * tolerance.Distance, Angle: tolerance.Angle / 2}
	if g.Yaw != nil && g.Tolerance.Distance == 0 {
		target.Distance /= 2
	}
	return target
}

func (s *snapshot) parkingSituation() parking.Situation {
	return parking.Situation{
		Time: s.time, At: s.position(), Heading: s.worldFromBody.R.Yaw(), Moving: s.command.Moves(), Limits: s.cfg.Body.Limits,
		Refuse: func(c body.Command) string {
			_, refusal := s.monitor.Limit(c, true, true)
			return cmp.Or(s.checkArc(c), refusal).Text
		},
	}
}

func (g *goalState) hasMissed() bool { return g.arrival != nil && g.arrival.missed.IsSet() }

// resume lets a robot that stopped outside its tolerance try again.
func (g *goalNavigation) resume() error { //nolint:unparam // The signature is that of resumer.
	if g.hasMissed() {
		g.recovered()
		g.setGoal(Goal{At: g.At, Status: GoalActive})
	}
	return nil
}

func (g *goalNavigation) wayOut() *WayOut {
	if !g.hasMissed() {
		return nil
	}
	return advise("resume to try again, or choose another goal or a wider tolerance", RemedyResume, RemedyNewGoal)
}
