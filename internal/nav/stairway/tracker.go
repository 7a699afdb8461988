package stairway

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Tracker locates a robot on the flight that it is taking. It registers each view to the steps, which is how it
// counts them: the pose is never half a step off between two views. It also refines their size, and finds the
// far end.
type Tracker struct {
	Flight Flight // in the world frame; the end at which the robot entered stays where it is
	way    Way
	weight float64 // of the size of the steps so far
}

// NewTracker begins at one end of a flight.
func NewTracker(s Sighting, way Way) Tracker {
	return Tracker{Flight: s.Flight, way: way, weight: 1 / math.Pow(max(s.deviation, leastDeviation), 2)}
}

// Fix is what one view tells about a robot on a flight.
type Fix struct {
	// Correction is a turn about z and a shift, which take the robot's pose in the world nearer to the truth.
	Correction geom.Pose
	// OnSteps says that the view was registered to the steps or to a landing.
	OnSteps bool
	// Blocked and Missing are the level distances from the robot's base, the way that it is going, to something
	// that stands on the flight, and to a place where the flight or its landing is not there. Each may be +Inf.
	Blocked, Missing float64
}

// Update takes a view's returns, in the world frame, and the pose from which they were taken. dense is false for
// a LIDAR. width is that of the lane in which hazards are sought.
func (t *Tracker) Update(returns []Return, worldFromBody geom.Pose, dense bool, width float64) Fix {
	// These gains average the noise of several views.
	const gain, sideGain, yawGain = 0.7, 0.4, 0.25
	f := &t.Flight
	frame := f.Frame()
	returns = transformed(returns, frame.Inverse())
	at := frame.Inverse().Apply(worldFromBody.T)

	var shift geom.Vec3
	var yaw float64
	a, registered := t.register(returns, dense)
	if registered {
		eye := returns[len(returns)-1].From
		returns, shift = transformed(returns, a.correction), a.correction.Apply(eye).Sub(eye).Scale(gain)
		if a.yawDeviation < geom.Degree {
			yaw = yawGain * a.correction.R.Yaw()
		}
	}
	shift.Y = -sideGain * f.middle(returns, at.Y)
	fix := Fix{OnSteps: registered}
	fix.Blocked, fix.Missing = t.hazards(returns, at, width, registered)

	if !f.Estimated {
		t.learn(returns, a, registered && dense)
	}
	turn := geom.FromEuler(0, 0, yaw)
	fix.Correction = geom.Pose{R: turn, T: worldFromBody.T.Sub(turn.Apply(worldFromBody.T)).Add(frame.R.Apply(shift))}
	return fix
}

// register aligns returns in the flight's frame with the steps near the sensor.
func (t *Tracker) register(returns []Return, dense bool) (alignment, bool) {
	const reach, leastInliers, stride, across = 1.8, 0.6, 0.02, 0.12
	f := &t.Flight
	if f.Estimated {
		return alignment{}, false
	}
	lane := filter(f.inLane(returns), func(r Return) bool {
		return r.distance() < reach && math.Abs(r.At.Z-f.tread(r.At.X)) < f.Rise+across && (r.At.X > -1 || !f.FootSeen) && (r.At.X < f.Length()+1 || !f.TopSeen)
	})
	// ICP only converges from within a few centimetres, so a search over one period of the steps comes first.
	sample, along, normal := thinned(lane, 150), geom.Vec3{X: f.Run, Z: f.Rise}.Unit(), geom.Vec3{X: -f.Rise, Z: f.Run}.Unit()
	half := math.Floor(math.Hypot(f.Run, f.Rise)/2/stride) * stride
	var start geom.Vec3
	var best float64
	for u := -half; u <= half; u += stride {
		for v := -across; v <= across; v += stride {
			shift := along.Scale(u).Add(normal.Scale(v))
			if score := f.agreement(sample, shift) - shift.Norm()/2; score > best { // the least shift wins a tie
				start, best = shift, score
			}
		}
	}
	if best == 0 {
		return alignment{}, false
	}
	coarse := geom.Pose{R: geom.NoRotation(), T: start}
	a, ok := f.align(transformed(lane, coarse), f.level(lane[len(lane)-1].From.X), dense)
	a.correction = a.correction.Mul(coarse)
	return a, ok && a.inliers >= leastInliers
}

