package curve

import (
	"iter"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// The paper's 48 words are solved here in one way. With a turning radius of 1, a word begins on the start's left
// circle, and ends on one of the goal's two circles. The distance between those circles' centres fixes the arcs
// in the middle. The first arc then swings the middle round until the centres coincide, and the last arc makes up
// the heading. Mirror images give the words that begin to the right.

// The curvatures of a word's letters.
const (
	left     = 1.0
	straight = 0.0
	right    = -1.0
)

// middles yields the arcs that may lie between a left turn and a last turn, whose centres are a distance apart.
// Each is also valid with every length negated. The numbers are those of the paper's formulas.
func middles(distance, last float64) iter.Seq[[]Arc] {
	const quarter = math.Pi / 2
	tangent := math.Sqrt(distance*distance - 4) // NaN where the circles overlap, which rules a word out
	if last == left {
		return slices.Values([][]Arc{
			{{distance, straight}},                      // 8.1
			{{2 * math.Asin(distance/4), right}},        // 8.3 and 8.4
			{{quarter, right}, {tangent - 2, straight}}, // 8.9
			{{tangent - 2, straight}, {quarter, right}},
		})
	}
	opposed, alike := math.Acos((2+distance)/4), math.Acos((20-distance*distance)/16)
	return slices.Values([][]Arc{
		{{tangent, straight}},                        // 8.2
		{{opposed, right}, {-opposed, left}},         // 8.7
		{{alike, right}, {alike, left}},              // 8.8
		{{quarter, right}, {distance - 2, straight}}, // 8.10
		{{distance - 2, straight}, {quarter, left}},
		{{quarter, right}, {tangent - 4, straight}, {quarter, left}}, // 8.11
	})
}

// centre returns the centre of the unit circle on one side of a pose.
func (p Pose) centre(side float64) geom.Vec2 { return p.World(geom.Vec2{Y: side}) }

// Connect returns the Reeds-Shepp and Dubins paths between two poses, in no particular order. They include the
// shortest path of all, and the shortest that only goes forwards.
func Connect(from, to Pose, radius float64) []Path {
	paths := make([]Path, 0, 48)
	local, turn := from.Local(to.At).Scale(1/radius), to.Heading-from.Heading
	for _, mirror := range [...]float64{1, -1} {
		goal := Pose{geom.Vec2{X: local.X, Y: mirror * local.Y}, mirror * turn}
		for word := range words(goal) {
			for i, a := range word {
				word[i] = Arc{a.Length * radius, mirror * a.Curvature / radius}
			}
			paths = append(paths, Join(from, word...))
		}
	}
	return paths
}

// words yields the paths that begin with a left turn, from the origin to a goal. Each is valid until the next.
func words(goal Pose) iter.Seq[[]Arc] {
	return func(yield func([]Arc) bool) {
		var buffer, spare [5]Arc
		pivot := Pose{}.centre(left)
		for _, last := range [...]float64{left, right} {
			between := goal.centre(last).Sub(pivot)
			for middle := range middles(between.Norm(), last) {
				for _, direction := range [...]float64{1, -1} {
					word, end := buffer[:1], Pose{}
					for _, a := range middle {
						a.Length *= direction
						word, end = append(word, a), end.After(a)
					}
					first := geom.WrapAngle(between.Angle() - end.centre(last).Sub(pivot).Angle())
					if math.IsNaN(first) {
						break
					}
					word[0], word = Arc{first, left}, append(word, Arc{last * geom.WrapAngle(goal.Heading-first-end.Heading), last})
					if len(middle) == 1 && forwards(spare[:3], word) && !yield(spare[:3]) || !yield(word) {
						return
					}
				}
			}
		}
	}
}

// forwards writes the Dubins path that matches a word, by going the other way round each circle that the word
// reverses on. It fails if the word reverses on a straight line, or never reverses.
func forwards(dubins, word []Arc) (differs bool) {
	const rounding = 1e-9
	for i, a := range word {
		if dubins[i] = a; a.Length < -rounding {
			if a.Curvature == straight {
				return false
			}
			dubins[i].Length, differs = a.Length+2*math.Pi, true
		}
	}
	return differs
}

// Shortest returns the shortest path between two poses.
func Shortest(from, to Pose, radius float64) Path {
	var shortest Path
	least := math.Inf(1)
	for _, p := range Connect(from, to, radius) {
		if length := p.Length(); length < least {
			shortest, least = p, length
		}
	}
	return shortest
}

// Reach returns paths from a pose to a place, with any heading there: a turn and then a straight line, forwards or
// in reverse. It returns none on the side whose turning circle holds the place.
func Reach(from Pose, to geom.Vec2, radius float64) (paths []Path) {
	local := from.Local(to)
	for _, side := range [...]float64{left, right} {
		for _, direction := range [...]float64{1, -1} {
			offset := geom.Vec2{X: direction * local.X, Y: side*local.Y - radius}
			tangent := math.Sqrt(offset.Dot(offset) - radius*radius)
			turn := geom.WrapAngle(offset.Angle() + math.Atan2(radius, tangent))
			if turn < -1e-9 {
				turn += 2 * math.Pi
			}
			if !math.IsNaN(tangent) {
				paths = append(paths, Join(from, Arc{direction * turn * radius, side / radius}, Arc{direction * tangent, straight}))
			}
		}
	}
	return paths
}
