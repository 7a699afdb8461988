package trial

import (
	"testing"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestAGoalInDegreesIsReachedFromAStandingStart(t *testing.T) {
	t.Parallel()
	trial, err := newGNSSTrial(2, sim.Defects{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := trial.drive(t.Context(), []geom.Vec2{{X: 1, Y: 0.5}})
	if err != nil || !result.withVerdict().Success {
		t.Errorf("%+v, %+v, %v", result, result.GNSSResult, err)
	}
}