// learn counts further steps, and refines their size.
func (t *Tracker) learn(returns []Return, a alignment, measured bool) {
	const reach, mostDeviation = 2.5, 0.008
	f := &t.Flight
	f.countSteps(filter(f.inLane(returns), func(r Return) bool { return r.distance() < reach }))
	if measured && !f.Taken && a.sizeDeviation < mostDeviation {
		weight := 1 / math.Pow(max(a.sizeDeviation, leastDeviation), 2)
		t.weight += weight
		f.resize(f.Rise+(a.rise-f.Rise)*weight/t.weight, f.Run+(a.run-f.Run)*weight/t.weight, t.way)
	}
}

// middle returns the y at which returns show the flight's middle. It is 0 unless the sides that they show suit
// the flight's width. own is the robot's y.
func (f *Flight) middle(returns []Return, own float64) float64 {
	const tolerance = 0.15
	right, left := f.sides(returns, own)
	width := right.distance + left.distance
	if right.bounded && left.bounded && (math.Abs(width-f.Width) < tolerance || f.Estimated && width > f.Width && width < 2*f.Width) {
		return own + (left.distance-right.distance)/2
	}
	byRight, byLeft := own-right.distance+f.Width/2, own+left.distance-f.Width/2
	switch {
	case f.Estimated:
	case right.bounded && math.Abs(byRight) < tolerance:
		return byRight
	case left.bounded && math.Abs(byLeft) < tolerance:
		return byLeft
	}
	return 0
}

// hazards returns the distances of Fix.Blocked and Fix.Missing. Unless the returns are registered, only a gross
// departure from the profile counts.
func (t *Tracker) hazards(returns []Return, at geom.Vec3, width float64, registered bool) (blocked, missing float64) {
	const reach, fewest, headroom = 2, 25, 0.8
	f := &t.Flight
	margin := 0.1
	if !registered {
		margin = 0.2
	}
	if f.Estimated {
		margin = 0.5
	}
	var above, below []float64
	for _, r := range returns {
		ahead := r.At.X - at.X
		if t.way == Down {
			ahead = -ahead
		}
		if ahead < 0 || r.distance() > reach || math.Abs(r.At.Y-at.Y) > width/2 || math.Abs(r.At.Y) > f.Width/2-margin {
			continue
		}
		// The stray points at an occluding edge lie under the line of the noses.
		if up := r.At.Z - max(f.tread(r.At.X+margin), min(f.tread(r.At.X)+f.Rise, f.noseLine(r.At.X))); up > margin && up < headroom {
			above = append(above, ahead)
		} else if r.At.Z < f.tread(r.At.X-margin)-margin {
			below = append(below, ahead)
		}
	}
	nearest := func(distances []float64) float64 {
		if slices.Sort(distances); len(distances) < fewest {
			return math.Inf(1)
		}
		return distances[fewest/2]
	}
	return nearest(above), nearest(below)
}

// noseLine returns the height of the line through the noses, which ends at each floor.
func (f *Flight) noseLine(x float64) float64 {
	z := f.Rise * (1 + x/f.Run)
	if f.TopSeen {
		z = min(z, f.Height())
	}
	return z
}

// Arrive takes the height that the robot's base has gained once it stands level at the far end. That settles the
// number of steps if the end was never seen. It returns the correction that puts the robot at the landing's height.
func (t *Tracker) Arrive(gained float64) geom.Pose {
	f, sign := &t.Flight, 1.0
	if t.way == Down {
		sign = -1
	}
	correction := geom.Identity()
	if f.Estimated {
		return correction
	}
	if !f.FootSeen || !f.TopSeen {
		entry := f.end(t.way)
		f.Steps, f.FootSeen, f.TopSeen = max(2, int(math.Round(sign*gained/f.Rise))), true, true
		f.Foot = f.Foot.Add(entry.Sub(f.end(t.way)))
	}
	// A pose that is a whole step out in height has miscounted, and is a whole run out as well.
	short := sign*f.Height() - gained
	correction.T = f.Frame().R.Apply(geom.Vec3{X: math.Round(short/f.Rise) * f.Run, Z: short})
	return correction
}
