package server

import (
	"testing"

	"github.com/cairn-nav/cairn/server/internal/trial"
)

func TestTheHexapodFindsItsWayOnLegsAlone(t *testing.T) {
	t.Parallel()
	var result struct{ Runs []trial.Result }
	answer(t, &result, "trial", "legs", "--seeds", "1")
	if grounds := result.Runs[0].Grounds; len(grounds) != 2 || !(0 < grounds[0].ErrorPercent && grounds[0].ErrorPercent < grounds[1].ErrorPercent) {
		t.Errorf("gravel should be worse than the floor: %+v", grounds)
	}
}

func TestWalkersKnowHowLostTheyAre(t *testing.T) {
	t.Parallel()
	var result struct{ Runs []trial.Result }
	answer(t, &result, "trial", "consistency", "--seeds", "1-4")
	for _, r := range result.Runs {
		if r.EndError > 3*r.Deviation || r.Deviation > 0.04*r.Distance {
			t.Errorf("seed %d: %.3f m off after %.1f m, with a deviation of %.3f m", r.Seed, r.EndError, r.Distance, r.Deviation)
		}
	}
}
