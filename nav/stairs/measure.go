package stairs

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	// lane is half the width of the strip ahead in which the steps are measured.
	lane = 0.2
	// A range sensor's error grows with distance, so the first few steps must do.
	measuredDepth = 1.3
	lowestRise    = 0.06
	fewestPoints  = 15
)

// measure finds a flight's size in points that are in the body frame. It
// returns nil unless they show two steps.
func measure(points []geom.Vec3, stairsFromBody geom.Quat) *Size {
	var all, ahead []geom.Vec3
	for _, p := range points {
		p = stairsFromBody.Apply(p)
		if all = append(all, p); math.Abs(p.Y) < lane && p.X > 0 {
			ahead = append(ahead, p)
		}
	}
	floor := quantile(pick(ahead, height, nil), 0.05)
	foot := quantile(pick(ahead, depth, func(p geom.Vec3) bool { return p.Z > floor+lowestRise }), 0.02)
	run, riser, ok := period(pick(ahead, depth, func(p geom.Vec3) bool { return p.Z > floor+lowestRise && p.X < foot+measuredDepth }))
	if !ok {
		return nil
	}
	riser += run * math.Round((foot-riser)/run)

	// The profile repeats itself, one rise higher with each run.
	const parts = 8 // of a run
	var profile, rises []float64
	for x := riser - run/parts/2; x < foot+measuredDepth; x += run / parts {
		profile = append(profile, median(pick(ahead, height, func(p geom.Vec3) bool { return p.X >= x && p.X < x+run/parts })))
	}
	for i, z := range profile {
		for steps := 1; i+steps*parts < len(profile); steps++ {
			if rise := (profile[i+steps*parts] - z) / float64(steps); !math.IsNaN(rise) {
				rises = append(rises, rise)
			}
		}
	}
	size := Size{Rise: median(rises), Run: run, Width: math.NaN()}
	if len(rises) < parts || size.Rise < lowestRise {
		return nil
	}
	// A wall may stand level with the first riser, and a bare patch may cut one short.
	for n := 1.0; n <= 2; n++ {
		if w := width(all, riser+n*run, run, floor+(n+0.5)*size.Rise); !(w <= size.Width) && !math.IsNaN(w) {
			size.Width = w
		}
	}
	return &size
}

// period returns the spacing at which values bunch, as points do on risers, and
// one place where they do.
func period(values []float64) (spacing, at float64, ok bool) {
	const shortestRun, longestRun, fineness, leastBunching = 0.17, 0.5, 0.002, 0.3
	var best complex128
	for run := shortestRun; run <= longestRun; run += fineness {
		var sum complex128
		for _, v := range values {
			sum += cmplx.Rect(1/float64(len(values)), 2*math.Pi*v/run)
		}
		// What bunches at one spacing does at half of it too.
		if cmplx.Abs(sum) > cmplx.Abs(best) || run > 1.9*spacing && cmplx.Abs(sum) > 0.8*cmplx.Abs(best) {
			spacing, best = run, sum
		}
	}
	return spacing, cmplx.Phase(best) / (2 * math.Pi) * spacing, cmplx.Abs(best) > leastBunching
}

// width returns how far the riser at an x and a z reaches from side to side, or
// NaN if it reaches the edge of the sensor's view.
func width(points []geom.Vec3, x, run, z float64) float64 {
	const rim, widestGap = 2 * geom.Degree, 0.25
	band := func(p geom.Vec3) bool { return math.Abs(p.Z-z) < lowestRise }
	ys := pick(points, func(p geom.Vec3) float64 { return p.Y }, func(p geom.Vec3) bool { return band(p) && math.Abs(p.X-x) < run/4 })
	slices.Sort(ys)
	right, _ := slices.BinarySearch(ys, 0)
	left := right
	for right > 0 && right < len(ys) && ys[right]-ys[right-1] < widestGap {
		right--
	}
	for left+1 < len(ys) && ys[left+1]-ys[left] < widestGap {
		left++
	}
	if left-right < fewestPoints {
		return math.NaN()
	}
	ys = ys[right : left+1]
	view := pick(points, func(p geom.Vec3) float64 { return p.XY().Angle() }, band)
	if math.Atan2(ys[0], x) < slices.Min(view)+rim || math.Atan2(ys[len(ys)-1], x) > slices.Max(view)-rim {
		return math.NaN()
	}
	return quantile(ys, 0.99) - quantile(ys, 0.01)
}

func depth(p geom.Vec3) float64  { return p.X }
func height(p geom.Vec3) float64 { return p.Z }

// pick returns one figure of each point that passes a test, if there is one.
func pick(points []geom.Vec3, figure func(geom.Vec3) float64, test func(geom.Vec3) bool) (values []float64) {
	for _, p := range points {
		if test == nil || test(p) {
			values = append(values, figure(p))
		}
	}
	return values
}
