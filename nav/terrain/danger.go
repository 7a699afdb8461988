package terrain

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// assessor is the traversability analysis: it computes the danger of the cells in one box from the heights
// around them.
type assessor struct {
	cfg Config
	footprint
	// level is the height of the ground that the robot stands on, if there is a robot. A face that does not rise above
	// it is the side of a pit or a cliff, and not a wall.
	level float64
	// thickening is by how many cells a wall is known to be mapped too thickly.
	thickening float64

	evidence window[evidence]
	heights  window[float32] // without the walls
	// sums holds prefix sums along each row. A stretch of a row then costs one subtraction, and the cost of a
	// cell is linear in the robot's width.
	sums            window[rowSums]
	steps           stepField
	walls           wallField
	drops, suspects summedAreaTable
}

// evidence is what the assessor is told of one cell.
type evidence struct {
	height float32 // NaN for a height that is to be ignored
	drop   dropState
	// face is the height of the upright face that was seen in the cell, if any.
	face float32
	// distant says that the height has been measured only from far off, where a face is blurred over several cells.
	distant bool
}

// dropState says whether a cell is a drop (a negative obstacle).
type dropState uint8

const (
	noDrop dropState = iota
	suspectedDrop
	confirmedDrop
)

func newAssessor(cfg Config) *assessor {
	return &assessor{cfg: cfg, footprint: newFootprint(cfg), level: math.Inf(-1)}
}

// load prepares to assess the cells of a box.
func (a *assessor) load(box geom.Box, ground func(geom.Index) evidence) {
	around := box.Grow(a.influence() + 1)
	a.evidence.reset(around, evidence{})
	a.heights.reset(around, nan())
	a.drops.reset(around.Grow(1), 0)
	a.suspects.reset(around.Grow(1), 0)
	for i := range around.Cells() {
		e := ground(i)
		*a.evidence.at(i), *a.heights.at(i) = e, e.height
		a.drops.mark(i, e.drop == confirmedDrop)
		a.suspects.mark(i, e.drop == suspectedDrop)
	}
	a.steps.prepare(&a.heights, a.footprint, a.cfg)
	a.walls.extract(&a.heights, &a.evidence, box.Grow(a.wallReach()), &a.steps, a.minWall, float32(a.level+a.cfg.Body.Limits.Step))
	a.steps.find(&a.heights, box.Grow(a.fit.radius), a.footprint, a.cfg)
	a.sumRows(box.Grow(a.fit.radius + 1))
}

// sumRows fills the prefix sums over a box.
func (a *assessor) sumRows(box geom.Box) {
	a.sums.reset(box, rowSums{})
	var run rowSums
	datum := math.NaN() // heights are summed relative to a nearby one, to keep their precision
	for i := range box.Cells() {
		if i.X == box.Min.X {
			run = rowSums{}
		}
		if z := *a.heights.at(i); !isNaN(z) {
			if math.IsNaN(datum) {
				datum = float64(z)
			}
			run = run.with(float64(i.X-box.Min.X), float64(z)-datum)
		}
		*a.sums.at(i) = run
	}
}

// assess returns a cell with its hazards and danger worked out anew. It rates a robot centred on the cell, so
// obstacle inflation happens here and needs no separate pass.
func (a *assessor) assess(i geom.Index, old Cell) Cell {
	// The danger that a wall adds at the edge of its margin. With the default β, that is worth a detour of one and
	// a half times the tight stretch, and yet costs less than unseen ground.
	const wallDanger = 0.5
	const blurCells = 3.5 // by which a distant wall may seem thicker than it is
	cell := a.assessGround(i)
	switch distance, wall := a.walls.nearest(i, a.wallReach()); {
	case cell.Hazard == Drop:
	case distance <= max(0, a.wallClearance-a.thickening):
		if !cell.Untraversable() && a.evidence.at(wall).distant && distance > max(a.wallClearance-blurCells, a.wallClearance/2) {
			cell = unknownCell() // a door may be wider than it looks: worth planning through, but not yet driving through
			break
		}
		cell.Walled = !cell.Untraversable()
		cell.Step, cell.Danger, cell.Hazard = *a.walls.rises.at(wall), float32(math.Inf(1)), Step
	case distance < a.wallRoom && cell.Danger <= 1:
		cell.Danger = min(1, cell.Danger+float32(wallDanger*square((a.wallRoom-distance)/(a.wallRoom-a.wallClearance))))
	}
	cell.Height, cell.Assumed = old.Height, old.Assumed
	cell.Obstacle = cell.Untraversable() && *a.walls.rises.at(i) > 0
	return cell
}

