package server

import (
	"context"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/nav/geom"
)

type planAnswer struct {
	status       int
	stderr       string
	Reason       string
	Length, Cost float64
	Path         [][2]float64
	Yaws         []float64
	Reversals    int
}

// askPlan runs cairn plan --json on a file with the given name and content.
func askPlan(t *testing.T, name, content, flags string, more ...string) planAnswer {
	t.Helper()
	file := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	var stdout, stderr strings.Builder
	args := slices.Concat([]string{"plan", file, "--json"}, strings.Fields(flags), more)
	answer := planAnswer{status: run(t.Context(), args, &stdout, &stderr)}
	answer.stderr = stderr.String()
	if err := json.Unmarshal([]byte(stdout.String()), &answer); err != nil && answer.status != 2 {
		t.Fatalf("%v in %q", err, stdout.String())
	}
	return answer
}

// heightGrid returns 4 m by 3 m of ground round the origin, in cells of 5 cm.
func heightGrid(height func(x, y float64) float64) string {
	var text strings.Builder
	text.WriteString("ncols 80\nnrows 60\nxllcorner -2\nyllcorner -1.5\ncellsize 0.05\nNODATA_value -9999\n")
	for row := range 60 {
		for column := range 80 {
			fmt.Fprintf(&text, "%f ", height(-1.975+0.05*float64(column), 1.475-0.05*float64(row)))
		}
		text.WriteString("\n")
	}
	return text.String()
}

// fenceUpTo returns level ground with a fence along x = 0, from the south edge.
func fenceUpTo(end float64) string {
	return heightGrid(func(x, y float64) float64 {
		if math.Abs(x) < 0.1 && y < end {
			return 0.5
		}
		return 0
	})
}

const westToEast = "--from -1.47,-0.52 --to 1.53,-0.52"

func TestPlanOnASlopeCostsWhatEq74Says(t *testing.T) {
	slope := heightGrid(func(x, _ float64) float64 { return x * math.Tan(10*geom.Degree) })
	// Half of the hexapod's slope limit, at a weight of 0.5, is a danger of 0.25.
	got := askPlan(t, "slope.asc", slope, westToEast+" --beta 2")
	if got.status != 0 || math.Abs(got.Length-3) > 1e-9 || math.Abs(got.Cost-60*(1+2*0.25)) > 0.05 {
		t.Fatalf("got %+v", got)
	}
	if got.Path[0] != [2]float64{-1.475, -0.525} || got.Path[60] != [2]float64{1.525, -0.525} {
		t.Errorf("the path runs from %v to %v", got.Path[0], got.Path[60])
	}
	if got := askPlan(t, "slope.asc", slope, westToEast+" --d-max 0.2"); got.status != 1 || !strings.Contains(got.Reason, "above d_max") {
		t.Errorf("with a low d_max: got %+v", got)
	}
}

func TestPlanKeepsTheRobotClearOfAFence(t *testing.T) {
	for robot, radius := range map[string]float64{"hexapod": 0.2, "rover": 0.35} {
		got := askPlan(t, "fence.asc", fenceUpTo(0.5), westToEast+" --robot "+robot)
		crossing := slices.IndexFunc(got.Path, func(p [2]float64) bool { return p[0] > 0 })
		if crossing < 0 || got.Path[crossing][1] < 0.5+radius-0.05 {
			t.Errorf("%s: got %+v", robot, got)
		}
	}
}

func TestPlanTakesTheEdgeForAWall(t *testing.T) {
	out := t.TempDir()
	got := askPlan(t, "fence.asc", fenceUpTo(9), westToEast, "--out", out)
	if got.status != 1 || got.Path == nil || len(got.Path) > 0 || !strings.Contains(got.Reason, "walled in") ||
		got.stderr != "cairn: "+got.Reason+"\n" {
		t.Errorf("got %+v", got)
	}
	if _, err := os.Stat(filepath.Join(out, "map.png")); err != nil {
		t.Errorf("no picture shows what blocks the way: %v", err)
	}
}

