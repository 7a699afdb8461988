package terrain

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// assessor works out the danger of the cells in one box from the heights around it.
type assessor struct {
	cfg Config
	footprint

	heights window[float32]
	// sums runs along each row, so a stretch of a row costs one subtraction
	// and a cell costs no more than the robot's width.
	sums    window[rowSums]
	steps   stepField
	drops   window[int32] // counted along each row
	anyDrop bool
}

func newAssessor(cfg Config) *assessor {
	return &assessor{cfg: cfg, footprint: newFootprint(cfg.radius())}
}

// load prepares for the cells of a box. A height that is not to count is NaN.
func (a *assessor) load(box geom.Box, ground func(geom.Index) (height float32, drop bool)) {
	around := box.Grow(a.influence() + 1)
	a.heights.reset(around, nan())
	a.sums.reset(around, rowSums{})
	a.drops.reset(around, 0)
	var run rowSums
	var drops int32
	datum := math.NaN() // heights are summed from a nearby one, to keep their precision
	for i := range around.Cells() {
		if i.X == around.Min.X {
			run = rowSums{}
		}
		z, drop := ground(i)
		if drop {
			drops++
		}
		if !isNaN(z) {
			if math.IsNaN(datum) {
				datum = float64(z)
			}
			*a.heights.at(i) = z
			run = run.with(float64(i.X-around.Min.X), float64(z)-datum)
		}
		*a.sums.at(i), *a.drops.at(i) = run, drops
	}
	a.anyDrop = drops > 0
	a.steps.find(&a.heights, box.Grow(a.under.radius), a.stepReach, a.cfg)
}

// assess returns a cell with its hazards and danger (eq. 72) worked out anew.
func (a *assessor) assess(i geom.Index, old Cell) Cell {
	cell := unknownCell()
	cell.Height, cell.Assumed = old.Height, old.Assumed

	var m moments
	for row, reach := range a.fit.reach {
		dy := row - a.fit.radius
		sums := a.sums.span(i.Add(geom.Index{Y: dy}), reach+1)
		m.addRow(float64(dy), sums[len(sums)-2].minus(sums[0]))
	}
	certainty := m.n / float64(a.fit.cells)
	if a.nearDrop(i) {
		cell.Certainty, cell.Danger, cell.Hazard = float32(certainty), float32(math.Inf(1)), Drop
		return cell
	}
	highest, count := a.steps.within(i, a.under)
	step := highest * min(1, float64(count)/a.criticalSteps) // eq. 73

	// Too few heights cannot show that ground is safe, but they can show a
	// step: of a wall, little more than its face is ever seen.
	limits := a.cfg.Body.Limits
	ground, fitted := m.fit()
	if !fitted || certainty < a.cfg.MinCertainty && step <= limits.Step {
		return cell
	}
	slope := math.Atan(ground.gradient.Norm() / a.cfg.Cell)
	roughness := ground.residual * math.Cos(slope) * a.roughnessScale // square to the plane

	danger := math.Inf(1)
	switch {
	case step > limits.Step:
		cell.Hazard = Step
	case slope > limits.Slope:
		cell.Hazard = Slope
	case roughness > limits.Roughness:
		cell.Hazard = Roughness
	default:
		danger = min(1, a.cfg.SlopeWeight*slope/limits.Slope+
			a.cfg.RoughnessWeight*roughness/limits.Roughness+
			a.cfg.StepWeight*step/limits.Step)
	}
	cell.Slope, cell.Roughness, cell.Step = float32(slope), float32(roughness), float32(step)
	cell.Certainty, cell.Danger = float32(certainty), float32(danger)
	return cell
}

// nearDrop reports whether a cell is inside the margin of a drop.
func (a *assessor) nearDrop(i geom.Index) bool {
	if !a.anyDrop {
		return false
	}
	count := 0
	for row, reach := range a.brink.reach {
		drops := a.drops.span(i.Add(geom.Index{Y: row - a.brink.radius}), reach+1)
		count += int(drops[len(drops)-2] - drops[0])
	}
	return count >= a.criticalDrops
}

// Assess returns the map of a whole height map, cell for cell.
func Assess(heights geom.Raster, cfg Config) (*Map, error) {
	if err := cfg.validate(); err != nil {
		return nil, err
	}
	const block = 8 * TileSize // bounds the scratch memory
	a, d := newAssessor(cfg), newDraft(NewMap(heights.Lattice, nil))
	for y := 0; y < heights.Height; y += block {
		for x := 0; x < heights.Width; x += block {
			box := geom.Box{Min: geom.Index{X: x, Y: y}, Max: geom.Index{X: x + block, Y: y + block}}.
				Intersect(heights.Bounds())
			a.load(box, func(i geom.Index) (float32, bool) { return heights.At(i), false })
			for i := range box.Cells() {
				if cell := a.assess(i, Cell{Height: heights.At(i)}); cell.Seen() || cell.Assessed() {
					*d.edit(i) = cell
				}
			}
		}
	}
	return d.Map, nil
}
