package terrain

import "math"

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
	// under is the ground under the robot, and fit the ground that its plane
	// is fitted to. They differ only when a cell is about as big as the robot.
	under, fit disc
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
}

func newFootprint(radius float64) footprint {
	// The paper's robot has a radius of 10 cells, and 317 under it. It takes
	// an 11×11 window, and 50 cells for n_crit.
	const stepReachShare, criticalShare = 0.5, 50.0 / 317
	const cornerShare = 0.3
	const minFitRadius = 1.5 // three cells by three
	fitRadius := max(radius, minFitRadius)
	under := newDisc(radius)
	f := footprint{
		under:          under,
		fit:            newDisc(fitRadius),
		roughnessScale: radius / fitRadius,
		stepReach:      max(1, int(math.Round(stepReachShare*radius))),
		criticalSteps:  max(1, criticalShare*float64(under.cells)),
		criticalDrops:  max(2, under.cells/50),
	}
	f.dropClearance = newDisc(float64(f.fit.radius+f.stepReach) + math.Round(cornerShare*radius))
	f.suspectClearance = newDisc(radius + math.Round(cornerShare*radius))
	return f
}

// influence is how many cells away a height or a drop can change a danger.
func (f footprint) influence() int { return f.dropClearance.radius }
