package routine

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Length returns that of a polyline.
func Length(line []geom.Vec2) (length float64) {
	for i := 1; i < len(line); i++ {
		length += line[i].Sub(line[i-1]).Norm()
	}
	return length
}

// Resample returns points along a polyline at a spacing, and then its last point.
func Resample(line []geom.Vec2, spacing float64) (points []geom.Vec2) {
	along := 0.0 // how far into the segment the next point lies
	for i := 1; i < len(line); i++ {
		segment := line[i].Sub(line[i-1])
		for ; along < segment.Norm(); along += spacing {
			points = append(points, line[i-1].Add(segment.Scale(along/segment.Norm())))
		}
		along -= segment.Norm()
	}
	return append(points, line[len(line)-1])
}

// Distance returns how far a point lies from a polyline.
func Distance(line []geom.Vec2, at geom.Vec2) float64 {
	least := at.Sub(line[0]).Norm()
	for i := 1; i < len(line); i++ {
		segment, offset := line[i].Sub(line[i-1]), at.Sub(line[i-1])
		if squared := segment.Dot(segment); squared > 0 {
			least = min(least, offset.Sub(segment.Scale(max(0, min(1, offset.Dot(segment)/squared)))).Norm())
		}
	}
	return least
}

// Nearest returns the index of the point that is nearest a position.
func Nearest(points []geom.Vec2, at geom.Vec2) (nearest int) {
	least := math.Inf(1)
	for i, p := range points {
		if distance := p.Sub(at).Norm(); distance < least {
			nearest, least = i, distance
		}
	}
	return nearest
}

// Simplify drops the points that a polyline can lose and stay within a tolerance, by Douglas and Peucker's method.
func Simplify(line []geom.Vec2, tolerance float64) []geom.Vec2 {
	chord := []geom.Vec2{line[0], line[len(line)-1]}
	furthest, most := 0, tolerance
	for i, at := range line {
		if distance := Distance(chord, at); distance > most {
			furthest, most = i, distance
		}
	}
	if furthest == 0 {
		return chord
	}
	return append(Simplify(line[:furthest+1], tolerance), Simplify(line[furthest:], tolerance)[1:]...)
}

// trail is the way that the robot has come, less its loops.
type trail struct {
	spacing float64
	points  []geom.Vec2
	levels  []int   // of each point
	driven  float64 // with the loops
}

func (t *trail) add(level int, at geom.Vec2) {
	if len(t.points) > 0 {
		stride := at.Sub(t.points[len(t.points)-1]).Norm()
		if stride < t.spacing {
			return
		}
		t.driven += stride
	}
	for i, p := range t.points {
		if t.levels[i] == level && p.Sub(at).Norm() < t.spacing {
			t.points, t.levels = t.points[:i+1], t.levels[:i+1]
			break
		}
	}
	t.points, t.levels = append(t.points, at), append(t.levels, level)
}

func (t *trail) move(warp site.Warp) {
	for i, at := range t.points {
		t.points[i], _ = warp(t.levels[i], at)
	}
}

func (t *trail) level() int { return t.levels[len(t.levels)-1] }

// back returns the way from the robot to where it began, or to where it came onto its level.
func (t *trail) back() (way []geom.Vec2) {
	for i, p := range slices.Backward(t.points) {
		if t.levels[i] != t.level() {
			break
		}
		way = append(way, p)
	}
	return way
}
