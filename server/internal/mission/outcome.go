package mission

import "github.com/cairn-nav/cairn/internal/code"

// Outcome is how a mission's last task ended. It is empty if there was none.
type Outcome string

// The outcomes that no event gives.
const (
	Recorded Outcome = "recorded"
	Replayed Outcome = "replayed"
)

var outcomes = map[code.Code]Outcome{
	code.EmergencyStop:   "emergency stop",
	code.GoalSet:         "goal not reached",
	code.GoalReached:     "goal reached",
	code.GoalUnreachable: "goal unreachable",
	code.GoalCancelled:   "goal cancelled",
	code.ClimbResting:    "climb not finished",
	code.ClimbFinished:   "stairs climbed",
	code.ClimbHalted:     "climb aborted",
	code.ClimbAtFoot:     "climb aborted",
	code.FollowStarted:   "followed",
	code.FollowEnded:     "followed",
	code.TargetLost:      "target lost",

	code.DescentLooking:  "descent not finished",
	code.DescentFinished: "stairs descended",
	code.DescentHalted:   "descent aborted",
	code.DescentOnTop:    "descent aborted",

	code.RoutineStarted:   "routine not finished",
	code.RoutineDone:      "routine done",
	code.RoutineFailed:    "routine failed",
	code.RoutineCancelled: "routine cancelled",
}

// OutcomeOf returns what an event makes of its mission's outcome, if anything. While the
// emergency stop is latched, that stays the outcome.
func OutcomeOf(event code.Code, stopped bool) (outcome Outcome, changes bool) {
	outcome, changes = outcomes[event]
	return outcome, changes && (!stopped || event == code.EmergencyStop)
}
