package stairway

import (
	"github.com/cairn-nav/cairn/nav/geom"
)

// Sighting is a flight as one scene shows it.
type Sighting struct {
	Flight
	Way Way // in which it leads from the scene's floor
	// Sided says that both sides were seen. Otherwise the flight is at least as wide as it says.
	Sided     bool
	deviation float64 // of the size of its steps
}

// leastDeviation is the error in the size of a step that no number of returns can remove.
const leastDeviation = 0.002

// Flights returns the flights that lead up or down from the scene's floor, in the world frame.
func (s Scene) Flights() (found []Sighting) {
	for _, face := range s.lowFaces() {
		if f, ok := s.fromBelow(face); ok {
			found = append(found, f)
		}
	}
	for _, edge := range s.Edges() {
		if f, err := s.Below(edge); err == nil {
			found = append(found, f)
		}
	}
	return found
}

// fromBelow measures the flight of which a low face is the first riser, if it is that.
func (s Scene) fromBelow(face segment) (Sighting, bool) {
	const depth, leastAgreement = 1.2, 0.6
	f := Flight{Foot: geom.Vec3{X: face.middle.X, Y: face.middle.Y}, Heading: face.outward, Width: face.length, Steps: 1, FootSeen: true}
	steps := filter(f.inLane(transformed(s.returns, f.Frame().Inverse())), func(r Return) bool {
		return r.At.X > -0.1 && r.At.X < depth && r.At.Z > floorTolerance && r.At.Z < r.At.X*2+2*tallestRise
	})
	sample, best := thinned(steps, 200), 0.0
	for try := f; try.Rise < tallestRise; {
		try.Rise = max(try.Rise+0.01, lowestRise)
		for try.Run = shortestRun; try.Run < longestRun; try.Run += 0.015 {
			if share := try.agreement(sample, geom.Vec3{}); share > best {
				f, best = try, share
			}
		}
	}
	if best < leastAgreement {
		return Sighting{}, false
	}
	found, lane, ok := s.refine(f, Up)
	if !ok || !found.shows(lane, 2, true) {
		return Sighting{}, false
	}
	// A camera that looks steeply down sees no higher than the second tread.
	if found.Steps < 3 && (found.TopSeen || !found.shows(lane, 2, false)) {
		return Sighting{}, false
	}
	found.Flight = found.Moved(s.worldFromScene)
	return found, true
}

// refine fits a first guess at a flight to the scene, counts its steps and finds its sides. It also returns the
// returns in the lane, in the flight's frame.
func (s Scene) refine(f Flight, way Way) (found Sighting, lane []Return, ok bool) {
	const depth, leastInliers, mostDeviation, mostTilt = 1.3, 0.8, 0.008, 2 * geom.Degree
	near := filter(f.inLane(transformed(s.returns, f.Frame().Inverse())), func(r Return) bool {
		along := r.At.X
		if way == Down {
			along = f.Length() - along
		}
		return along > -0.4 && along < depth && r.At.Z < f.tread(r.At.X)+0.5
	})
	pivot, first := 0, f
	if way == Down {
		pivot = f.Steps
	} else if first.countSteps(near); first.TopSeen {
		f = first // so that the landing of a short flight does not count against it
	}
	a, ok := f.align(near, pivot, true)
	if !ok || a.inliers < leastInliers || a.sizeDeviation > mostDeviation || a.correction.R.Log().XY().Norm() > mostTilt {
		return found, nil, false
	}
	// The returns stay as they are, and the flight moves to meet them at the pivot.
	nose := geom.Vec3{X: float64(pivot-1) * f.Run, Z: float64(pivot) * f.Rise}
	moved := f.Frame().Apply(a.correction.Inverse().Apply(nose))
	tilt := geom.FromEuler(0, 0, -a.correction.R.Yaw()).Mul(a.correction.R)
	f.Heading, f.Rise, f.Run = f.Heading-a.correction.R.Yaw(), a.rise, a.run
	nose = geom.Vec3{X: float64(pivot-1) * f.Run, Z: float64(pivot) * f.Rise}
	f.Foot = moved.Sub(f.Frame().R.Apply(nose))
	// The steps reach further than the floor in view, so they give the better level.
	levelled := geom.Pose{R: tilt, T: nose.Sub(tilt.Apply(nose))}.Mul(f.Frame().Inverse())
	worldFromLevelled, returns := f.Frame(), transformed(s.returns, levelled)
	f.countSteps(f.inLane(returns))
	returns = transformed(returns, f.Frame().Inverse().Mul(worldFromLevelled))

	found = Sighting{Flight: f, Way: way, deviation: a.sizeDeviation}
	right, left := f.sides(returns, 0)
	found.Sided = right.bounded && left.bounded
	found.Foot, found.Width = f.Frame().Apply(geom.Vec3{Y: (left.distance - right.distance) / 2}), left.distance+right.distance
	return found, f.inLane(returns), true
}
