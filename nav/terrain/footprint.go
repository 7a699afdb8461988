package terrain

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
)

// disc is a circle of cells, stored as the half width of each row.
type disc struct {
	halfWidths []int
	radius     int
	cells      int
}

func newDisc(radius float64) disc {
	const slack = 1e-6 // a cell exactly on the rim is inside, however the radius rounds
	d := disc{radius: int(radius + slack)}
	for y := -d.radius; y <= d.radius; y++ {
		reach := int(math.Sqrt(max(0, radius*radius-float64(y*y))) + slack)
		d.halfWidths = append(d.halfWidths, reach)
		d.cells += 2*reach + 1
	}
	return d
}

// footprint is the robot, measured in cells.
type footprint struct {
	// under is the ground that the robot covers in any heading, which is its core. fit is the ground that its
	// plane is fitted to: as large an area as the robot's, and at least three cells by three.
	under, fit disc
	elongated  bool // its core is much smaller than its area
	// roughnessScale rescales the roughness measured over the fit disc to the robot's size.
	roughnessScale float64
	// stepReach is half the side of the window in which steps are sought.
	stepReach int
	// criticalSteps is n_crit of eq. 73.
	criticalSteps float64
	// dropClearance is the disc that must be free of drops. It is as large as the area that must be free of
	// steps, plus a margin for a pit's corners: too few rays cross a corner to prove it, and stereo blur
	// extends the ground over its rim. A drop of fewer than criticalDrops cells is too small to trap a wheel or
	// foot.
	dropClearance disc
	criticalDrops int
	// suspectClearance is the disc that must be free of suspect cells: the robot, and the same margin.
	suspectClearance disc
	// A face higher than minWall, in metres, is a wall. A wall closes the cells within wallClearance, and adds to the
	// danger of those within wallRoom.
	minWall                 float32
	wallClearance, wallRoom float64
}

func newFootprint(cfg Config) footprint {
	// The paper's robot has a radius of 10 cells, and 317 under it. It takes
	// an 11×11 window, and 50 cells for n_crit.
	const stepReachShare, criticalShare = 0.5, 50.0 / 317
	const cornerShare = 0.3
	const minFitRadius = 1.5 // three cells by three
	b := cfg.Body
	_, core := b.Core()
	core, mean, outer := core/cfg.Cell, b.MeanRadius()/cfg.Cell, outerRadius(b)/cfg.Cell
	stepReach := func(radius float64) int { return max(1, int(math.Round(stepReachShare*radius))) }
	fitRadius, under, corner := max(mean, minFitRadius), newDisc(core), math.Round(cornerShare*outer)
	f := footprint{
		under:            under,
		fit:              newDisc(fitRadius),
		elongated:        mean > core+1,
		roughnessScale:   mean / fitRadius,
		stepReach:        stepReach(mean),
		criticalSteps:    max(1, criticalShare*float64(under.cells)),
		criticalDrops:    max(2, newDisc(mean).cells/50),
		dropClearance:    newDisc(float64(newDisc(max(outer, minFitRadius)).radius+stepReach(outer)) + corner),
		suspectClearance: newDisc(outer + corner),
		minWall:          float32(math.Inf(1)),
	}
	// On coarser cells, the step test's margin is no wider than the map's error.
	if f.stepReach > 1 {
		// A disc needs to clear only the wall's cell. Any other shape is never quite in line with a gap.
		margin := 0.5
		if !b.Footprint.IsZero() {
			margin = 1.25
		}
		f.minWall, f.wallClearance, f.wallRoom = float32(2*b.Limits.Step), core+margin, outer+stepReachShare*mean
	}
	return f
}

// outerRadius returns the radius of the circle, about the place that a cell speaks for, that holds the robot in
// any heading. A robot that turns on the spot may be placed by its base frame or by its core.
func outerRadius(b body.Body) (radius float64) {
	if b.TurnsOnSpot() || b.Footprint.IsZero() {
		radius = b.Circumscribed()
	}
	centre, _ := b.Core()
	for _, corner := range b.Footprint.Corners() {
		radius = max(radius, corner.Sub(centre).Norm())
	}
	return radius
}

// wallReach is how many cells away a wall can change a danger.
func (f footprint) wallReach() int {
	return max(int(f.wallRoom), f.fit.radius+f.stepReach)
}

// influence is how many cells away a height or a drop can change a danger.
func (f footprint) influence() int { return max(f.dropClearance.radius, f.wallReach()+f.stepReach) }
