package stairway

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// The sizes of step that are recognised. They reach beyond what robots take, so that a refusal can give the size.
const (
	lowestRise, tallestRise = 0.08, 0.28
	shortestRun, longestRun = 0.14, 0.55
)

// surfaceTolerance is how far a near point of a step may lie from the flight's profile.
const surfaceTolerance = 0.025

// level returns the level of the tread at an x of the flight's frame. The steps go on past an end that is not known.
func (f *Flight) level(x float64) int {
	k := int(math.Floor(x/f.Run)) + 1
	if f.FootSeen {
		k = max(k, 0)
	}
	if f.TopSeen {
		k = min(k, f.Steps)
	}
	return k
}

func (f *Flight) tread(x float64) float64 { return float64(f.level(x)) * f.Rise }

// nearestFace returns the tread or riser that is nearest to a point, and the point's offset from it: along z for
// a tread, and along x for a riser.
func (f *Flight) nearestFace(p geom.Vec3) (k int, riser bool, offset float64) {
	k = f.level(p.X)
	offset = p.Z - float64(k)*f.Rise
	if j := int(math.Floor(p.Z/f.Rise)) + 1; (j >= 1 || !f.FootSeen) && (j <= f.Steps || !f.TopSeen) {
		if behind := p.X - float64(j-1)*f.Run; math.Abs(behind) < math.Abs(offset) {
			return j, true, behind
		}
	}
	return k, false, offset
}

// agreement returns how well returns fit the profile once they are shifted, from 0 to 1.
func (f *Flight) agreement(returns []Return, shift geom.Vec3) (share float64) {
	for _, r := range returns {
		_, _, offset := f.nearestFace(r.At.Add(shift))
		share += max(0, 1-offset*offset/(4*surfaceTolerance*surfaceTolerance))
	}
	return share / float64(max(1, len(returns)))
}

func (f *Flight) touches(r Return) bool {
	_, _, offset := f.nearestFace(r.At)
	return math.Abs(offset) < surfaceTolerance+r.deviation()/2
}

// inLane returns those of some returns, in the flight's frame, that lie well between its sides.
func (f *Flight) inLane(returns []Return) []Return {
	half := max(0.15, f.Width/2-0.15)
	return filter(returns, func(r Return) bool { return math.Abs(r.At.Y) < half })
}

// countSteps follows the steps on from the end that is not known, for as long as returns in the lane show them,
// and stops at a landing.
func (f *Flight) countSteps(lane []Return) {
	for !f.TopSeen {
		if f.TopSeen = f.isLanding(lane, f.Steps, Up); f.TopSeen || !f.shows(lane, f.Steps+1, true) && !f.shows(lane, f.Steps+1, false) {
			break
		}
		f.Steps++
	}
	for !f.FootSeen {
		// Level 0 is the lowest that has been seen. It is a tread unless it proves to be a landing.
		if f.FootSeen = f.isLanding(lane, 0, Down); f.FootSeen || !f.goesOnDown(lane) {
			break
		}
		step := geom.Vec3{X: f.Run, Z: f.Rise}
		f.Foot, f.Steps = f.Frame().Apply(step.Scale(-1)), f.Steps+1
		lane = transformed(lane, geom.Pose{R: geom.NoRotation(), T: step})
	}
}

// goesOnDown reports whether returns show a level below level 0. Far down a flight, the strip of a tread that is in
// view may fall between two rows of pixels, so the level after it will do.
func (f *Flight) goesOnDown(lane []Return) bool {
	const far = 2
	seen := func(k int) bool { return f.shows(lane, k, false) || f.isLanding(lane, k, Down) }
	return seen(-1) || len(lane) > 0 && lane[0].From.Norm() > far && (f.shows(lane, -2, false) || f.shows(lane, 0, false) && seen(-2))
}

// shows reports whether returns show the tread of level k, or else the middle of its riser, across the lane.
func (f *Flight) shows(lane []Return, k int, riser bool) bool {
	const fewest, narrowest = 5, 0.2
	x, z := float64(k-1)*f.Run, float64(k)*f.Rise
	var across []float64
	for _, r := range lane {
		tolerance := min(surfaceTolerance+r.deviation(), f.Rise/3)
		along, up := r.At.X-x, r.At.Z-z
		if riser && math.Abs(along) < tolerance && up > -0.75*f.Rise && up < 0 || !riser && math.Abs(up) < tolerance && along > -tolerance && along < f.Run-tolerance {
			across = append(across, r.At.Y)
		}
	}
	return len(across) >= fewest && slices.Max(across)-slices.Min(across) > narrowest
}

// isLanding reports whether level k goes on for much longer than a tread.
func (f *Flight) isLanding(lane []Return, k int, way Way) bool {
	const from, to, fewest = 0.12, 0.6, 10
	var all, level int
	var furthest float64
	for _, r := range lane {
		beyond := r.At.X - float64(k)*f.Run
		if way == Down {
			beyond = float64(k-1)*f.Run - r.At.X
		}
		// What hangs over a landing is no evidence against it.
		if up := r.At.Z - float64(k)*f.Rise; beyond > from && beyond < to && up < 1 {
			if all++; math.Abs(up) < min(surfaceTolerance+r.deviation(), f.Rise/2.5) {
				level, furthest = level+1, max(furthest, beyond)
			}
		}
	}
	return level >= fewest && 3*level > 2*all && furthest > (from+to)/2
}

// side is how far a flight reaches to the right or to the left.
type side struct {
	distance float64
	// bounded says that a wall or a railing is seen there, or that the steps are seen to end. Otherwise they go
	// on out of view.
	bounded bool
}

// sides measures the flight's sides from a y that lies between them.
func (f *Flight) sides(returns []Return, own float64) (right, left side) {
	const reach = 2.5
	var steps, upright, beside [2][]float64 // distances from own, to the right and to the left
	for _, r := range returns {
		k := f.level(r.At.X)
		if k < 1 && f.FootSeen || k >= f.Steps && f.TopSeen || r.At.X < f.Run/4 && f.FootSeen || r.At.X > f.Length()-f.Run/4 && f.TopSeen || r.distance() > reach {
			continue
		}
		hand, aside := 0, math.Abs(r.At.Y-own)
		if r.At.Y > own {
			hand = 1
		}
		switch above := r.At.Z - f.tread(r.At.X); {
		case !f.Estimated && f.touches(r):
			steps[hand] = append(steps[hand], aside)
		case above > f.Rise+0.05 && above < 1:
			upright[hand] = append(upright[hand], aside)
		case above < -f.Rise-0.05:
			beside[hand] = append(beside[hand], aside)
		}
	}
	return sideAt(steps[0], upright[0], beside[0]), sideAt(steps[1], upright[1], beside[1])
}

// sideAt finds one side, given the distances of the returns from the steps, from what stands higher,
// and from what lies lower.
func sideAt(steps, upright, lower []float64) side {
	const fewest, longestGap, thickness = 15, 0.15, 0.08
	slices.Sort(steps)
	end := 0
	for end+1 < len(steps) && steps[end+1]-steps[end] < longestGap {
		end++
	}
	var extent float64
	if end >= fewest {
		extent = steps[end-2]
	}
	adjoining := slices.DeleteFunc(slices.Clone(upright), func(d float64) bool { return extent > 0 && math.Abs(d-extent) > longestGap })
	if wall, count := densest(adjoining, thickness); count >= fewest && 3*count > len(adjoining) {
		return side{wall, true}
	}
	beyond := slices.DeleteFunc(slices.Concat(upright, lower), func(d float64) bool { return d < extent })
	return side{extent, extent > 0 && len(beyond) >= fewest}
}
