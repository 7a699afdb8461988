package server

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// wallWithDoor returns level ground with a wall along x = 0, and a door of a width about y = 0.
func wallWithDoor(width float64) string {
	return heightGrid(func(x, y float64) float64 {
		if math.Abs(x) < 0.05 && math.Abs(y) > width/2 {
			return 1
		}
		return 0
	})
}

func TestPlanTakesAnOutlineThroughADoorThatItsCircleDoesNotFit(t *testing.T) {
	const ends = " --from -1.2,0.8 --to 1.2,-0.8,1.57"
	narrow := filepath.Join(t.TempDir(), "narrow.yaml")
	check(t, os.WriteFile(narrow, []byte("preset: go2\nfootprint: {length: 0.7, width: 0.31}\n"), 0o600))
	got := askPlan(t, "door.asc", wallWithDoor(0.7), "--robot "+narrow+ends)
	if got.status != 0 || len(got.Yaws) != len(got.Path) {
		t.Fatalf("got %+v", got)
	}
	for n, at := range got.Path {
		sin, cos := math.Sincos(got.Yaws[n])
		for _, post := range [][2]float64{{-0.05, 0.35}, {0.05, 0.35}, {-0.05, -0.35}, {0.05, -0.35}} {
			if x, y := post[0]-at[0], post[1]-at[1]; math.Abs(x*cos+y*sin) < 0.35 && math.Abs(y*cos-x*sin) < 0.155 {
				t.Errorf("at %v the robot covers the door post at %v", at, post)
			}
		}
	}
	for flags, want := range map[string]string{
		"--robot rover" + ends:                               "",
		"--robot " + narrow + " --from -1.2,0 --to 0,0,1.57": "no room to turn to its heading",
		"--robot car --from -1.2,0,0 --to 0,-0.25,1.57":      "does not fit at the goal",
	} {
		if got := askPlan(t, "door.asc", wallWithDoor(0.7), flags); got.status != 1 || !strings.Contains(got.Reason, want) {
			t.Errorf("%s: got %+v", flags, got)
		}
	}
}

func TestPlanKeepsACarToItsTurningRadius(t *testing.T) {
	level := heightGrid(func(_, _ float64) float64 { return 0 })
	// No path turns through an angle in less than that angle times the turning radius, which is 1 m.
	got := askPlan(t, "level.asc", level, "--robot car --from -0.3,0,0 --to -0.3,0,3.1415")
	if got.status != 0 || got.Length < 3.14 || got.Length > 1.3*math.Pi || got.Reversals < 1 {
		t.Fatalf("got %+v", got)
	}
	for n := 1; n < len(got.Path); n++ {
		step := math.Hypot(got.Path[n][0]-got.Path[n-1][0], got.Path[n][1]-got.Path[n-1][1])
		if turn := math.Abs(math.Remainder(got.Yaws[n]-got.Yaws[n-1], 2*math.Pi)); turn > 1.01*step+1e-5 {
			t.Errorf("it turns by %.3f rad in %.3f m", turn, step)
		}
	}
	if last := len(got.Path) - 1; math.Hypot(got.Path[last][0]+0.3, got.Path[last][1]) > 0.01 || math.Cos(got.Yaws[last]) > -0.999 {
		t.Errorf("it ends at %v, facing %g", got.Path[last], got.Yaws[last])
	}
	if got := askPlan(t, "level.asc", level, "--robot car --from 0,0,90 --to 1,0"); got.status != 2 || !strings.Contains(got.stderr, "radians") {
		t.Errorf("a heading in degrees: %+v", got)
	}
}
