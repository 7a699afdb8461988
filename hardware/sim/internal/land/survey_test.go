package land

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// survey is the navigation paper's assessment of true heights (eq. 72) for its
// own robot. It is stricter than eq. 73: one step is enough to block a cell.
type survey struct {
	geom.Lattice
	box   geom.Box
	cells map[geom.Index]hazard // the traversable ones
}

type hazard struct{ slope, roughness, danger float64 }

const criticalSlope, criticalRoughness, criticalStep = 20 * geom.Degree, 0.03, 0.05

func newSurvey(heights geom.Raster) survey {
	const radius = 10
	var disc []geom.Index
	for d := range around(geom.Index{}, radius).Cells() {
		if d.X*d.X+d.Y*d.Y <= radius*radius {
			disc = append(disc, d)
		}
	}
	steps := make([]bool, len(heights.Values))
	for i := range heights.Bounds().Cells() {
		steps[i.Y*heights.Width+i.X] = isStep(heights, i)
	}
	s := survey{heights.Lattice, heights.Bounds().Grow(-radius), map[geom.Index]hazard{}}
	for i := range s.box.Cells() {
		if slices.ContainsFunc(disc, func(d geom.Index) bool { return steps[(i.Y+d.Y)*heights.Width+i.X+d.X] }) {
			continue
		}
		if h := fit(heights, i, disc); h.slope <= criticalSlope && h.roughness <= criticalRoughness {
			s.cells[i] = h
		}
	}
	return s
}

func around(i geom.Index, reach int) geom.Box { return geom.BoxAt(i).Grow(reach) }

func isStep(heights geom.Raster, i geom.Index) bool {
	here := heights.At(i)
	for j := range around(i, 5).Cells() {
		rise := math.Abs(float64(heights.At(j) - here))
		if rise > criticalStep && rise > math.Tan(criticalSlope)*heights.Centre(j).Sub(heights.Centre(i)).Norm() {
			return true
		}
	}
	return false
}

func fit(heights geom.Raster, i geom.Index, disc []geom.Index) hazard {
	var z, zz, xz, yz, xx float64
	for _, d := range disc {
		h := float64(heights.Values[(i.Y+d.Y)*heights.Width+i.X+d.X])
		z, zz, xz, yz, xx = z+h, zz+h*h, xz+float64(d.X)*h, yz+float64(d.Y)*h, xx+float64(d.X*d.X)
	}
	n := float64(len(disc))
	slope := math.Atan(math.Hypot(xz, yz) / xx / heights.Cell)
	roughness := math.Sqrt(max(0, zz-z*z/n-(xz*xz+yz*yz)/xx) / n)
	return hazard{slope, roughness, 0.5*slope/criticalSlope + 0.25*roughness/criticalRoughness}
}

// route returns the cheapest way between two points, or nil. A step costs its
// length in cells and three times the danger of the cell that it enters.
func (s survey) route(from, to geom.Vec2, allowed func(geom.Vec2, hazard) bool) []geom.Vec2 {
	start := s.IndexOf(from)
	cost, previous := map[geom.Index]float64{start: 0}, map[geom.Index]geom.Index{}
	for queue := []geom.Index{start}; len(queue) > 0; queue = queue[1:] {
		i := queue[0]
		for j := range around(i, 1).Cells() {
			h, ok := s.cells[j]
			if !ok || !allowed(s.Centre(j), h) {
				continue
			}
			through := cost[i] + math.Hypot(float64(j.X-i.X), float64(j.Y-i.Y)) + 3*h.danger
			if known, ok := cost[j]; !ok || through < known-0.01 {
				cost[j], previous[j], queue = through, i, append(queue, j)
			}
		}
	}
	var way []geom.Vec2
	for i := s.IndexOf(to); cost[i] > 0; i = previous[i] {
		way = append(way, s.Centre(i))
	}
	return way
}

// quantile returns a quantile of one figure, over the traversable cells of a
// region. It is NaN if there are none.
func (s survey) quantile(q float64, figure func(hazard) float64, inside func(geom.Vec2) bool) float64 {
	var values []float64
	for i, h := range s.cells {
		if inside(s.Centre(i)) {
			values = append(values, figure(h))
		}
	}
	if len(values) == 0 {
		return math.NaN()
	}
	slices.Sort(values)
	return values[int(q*float64(len(values)-1))]
}