func TestPlanWritesItsFiles(t *testing.T) {
	out := filepath.Join(t.TempDir(), "new")
	got := askPlan(t, "fence.asc", fenceUpTo(0.5), westToEast, "--out", out)
	for name, want := range map[string][2]float32{"elevation.asc": {0.5, 0}, "danger.asc": {2, 0}} {
		r, err := grid.ReadHeights(filepath.Join(out, name), grid.Options{})
		if fence, clearing := r.IndexOf(geom.Vec2{Y: -1}), r.IndexOf(geom.Vec2{Y: 1.1}); err != nil ||
			r.At(fence) != want[0] || !(math.Abs(float64(r.At(clearing)-want[1])) < 1e-4) {
			t.Errorf("%s: got %g on the fence and %g past it, %v", name, r.At(fence), r.At(clearing), err)
		}
	}
	route, err := os.ReadFile(filepath.Join(out, "route.csv"))
	if !strings.HasPrefix(string(route), "x,y\n-1.475,-0.525\n") || strings.Count(string(route), "\n") != len(got.Path)+1 {
		t.Errorf("route.csv is %.40q, %v", route, err)
	}
}

const planMaze = "type octile\nheight 3\nwidth 4\nmap\n.@..\n.@.@\n...@\n"

func TestPlanOnAMovingAIMap(t *testing.T) {
	got := askPlan(t, "maze.map", planMaze, "--from 0,0 --to 3,0")
	want := [][2]float64{{0, 0}, {0, 1}, {0, 2}, {1, 2}, {2, 2}, {2, 1}, {2, 0}, {3, 0}}
	if got.status != 0 || got.Length != 7 || got.Cost != 7 || !slices.Equal(got.Path, want) {
		t.Errorf("got %+v", got)
	}
	if got := askPlan(t, "maze.map", planMaze, "--from 1,0 --to 3,0"); got.status != 1 {
		t.Errorf("from inside a wall: got %+v", got)
	}
}

// planPicture returns a black PNG that is white in its north-west quarter.
func planPicture(t *testing.T) string {
	t.Helper()
	picture := image.NewGray(image.Rect(0, 0, 40, 40))
	for i := range (geom.Box{Max: geom.Index{X: 20, Y: 20}}).Cells() {
		picture.SetGray(i.X, i.Y, color.Gray{Y: 255})
	}
	var file strings.Builder
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestPlanOnAPNG(t *testing.T) {
	const scale = "--cell 0.1 --heights -0.5,1 --from 0.55,0.55 --to "
	for to, status := range map[string]int{"3.55,3.55": 0, "4,4": 0, "0.55,3.55": 1} {
		if got := askPlan(t, "block.png", planPicture(t), scale+to); got.status != status {
			t.Errorf("to %s: got %+v", to, got)
		}
	}
}

func TestPlanSparesItsOwnMap(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("map.png", []byte(planPicture(t)), 0o600); err != nil {
		t.Fatal(err)
	}
	refusal(t, "would overwrite", strings.Fields("plan map.png --cell 0.1 --heights 0,1 --from 1,1 --to 3,1 --out .")...)
}

func TestPlanCanBeInterrupted(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("fence.asc", []byte(fenceUpTo(0.5)), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	var printed strings.Builder
	if status := run(ctx, strings.Fields("plan fence.asc "+westToEast), &printed, &printed); status != 2 {
		t.Errorf("status %d: %s", status, &printed)
	}
}

func TestPlanRefusesBadInput(t *testing.T) {
	level := fenceUpTo(-9)
	for _, c := range []struct{ name, content, flags, want string }{
		{"a.asc", level, "--from 0,0", "needs a start and a goal"},
		{"a.asc", level, "--from 0,0 --to 1", "two numbers"},
		{"a.asc", level, "--from nan,0 --to 1,1", "two numbers"},
		{"a.asc", level, "--from -2.01,0 --to 1,1", "a.asc: --from -2.01,0 is off the map, where x runs from -2 to 2 and y from -1.5 to 1.5"},
		{"a.map", planMaze, "--from 0,0 --to 0,3", "--to 0,3 is off the map, where x runs from 0 to 3 and y from 0 to 2"},
		{"a.asc", level, westToEast + " --d-max 2", "d_max must be"},
		{"a.asc", level, westToEast + " --robot nobody", "neither a file nor a preset"},
		{"a.asc", level[:900], westToEast, "a.asc: the file ends after"},
		{"a.png", planPicture(t), westToEast, "--cell METRES --heights LOW,HIGH"},
	} {
		out := filepath.Join(t.TempDir(), "out")
		got := askPlan(t, c.name, c.content, c.flags, "--out", out)
		if got.status != 2 || !strings.Contains(got.stderr, c.want) || strings.Count(got.stderr, "\n") != 1 {
			t.Errorf("%s: got status %d and %q", c.flags, got.status, got.stderr)
		}
		if _, err := os.Stat(out); err == nil {
			t.Errorf("%s: output was written", c.flags)
		}
	}
}
