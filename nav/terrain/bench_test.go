package terrain

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

// BenchmarkFrame enters a frame in the middle of maps of several sizes, and
// finds what it changed, as the planner and the recorder do.
func BenchmarkFrame(b *testing.B) {
	level := frameAt(0, slope(0, 0))
	stone := frameAt(0, slope(0, 0), block(geom.Vec3{X: 0.6, Y: -0.1}, geom.Vec3{X: 0.7, Y: 0.1, Z: 0.12}))
	for _, area := range []float64{40, 400, 4000} {
		b.Run(fmt.Sprint("m2=", area), func(b *testing.B) {
			const stride = 0.8 // about what a frame shows
			m, before, half := mapOf(b), testenv.Heap(), math.Sqrt(area)/2
			for y := -half; y < half; y += stride {
				for x := -half; x < half; x += stride {
					level.WorldFromBody.T = geom.Vec3{X: x, Y: y}
					m.Add(level)
				}
			}
			held := testenv.Heap() - before
			for b.Loop() {
				earlier := m.Map()
				m.Add(stone)
				for range m.Map().ChangedSince(earlier) { //nolint:revive // finding them is the work
				}
			}
			b.ReportMetric(held/1e6, "MB")
		})
	}
}

// BenchmarkDanger assesses ground that has steps all over, for robots of several
// radii in cells. The time for a cell should grow no faster than the radius.
func BenchmarkDanger(b *testing.B) {
	const side = 512
	for _, radius := range []float64{5, 10, 20, 40} {
		b.Run(fmt.Sprint("R=", radius), func(b *testing.B) {
			random, cell := rand.New(rand.NewPCG(1, 2)), crawler.Diameter/2/radius
			rubble := geom.Raster{Lattice: geom.Lattice{Cell: cell}, Width: side, Height: side}
			for range side * side {
				rubble.Values = append(rubble.Values, 0.2*random.Float32())
			}
			for b.Loop() {
				if _, err := Assess(rubble, DefaultConfig(crawler, cell)); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*side*side), "ns/cell")
		})
	}
}
