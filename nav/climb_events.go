package nav

import (
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/stairs"
)

// stageEvent returns the event that announces a stage. It is zero for a stage that has none.
func stageEvent(way stairway.Way, status stairs.Status) code.Reason {
	if way == stairway.Down {
		return map[stairs.Stage]code.Reason{
			stairs.Looking:     code.DescentLooking.Because("Going to look over the edge"),
			stairs.Turning:     code.DescentTurning.Because("Turning round, to go down backwards"),
			stairs.Approaching: code.DescentApproaching.Because("The flight is proved: creeping over the edge"),
			stairs.Descending:  code.DescentDescending.Because("Descending"),
			stairs.AtBottom:    code.DescentFinished.Because("At the foot of the stairs"),
			stairs.Halted:      code.DescentHalted.Because("The descent has stopped"),
			stairs.Reversing:   code.DescentReversing.Because("Going back up the flight"),
			stairs.OnTop:       code.DescentOnTop.Because("Back at the top of the stairs"),
		}[status.Stage]
	}
	where := "before the stairs"
	if status.OnFlight {
		where = "on the flight"
	}
	return map[stairs.Stage]code.Reason{
		stairs.Resting:     code.ClimbResting.Because("Standing still " + where + ", to learn the gyro's bias"),
		stairs.Aligning:    code.ClimbAligning.Because("Turning to face the flight"),
		stairs.Approaching: code.ClimbApproaching.Because("Approaching the first step"),
		stairs.Climbing:    code.ClimbClimbing.Because("Climbing"),
		stairs.OnTop:       code.ClimbFinished.Because("At the top of the stairs"),
		stairs.Halted:      code.ClimbHalted.Because("The climb has stopped"),
		stairs.Reversing:   code.ClimbReversing.Because("Reversing down the flight"),
		stairs.AtFoot:      code.ClimbAtFoot.Because("Back at the foot of the stairs"),
	}[status.Stage]
}

// announceStage emits an event for each new stage. The cause of a halt is in the hold's event.
func (c *stairClimb) announceStage() {
	t := c.traversal
	status := t.Status()
	if t.announced != nil && *t.announced == status.Stage {
		return
	}
	t.announced = new(status.Stage)
	kind := "stairs"
	if t.arrived() {
		kind = "reached"
	}
	if event := stageEvent(t.way, status); event.IsSet() {
		c.events.emit(kind, event.Code, event.Text)
	}
}
