package tum

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// facingLeft is a quarter turn about z, at (1, 2, 3).
var facingLeft = geom.Pose{R: geom.Exp(geom.Vec3{Z: math.Pi / 2}), T: geom.Vec3{X: 1, Y: 2, Z: 3}}

func read(t *testing.T, text string, frames ...sensor.Time) ([]Stamped, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "poses.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path, func() []sensor.Time { return frames })
}

func TestWriteKeepsEveryNanosecond(t *testing.T) {
	var out strings.Builder
	if err := Write(&out, slices.Values([]Stamped{{-5, facingLeft}, {1403636592263555585, facingLeft}})); err != nil {
		t.Fatal(err)
	}
	const pose = " 1.000000 2.000000 3.000000 0.000000000 0.000000000 0.707106781 0.707106781\n"
	if want := "-0.000000005" + pose + "1403636592.263555585" + pose; out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

func TestThreeFormatsGiveOnePose(t *testing.T) {
	const stamp = 1403636592263555585
	for name, text := range map[string]string{
		"TUM":   "# t x y z qx qy qz qw\n1403636592.263555585 1 2 3 0 0 0.7071 0.7071\n",
		"KITTI": "0 -1 0 1 1 0 0 2 0 0 1 3",
		"EuRoC": "#timestamp, p_x\n1403636592263555585,1,2,3,0.7071,0,0,0.7071,0,0,0,0,0,0,0,0,0\n",
	} {
		poses, err := read(t, text, stamp)
		if err != nil {
			t.Fatal(name, err)
		}
		miss := poses[0].Pose.Inverse().Mul(facingLeft)
		if len(poses) != 1 || poses[0].Time != stamp || miss.T.Norm() > 1e-12 || miss.R.Angle() > 1e-12 {
			t.Errorf("%s: got %v", name, poses)
		}
	}
}

func TestReadRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"# nothing\n":               "holds no poses",
		"1 2 3\n":                   "line 1: has 3 values; a pose has",
		"1 0 0 0 0 0 0 1\n2 0 0":    "line 2: has 3 values where 8 belong",
		"1 0 0 0 0 0 0 0\n":         "line 1: the quaternion",
		"2 0 0 0 0 2 0 0 0 0 2 0\n": "line 1: not a rigid transform",
		"1 0 0 0 0 1 0 0 0 0 1 0\n": "holds 1 KITTI poses, but the recording has 2 frames",
	} {
		if _, err := read(t, text, 0, 1); err == nil || !strings.Contains(err.Error(), "poses.txt: "+want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, sound := range []string{"# t\n1.5 1 2 3 0 0 0.7071 0.7071\n", "0 -1 0 1 1 0 0 2 0 0 1 3", "5,1,2,3,1,0,0,0,0,0,0,0,0,0,0,0,0\n"} {
		for mutant := range testenv.Mutations([]byte(sound), 60) {
			f.Add(string(mutant))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		poses, _ := read(t, text, 0)
		for _, p := range poses {
			if length := p.Pose.R.Apply(geom.Vec3{X: 1}).Norm(); !(math.Abs(length-1) < 1e-6) || math.IsNaN(p.Pose.T.Norm()) {
				t.Errorf("%q gives %v", text, p)
			}
		}
	})
}
