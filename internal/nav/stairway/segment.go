package stairway

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// searchRange is how far from the sensor the ends of flights are sought.
const searchRange = 3.5

// fan sorts places by their bearing from the sensor, a degree to each bin, and keeps their distances.
type fan struct {
	eye  geom.Vec2
	bins [360][]float64
}

func (f *fan) add(at geom.Vec2) {
	if ray := at.Sub(f.eye); ray.Norm() < searchRange {
		bin := int(ray.Angle()/geom.Degree+180) % len(f.bins)
		f.bins[bin] = append(f.bins[bin], ray.Norm())
	}
}

func (f *fan) place(bin int, distance float64) geom.Vec2 {
	return f.eye.Add(geom.Heading((float64(bin) - 179.5) * geom.Degree).Scale(distance))
}

// segment is a straight part of the floor's outline.
type segment struct {
	middle  geom.Vec2
	outward float64 // the heading across it, away from the sensor
	length  float64
}

// segments returns the longest straight parts of an outline, whose points are in the order of their bearings.
func segments(outline []geom.Vec2, eye geom.Vec2) (found []segment) {
	const most, shortest = 3, 0.45
	for len(found) < most {
		var best []int
		var longest float64
		for _, gap := range []int{5, 12, 30} {
			for i := 0; i+gap < len(outline); i += 2 {
				if run := collinear(outline, i, i+gap); len(run) > gap/2+3 {
					// Counting the points too keeps a line that crosses a curve from winning by its length alone.
					if score := outline[run[0]].Sub(outline[run[len(run)-1]]).Norm() * math.Sqrt(float64(len(run))); score > longest {
						best, longest = run, score
					}
				}
			}
		}
		if best == nil {
			break
		}
		s := fitSegment(outline, best, eye)
		if s.length < shortest {
			break
		}
		found, outline = append(found, s), slices.Delete(outline, best[0], best[len(best)-1]+1)
	}
	return found
}

// collinear returns the indices of the unbroken run of points that lie on the line through two of them.
func collinear(outline []geom.Vec2, from, through int) (run []int) {
	const tolerance, longestGap = 0.03, 0.25
	across := geom.Heading(outline[through].Sub(outline[from]).Angle() + math.Pi/2)
	for i, p := range outline {
		if math.Abs(p.Sub(outline[from]).Dot(across)) > tolerance {
			continue
		}
		if len(run) > 0 && p.Sub(outline[run[len(run)-1]]).Norm() > longestGap {
			if i > from {
				break
			}
			run = run[:0]
		}
		run = append(run, i)
	}
	return run
}

// fitSegment fits a line by total least squares.
func fitSegment(outline []geom.Vec2, run []int, eye geom.Vec2) segment {
	var mean geom.Vec2
	for _, i := range run {
		mean = mean.Add(outline[i].Scale(1 / float64(len(run))))
	}
	var xx, xy, yy float64
	for _, i := range run {
		d := outline[i].Sub(mean)
		xx, xy, yy = xx+d.X*d.X, xy+d.X*d.Y, yy+d.Y*d.Y
	}
	angle := math.Atan2(2*xy, xx-yy) / 2
	along, outward := geom.Heading(angle), angle+math.Pi/2
	if geom.Heading(outward).Dot(mean.Sub(eye)) < 0 {
		outward -= math.Pi
	}
	first, last := outline[run[0]].Sub(mean).Dot(along), outline[run[len(run)-1]].Sub(mean).Dot(along)
	return segment{mean.Add(along.Scale((first + last) / 2)), geom.WrapAngle(outward), math.Abs(last - first)}
}

// lowFaces returns the upright faces on the floor that are too low to be walls. A first riser is one.
func (s Scene) lowFaces() []segment {
	const flush = 0.08
	eye := s.Eye().XY()
	low, high := fan{eye: eye}, fan{eye: eye}
	for _, r := range s.returns {
		if z := r.At.Z; z > 0.04 && z < 0.12 {
			low.add(r.At.XY())
		} else if z > tallestRise && z < 2*tallestRise {
			high.add(r.At.XY())
		}
	}
	var outline []geom.Vec2
	for bin, distances := range low.bins {
		if len(distances) == 0 {
			continue
		}
		d := quantile(distances, 0.4)
		if !slices.ContainsFunc(high.bins[bin], func(above float64) bool { return math.Abs(above-d) < flush }) {
			outline = append(outline, low.place(bin, d))
		}
	}
	return segments(outline, eye)
}

// dropOffs returns the edges at which the floor ends, and rays pass on below it.
func (s Scene) dropOffs() []segment {
	const below = 0.07
	eye := s.Eye().XY()
	floor, void := fan{eye: eye}, fan{eye: eye}
	for _, r := range s.returns {
		if math.Abs(r.At.Z) < floorTolerance && r.From.Z > r.At.Z {
			floor.add(r.atHeight(0))
		} else if r.At.Z < -below-r.deviation() {
			void.add(r.atHeight(0))
		}
	}
	var outline []geom.Vec2
	for bin, distances := range void.bins {
		if len(distances) < 2 {
			continue
		}
		slices.Sort(distances)
		// The last floor is taken, since rays that find nothing leave a gap before the first that does.
		var last float64
		for _, d := range floor.bins[bin] {
			if d < distances[1] {
				last = max(last, d)
			}
		}
		if last > 0 {
			outline = append(outline, floor.place(bin, last))
		}
	}
	return segments(outline, eye)
}
