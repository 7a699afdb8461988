package nav

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/recovery"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// journey is the behaviour that takes the robot to a goal on any level. It has goalNavigation drive to the next flight,
// has stairClimb take it, and plans over the flights again on each level. All that is one order, so no leg ends a hold.
type journey struct {
	events *eventLog
	goal   *goalNavigation
	climb  *stairClimb
	*trip  // nil unless there is a journey
}

// trip is the state of one journey.
type trip struct {
	// to is where it ends. It is nil for a journey through one flight, which ends beyond that flight.
	to   *Destination
	at   Destination // that is in the world frame, as it last lay
	home bool

	stage     tripStage
	landed    sensor.Time  // when the robot came off the last flight
	hops      []floors.Hop // that are left, from the one that is under way; never changed in place
	avoided   []floors.Hop // to which the robot has found no route
	failure   code.Reason  // why it cannot go on
	backedOut bool         // the operator has taken the robot back off a flight
	idle      recovery.Sequence
}

type tripStage int

const (
	betweenLegs tripStage = iota
	toFlight
	throughFlight
	offFlight // until the end of the cycle, when the level changes
	toGoal
	throughLast // the end of a journey through one flight
)

// entryTolerance is loose, since the robot squares up to a flight by what it sees there.
var entryTolerance = Tolerance{Distance: 0.15, Angle: 8 * geom.Degree}

func (j *journey) underWay() bool { return j.trip != nil }
func (j *journey) driving() bool  { return j.underWay() && (j.stage == toFlight || j.stage == toGoal) }

// onFlight reports whether the journey has handed over to the climb.
func (j *journey) onFlight() bool {
	return j.underWay() && (j.stage == throughFlight || j.stage == offFlight)
}

// inCharge reports whether a routine must leave all to the journey. Nothing but the climb's own stops may leave a robot
// on a flight, and none but the operator may send it back onto one that it has been reversed off.
func (j *journey) inCharge() bool { return j.onFlight() || j.underWay() && j.backedOut }

// start begins a trip that planTrip or planFlight has returned.
func (j *journey) start(s *snapshot, t trip) {
	j.end(false)
	if j.trip = &t; t.to != nil && len(t.hops) > 0 {
		j.events.emit("goal", code.GoalSet, fmt.Sprintf("%s set, by way of %s", j.title(), countFlights(len(t.hops))))
	}
	j.beginLeg(s)
}

func (t *trip) title() string {
	return fmt.Sprintf("Goal (%.2f, %.2f) on level %d", t.at.At.X, t.at.At.Y, *t.to.Level)
}

func countFlights(n int) string {
	if n == 1 {
		return "one flight of stairs"
	}
	return fmt.Sprintf("%d flights of stairs", n)
}

// beginLeg starts the drive to the next flight, or to the goal if no flight is left.
func (j *journey) beginLeg(s *snapshot) {
	if len(j.hops) == 0 {
		j.stage = toGoal
		j.goal.startGoal(j.at.At, goalState{Goal: Goal{Yaw: j.at.Yaw, Tolerance: j.at.Tolerance}, ordered: *j.to, orderedAt: j.at.At, home: j.home})
		return
	}
	at, yaw := j.climb.entry(j.hops[0].Flight, j.hops[0].Way)
	j.stage = toFlight
	// Like a home, the entry may move to any safe place beside it, as on a landing that is short.
	j.goal.startGoal(at, goalState{
		Goal: Goal{Yaw: &yaw, Tolerance: entryTolerance}, ordered: s.inSite(Destination{At: at, Yaw: &yaw}), orderedAt: at, home: true, interim: true,
	})
}

// replan plans over the flights from where the robot stands, and begins the first leg.
func (j *journey) replan(s *snapshot) {
	if j.to != nil {
		hops, err := s.itinerary(j.at, j.avoided)
		if err != nil {
			j.failure = code.Of(err).Because(err.Error())
			return
		}
		j.hops = hops
	}
	j.beginLeg(s)
}

func (j *journey) mode() Mode {
	if j.onFlight() {
		return ModeStairs
	}
	return ModeGoal
}

func (j *journey) propose(s snapshot) (safety.Proposal, bool) {
	// Until a new level has been seen, its map has nothing but the margin of the flight, and so no route.
	if j.stage == betweenLegs && !j.failure.IsSet() && s.time.Sub(j.landed) >= settleTime {
		j.replan(&s)
	}
	p, done := pause(&s), false
	switch j.stage {
	case toGoal:
		return j.goal.propose(s)
	case toFlight:
		if p, done = j.goal.propose(s); done {
			j.takeFlight(s)
		}
	case throughFlight:
		if p, done = j.climb.propose(s); done {
			j.climb.end(true)
			j.stage = offFlight
		}
	case betweenLegs, offFlight, throughLast:
	}
	if done {
		p = pause(&s)
	}
	p.Fail(j.failure)
	return p, j.stage == throughLast
}

