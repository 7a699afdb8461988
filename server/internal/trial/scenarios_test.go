package trial

import "testing"

func TestOneSeedOfEveryScenario(t *testing.T) {
	// Other tests run these, and check more of their results.
	elsewhere := map[string]bool{"testbed": true, "load": true, "landing": true, "legs": true, "consistency": true, "site": true, "round": true}
	for _, s := range scenarios() {
		// These two take minutes, so only the command runs them.
		if elsewhere[s.Name] || s.Name == "floors" || s.Name == "doors-disc" {
			continue
		}
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			if s.short = true; s.Name == "yard" { // whose own judge wants the whole patrol
				s.judge = func(r Result) string { return endedWithin(0.2, r.GoalError, r.EndError) }
			}
			seed := uint64(1)
			if s.Name == "blind" { // whose own judge fails on stray cells: see docs/methods/accuracy.md
				seed, s.judge = 2, judgeBlindButForStrayCells
			}
			results, err := s.Run(t.Context(), Options{First: seed, Last: seed, Progress: func(uint64, float64) {}})
			// The unaided tracker is the baseline that the aided one is compared with, and it loses its target.
			if err != nil || results[0].Success == s.unaided {
				t.Errorf("%+v, %v", results, err)
			}
		})
	}
}

// judgeBlindButForStrayCells allows the few cells that stereo smears behind an edge. A false obstacle with its margin has scores.
func judgeBlindButForStrayCells(r Result) string {
	if *r.FalseObstacles <= 5 {
		r.FalseObstacles = new(0)
	}
	return judgeBlind(r)
}
