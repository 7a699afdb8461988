package stairway

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Edge is a straight edge at which the floor ends above a drop, in the world frame.
type Edge struct {
	Middle  geom.Vec3
	Outward float64 // the heading over it
	Length  float64 // as far as it is in view
}

// Edges returns the scene's edges, the longest first.
func (s Scene) Edges() (edges []Edge) {
	for _, d := range s.dropOffs() {
		middle := s.worldFromScene.Apply(geom.Vec3{X: d.middle.X, Y: d.middle.Y})
		edges = append(edges, Edge{middle, geom.WrapAngle(d.outward + s.worldFromScene.R.Yaw()), d.length})
	}
	return edges
}

// ErrLedge says that rays pass below an edge where any steps would have stopped them.
var ErrLedge = errors.New("the edge is a ledge or a pit")

// Below measures the flight that leads down from an edge, or tells what lies there in its place.
//
// Each tread hides the next unless the sensor looks over the edge more steeply than the flight falls. From
// further back, an error therefore proves nothing.
func (s Scene) Below(edge Edge) (Sighting, error) {
	const fewestSteps, riseTolerance, runTolerance = 3, 0.025, 0.05
	// Until its steps are known, the flight's frame is at the edge.
	f := Flight{Foot: edge.Middle, Heading: edge.Outward + math.Pi, Width: min(edge.Length, 1.2), TopSeen: true}.Moved(s.worldFromScene.Inverse())
	f.Foot.Z = 0
	lane := f.inLane(transformed(s.returns, f.Frame().Inverse()))
	var noses []geom.Vec3
	for last := (geom.Vec3{}); len(noses) < fewestSteps; {
		next, found := nextTread(lane, last)
		rise, run := last.Z-next.Z, last.X-next.X
		landing := run > longestRun
		switch {
		case !found && noses != nil:
			return Sighting{}, fmt.Errorf("no more treads can be seen after the first %d", len(noses))
		case !found && seenThrough(lane):
			return Sighting{}, fmt.Errorf("%w, or a flight that is far too steep", ErrLedge)
		case !found:
			return Sighting{}, errors.New("no tread can be seen beyond the edge")
		case noses == nil && landing && seenThrough(lane):
			return Sighting{}, fmt.Errorf("%w: the ground beyond it is %.2f m lower", ErrLedge, rise)
		case noses == nil && landing:
			return Sighting{}, fmt.Errorf("the edge seems to be a ledge or a pit: the ground beyond it is %.2f m lower, and no tread can be seen", rise)
		case noses == nil:
			f.Rise, f.Run = rise, run
		case math.Abs(rise-f.Rise) > riseTolerance:
			return Sighting{}, fmt.Errorf("the steps are uneven: one falls %.2f m, and another %.2f m", f.Rise, rise)
		case landing && len(noses) < fewestSteps-1:
			return Sighting{}, fmt.Errorf("there are only %d steps, and a flight has at least %d", len(noses)+1, fewestSteps)
		case !landing && math.Abs(run-f.Run) > runTolerance:
			return Sighting{}, fmt.Errorf("the treads are uneven: one is %.2f m deep, and another %.2f m", f.Run, run)
		}
		noses, last = append(noses, next), next
	}
	f.Steps, f.Rise, f.Run = fewestSteps, -noses[2].Z/3, -noses[1].X/2
	f.Foot = f.Frame().Apply(geom.Vec3{X: -f.Length(), Z: -f.Height()})
	first := f
	if first.countSteps(f.inLane(transformed(s.returns, f.Frame().Inverse()))); first.FootSeen && first.Steps <= 2*fewestSteps {
		f = first // so that the floor below a short flight does not count against it
	}
	found, _, ok := s.refine(f, Down)
	if !ok {
		return Sighting{}, errors.New("the treads beyond the edge do not make one regular flight")
	}
	found.Flight = found.Moved(s.worldFromScene)
	return found, nil
}

// seenThrough reports whether rays pass where any flight from the edge would be solid. Treads that give no
// returns, such as plain ones before a stereo camera, still stop every ray.
func seenThrough(lane []Return) bool {
	const steepest, fewest = 0.85, 30 // a slope of 40°
	return len(filter(lane, func(r Return) bool { return r.At.X < 0 && r.At.Z < steepest*r.At.X-tallestRise })) >= fewest
}

// farEndOf returns the least of the values that adjoin their median.
func farEndOf(along []float64) float64 {
	const longestGap = 0.12
	slices.Sort(along)
	first := len(along) / 2
	for first > 0 && along[first]-along[first-1] < longestGap {
		first--
	}
	return quantile(along[first:], 0.02)
}

// nextTread returns the far end of the highest level surface that lies beyond a nose and below it.
func nextTread(lane []Return, nose geom.Vec3) (end geom.Vec3, found bool) {
	const fewest, narrowest, contrast = 12, 0.2, 2
	beyond := filter(lane, func(r Return) bool {
		return r.At.X < nose.X && r.At.Z < nose.Z-lowestRise/2 && r.At.X > 3*r.At.Z-1 // what lies far out and not far down is a wall
	})
	slices.SortFunc(beyond, func(a, b Return) int { return cmp.Compare(b.At.Z, a.At.Z) })
	between := func(high, low float64) []Return {
		index := func(z float64) int {
			i, _ := slices.BinarySearchFunc(beyond, z, func(r Return, z float64) int { return cmp.Compare(z, r.At.Z) })
			return i
		}
		return beyond[index(high):index(low)]
	}
	const half = surfaceTolerance * 0.8
	for z := nose.Z - lowestRise; len(beyond) > 0 && z > beyond[len(beyond)-1].At.Z-half; z -= half / 4 {
		// A wall, or the stray points at an edge, have as many returns just above and below.
		tread := between(z+half, z-half)
		if len(tread) < fewest || len(tread) < contrast*(len(between(z+3*half, z-3*half))-len(tread)) {
			continue
		}
		middle := tread[len(tread)/2].At.Z
		tread = between(middle+half, middle-half)
		var along, across []float64
		for _, r := range tread {
			at := r.atHeight(middle)
			along, across = append(along, at.X), append(across, at.Y)
		}
		if quantile(across, 0.9)-quantile(across, 0.1) > narrowest {
			return geom.Vec3{X: farEndOf(along), Z: middle}, true
		}
	}
	return end, false
}
