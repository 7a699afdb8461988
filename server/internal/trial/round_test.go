package trial

import (
	"testing"

	"github.com/cairn-nav/cairn/hardware/sim"
)

func TestAStopIsTaughtAndRepeatedOnAnotherDay(t *testing.T) {
	t.Parallel()
	trial := newRoundTrial(1, sim.Defects{})
	trial.short = true
	if result, err := trial.run(t.Context()); err != nil || !result.withVerdict().Success || result.Rounds != 1 || result.PhotoError == 0 {
		t.Fatalf("%+v, %+v, %v", result, result.RoundResult, err)
	}
}
