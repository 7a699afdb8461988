package terrain

import "testing"

// A distant ring cannot tell how high the surface reaches below the next beam. An old height in that gap must not
// pass for a new one, or the drift since then would become a step.
func TestALapsDriftDoesNotSurviveBetweenTheBeams(t *testing.T) {
	w := mapOf(t)
	see := func(x, risen float64) {
		c := cloudOf(lidarModel{30, 5, 0.005}, x, slope(0, 0))
		c.WorldFromBody.T.Z = risen
		w.AddCloud(c)
	}
	for x := 0.0; x < 0.6; x += 0.08 {
		see(x, 0)
	}
	see(-20, -0.03)
	for x := -2.0; x < 0.4; x += 0.08 {
		see(x, -0.065)
		for ahead := 0.0; ahead < 1.2; ahead += 0.02 {
			if cell := w.cellAt(x+ahead, 0); cell.Untraversable() {
				t.Fatalf("from %.2f, the level ground at %.2f is %+v", x, x+ahead, cell)
			}
		}
	}
}