// assessGround rates the ground without its walls, by eq. 72.
func (a *assessor) assessGround(i geom.Index) Cell {
	cell := unknownCell()
	m := a.moments(i)
	certainty := (m.n + float64(a.walls.counts.within(i, a.fit))) / float64(a.fit.cells)
	if a.drops.within(i, a.dropClearance) >= a.criticalDrops {
		cell.Certainty, cell.Danger, cell.Hazard = float32(certainty), float32(math.Inf(1)), Drop
		return cell
	}
	step := a.stepUnder(i)

	// Too few heights cannot prove that ground is safe, but they can prove a step. That matters for an
	// obstacle of which little more than the face is ever seen.
	limits := a.cfg.Body.Limits
	ground, fitted := m.fit()
	if !fitted || certainty < a.cfg.MinCertainty && step <= limits.Step {
		return cell
	}
	rise := math.Sqrt(ground.gradient.Dot(ground.gradient)) / a.cfg.Cell
	slope := math.Atan(rise)
	roughness := ground.residual / math.Sqrt(1+rise*rise) * a.roughnessScale // measured along the plane's normal

	danger := math.Inf(1)
	switch {
	case step > limits.Step:
		cell.Hazard = Step
	case slope > limits.Slope:
		cell.Hazard = Slope
	case roughness > limits.Roughness:
		cell.Hazard = Roughness
	case a.suspects.within(i, a.suspectClearance) >= a.criticalDrops:
		return cell
	default:
		danger = min(1, a.cfg.SlopeWeight*slope/limits.Slope+
			a.cfg.RoughnessWeight*roughness/limits.Roughness+
			a.cfg.StepWeight*step/limits.Step)
	}
	cell.Slope, cell.Roughness, cell.Step = float32(slope), float32(roughness), float32(step)
	cell.Certainty, cell.Danger = float32(certainty), float32(danger)
	return cell
}

// stepUnder is eq. 73, over the robot's core. A low step may be seen only in part, so a robot that is longer than it is
// wide also judges it over its whole area. It does not beside a wall, whose foot would then close a door.
func (a *assessor) stepUnder(i geom.Index) float64 {
	over := func(d disc) float64 {
		highest, count := a.steps.within(i, d)
		return highest * min(1, float64(count)/a.criticalSteps)
	}
	if a.elongated && a.walls.counts.around(i, a.wallReach(), a.wallReach()) == 0 {
		return over(a.fit)
	}
	return over(a.under)
}

// moments sums the heights that a cell's plane is fitted to.
func (a *assessor) moments(i geom.Index) moments {
	var n, x, y, z, xx, xy, yy, xz, yz, zz float64
	middle, dy := a.sums.offset(i.Add(geom.Index{Y: -a.fit.radius})), float64(-a.fit.radius)
	for _, reach := range a.fit.halfWidths {
		to, from := &a.sums.values[middle+reach], &a.sums.values[middle-reach-1]
		rowN, rowX, rowZ := to.n-from.n, to.x-from.x, to.z-from.z
		n, x, z = n+rowN, x+rowX, z+rowZ
		y, xy, yy, yz = y+dy*rowN, xy+dy*rowX, yy+dy*dy*rowN, yz+dy*rowZ
		xx, xz, zz = xx+(to.xx-from.xx), xz+(to.xz-from.xz), zz+(to.zz-from.zz)
		middle, dy = middle+a.sums.width, dy+1
	}
	return moments{n, x, y, z, xx, xy, yy, xz, yz, zz}
}

// Assess computes the danger of every cell of a complete height map.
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
			a.load(box, func(i geom.Index) evidence { return evidence{height: heights.At(i)} })
			for i := range box.Cells() {
				if cell := a.assess(i, Cell{Height: heights.At(i)}); cell.Seen() || cell.Assessed() {
					*d.edit(i) = cell
				}
			}
		}
	}
	return d.Map, nil
}
