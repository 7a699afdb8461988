package plan_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/path/dynamic"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

// gridGraph is a field as gonum takes it.
type gridGraph struct {
	*simple.WeightedUndirectedGraph
	field *rasterField
}

func newGridGraph(f *rasterField) gridGraph {
	g := gridGraph{simple.NewWeightedUndirectedGraph(0, math.Inf(1)), f}
	open := func(cell geom.Index) bool { return f.Bounds().Contains(cell) && f.At(cell) <= 1 }
	for from := range f.Bounds().Cells() {
		for _, step := range []geom.Index{{X: 1}, {Y: 1}, {X: 1, Y: 1}, {X: -1, Y: 1}} {
			if to := from.Add(step); open(from) && open(to) && open(geom.Index{X: from.X, Y: to.Y}) && open(geom.Index{X: to.X, Y: from.Y}) {
				g.SetWeightedEdge(simple.WeightedEdge{F: g.node(from), T: g.node(to), W: math.Hypot(float64(step.X), float64(step.Y))})
			}
		}
	}
	return g
}

func (g gridGraph) node(cell geom.Index) graph.Node {
	return simple.Node(cell.Y*g.field.Width + cell.X)
}

// octile is the planner's own heuristic.
func (g gridGraph) octile(a, b graph.Node) float64 {
	width := int64(g.field.Width)
	dx, dy := math.Abs(float64(a.ID()%width-b.ID()%width)), math.Abs(float64(a.ID()/width-b.ID()/width))
	return max(dx, dy) + (math.Sqrt2-1)*min(dx, dy)
}

// BenchmarkPeers plans the longest scenario of the 512×512 map, in turns with
// gonum's A*. Building gonum's graph is not counted, but reading our field is.
func BenchmarkPeers(b *testing.B) {
	f, scenarios := movingAI(b, "8room_000")
	s, g := scenarios[len(scenarios)-1], newGridGraph(f)
	check := func(length float64) {
		if math.Abs(length-s.length) > 0.005 {
			b.Fatalf("got a length of %g, not %g", length, s.length)
		}
	}
	var ours, aStar, dStar testenv.Laps
	for b.Loop() {
		testenv.Heap() // so that neither collects the other's garbage
		ours.Time(func() {
			_, route := firstRoute(b, f, s, true)
			check(route.Length)
		})
		aStar.Time(func() {
			tree, _ := path.AStar(g.node(s.start), g.node(s.goal), g, g.octile)
			check(tree.WeightTo(g.node(s.goal).ID()))
		})
	}
	dStar.Time(func() {
		_, length := dynamic.NewDStarLite(g.node(s.start), g.node(s.goal), g, g.octile, simple.NewWeightedDirectedGraph(0, math.Inf(1))).Path()
		check(length)
	})
	b.ReportMetric(ours.Quantile(0.5), "cairn-ms")
	b.ReportMetric(aStar.Quantile(0.5), "astar-ms")
	b.ReportMetric(dStar.Quantile(0.5), "dstar-ms")
}