func (j *journey) takeFlight(s snapshot) {
	j.goal.goalState = nil
	// The flight may have been measured better, or moved with the site, while the robot drove to it.
	hop, known := j.hops[0], s.hops()
	if i := slices.IndexFunc(known, hop.Same); i >= 0 {
		hop = known[i]
	}
	j.stage = throughFlight
	if err := j.climb.take(s, hop.Flight, hop.Way); err != nil {
		j.stage, j.failure = betweenLegs, cmp.Or(code.Of(err), code.FlightRefused).Because(err.Error())
	}
}

// afterCycle comes after the climb's, so the level has changed by now if the robot has come through a flight.
func (j *journey) afterCycle(s snapshot) requests { //nolint:unparam // The signature is that of cycleObserver.
	if !j.underWay() {
		return requests{}
	}
	if j.to != nil && s.site != nil && j.to.InSite {
		j.at = j.to.InWorld(*s.site)
	}
	if j.stage == throughFlight && j.climb.traversal == nil { // the robot's own joystick has taken it off the flight
		j.climb.end(false)
		j.stage = offFlight
	}
	switch {
	case j.stage == offFlight:
		j.leaveFlight(&s)
	case j.stage == toFlight && j.to != nil && j.goal.Blockage != nil && s.hold == "":
		avoided := append(slices.Clip(j.avoided), j.hops[0])
		if hops, err := s.itinerary(j.at, avoided); err == nil {
			j.events.emit("goal", code.FlightAvoided, "There is no route to the flight, so the robot tries another")
			j.hops, j.avoided = hops, avoided
			j.beginLeg(&s)
		}
	}
	return requests{}
}

func (j *journey) leaveFlight(s *snapshot) {
	from, _ := j.hops[0].Ends()
	switch j.stage, j.landed = betweenLegs, s.time; {
	case s.level.number == from.Level:
		j.failure, j.backedOut = code.ClimbHalted.Because("the robot has backed out of the flight"), true
	case j.to == nil:
		j.stage = throughLast
	default:
		j.hops = j.hops[1:]
	}
}

func (j *journey) end(reached bool) {
	if !j.underWay() {
		return
	}
	if j.stage == throughFlight {
		j.climb.end(false)
	}
	switch {
	case j.stage == toGoal:
		j.goal.end(reached)
	case j.to != nil:
		j.goal.goalState = &goalState{Goal: j.result(GoalCancelled), elsewhere: true}
		j.events.emit("cancelled", code.GoalCancelled, j.title()+" cancelled")
	default:
		j.goal.goalState = nil
	}
	j.trip = nil
}

func (t *trip) result(status GoalStatus) Goal {
	return Goal{At: t.at.At, Level: *t.to.Level, Yaw: t.at.Yaw, Tolerance: t.at.Tolerance, Status: status}
}

func (j *journey) resume() error {
	switch {
	case j.stage == throughFlight:
		return j.climb.resume()
	case j.driving():
		return j.goal.resume()
	}
	j.failure, j.backedOut, j.avoided = code.Reason{}, false, nil
	return nil
}

func (j *journey) wayOut() *WayOut {
	switch {
	case j.stage == throughFlight:
		return j.climb.wayOut()
	case j.driving():
		return j.goal.wayOut()
	case j.failure.IsSet():
		return advise("resume to try again, or choose another goal", RemedyResume, RemedyNewGoal)
	}
	return nil
}

func (j *journey) nextSearch(s snapshot) search {
	if !j.driving() {
		return nil
	}
	return j.goal.nextSearch(s)
}

// Only a drive has recoveries.

func (j *journey) routeStatus() routeStatus {
	if !j.driving() {
		return routeStatus{noRoute: true}
	}
	return j.goal.routeStatus()
}

func (j *journey) recoveries() *recovery.Sequence {
	if !j.driving() {
		return &j.idle
	}
	return j.goal.recoveries()
}

func (j *journey) recovered() {
	if j.driving() {
		j.goal.recovered()
	}
}

// report comes after goalNavigation's. It shows the goal that was ordered in place of the entry to the next flight.
func (j *journey) report(_ snapshot, state *State) {
	if !j.underWay() || j.stage == toGoal {
		return
	}
	for _, hop := range j.hops {
		state.Route.Legs = append(state.Route.Legs, Leg{Hop: hop})
	}
	entry := state.Goal
	if state.Goal = nil; j.to == nil {
		return
	}
	switch state.Goal = new(j.result(GoalActive)); {
	case j.failure.IsSet():
		state.Goal.Status, state.Goal.Reason = GoalUnreachable, j.failure.Text
	case entry != nil && entry.Status == GoalUnreachable:
		state.Goal.Status, state.Goal.Reason, state.Goal.Blockage = GoalUnreachable, "on the way to the stairs: "+entry.Reason, entry.Blockage
	}
}
