package posegraph

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

// The optima are those of Rosen, Carlone, Bandeira and Leonard: SE-Sync.
var published = []struct {
	name    string
	optimum float64
}{{"sphere2500", 1687}, {"parking-garage", 1.263}}

// readG2O gives each edge the isotropic weights of the published cost. A small rotation by θ has a squared
// Frobenius distance of 2θ², so the information of a rotation is 2κ.
func readG2O(t testing.TB, name string) (g Graph) {
	text, err := os.ReadFile(testenv.Data(t, "graphs", name+".g2o"))
	if err != nil {
		t.Fatal(err)
	}
	pose := func(v []float64) geom.Pose {
		return geom.Pose{T: geom.Vec3{X: v[0], Y: v[1], Z: v[2]}, R: geom.Quat{X: v[3], Y: v[4], Z: v[5], W: v[6]}.Unit()}
	}
	weight := func(a, b, c, d, e, f float64) float64 {
		return 3 / geom.Mat3{{a, b, c}, {b, d, e}, {c, e, f}}.Inverse().Trace()
	}
	for line := range strings.Lines(string(text)) {
		kind, rest, _ := strings.Cut(line, " ")
		var v []float64
		for _, field := range strings.Fields(rest) {
			x, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			v = append(v, x)
		}
		switch {
		case kind == "VERTEX_SE3:QUAT" && len(v) == 8 && int(v[0]) == len(g.Poses):
			g.Poses = append(g.Poses, pose(v[1:]))
		case kind == "EDGE_SE3:QUAT" && len(v) == 30:
			u := v[9:]
			information := isotropic(weight(u[0], u[1], u[2], u[6], u[7], u[11]), weight(u[15], u[16], u[17], u[18], u[19], u[20]))
			g.Betweens = append(g.Betweens, Between{From: int(v[0]), To: int(v[1]), FromFromTo: pose(v[2:]), Information: information})
		default:
			t.Fatalf("cannot read %q", line)
		}
	}
	return g
}

func chordalCost(g Graph, poses []geom.Pose) (cost float64) {
	for _, b := range g.Betweens {
		got, want := poses[b.To], poses[b.From].Mul(b.FromFromTo)
		turn, shift := got.R.Matrix().Add(want.R.Matrix().Scale(-1)), got.T.Sub(want.T)
		cost += b.Information[3][3]/2*turn.Mul(turn.Transpose()).Trace() + b.Information[0][0]*shift.Dot(shift)
	}
	return cost
}

func TestPublishedOptima(t *testing.T) {
	for _, c := range published {
		t.Run(c.name, func(t *testing.T) {
			g := readG2O(t, c.name)
			s := solve(t, g)
			cost := chordalCost(g, s.Poses)
			t.Logf("cost %.5g after %d iterations", cost, s.Iterations)
			if ratio := cost / c.optimum; !(0.999 < ratio && ratio < 1.002) {
				t.Errorf("the cost is %v, want %v", cost, c.optimum)
			}
		})
	}
}

func BenchmarkPublished(b *testing.B) {
	for _, c := range published {
		b.Run(c.name, func(b *testing.B) {
			g := readG2O(b, c.name)
			for b.Loop() {
				solve(b, g)
			}
		})
	}
}
