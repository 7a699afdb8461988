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

	// A riser reaches from the tread before it to its own. The last one seen may
	// be cut off by the top of the picture, so it only vouches for the one below.
	var tops, widths []float64
	for x := riser; x < foot+measuredDepth; x += run {
		zs := pick(ahead, height, func(p geom.Vec3) bool { return p.X > x-run/4 && p.X < x+run/2 })
		if len(zs) < fewestPoints {
			break
		}
		top := quantile(zs, 0.98)
		tops = append(tops, top)
		widths = append(widths, width(all, x, run, top))
	}
	if len(tops) < 3 {
		return nil
	}
	var rises []float64
	for i := range len(tops) - 2 {
		rises = append(rises, tops[i+1]-tops[i])
	}
	size := Size{Rise: median(rises), Run: run, Width: median(slices.DeleteFunc(widths[1:], math.IsNaN))}
	if size.Rise < lowestRise {
		return nil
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

// width returns how far a riser reaches from side to side, or NaN if it reaches
// the edge of the sensor's view.
func width(points []geom.Vec3, x, run, top float64) float64 {
	const rim = 2 * geom.Degree
	bearing := func(p geom.Vec3) float64 { return p.XY().Angle() }
	band := func(p geom.Vec3) bool { return p.Z < top-lowestRise/2 && p.Z > top-2*lowestRise }
	face := func(p geom.Vec3) bool { return band(p) && math.Abs(p.X-x) < run/4 }
	view, seen := pick(points, bearing, band), pick(points, bearing, face)
	if len(seen) < fewestPoints || slices.Min(seen) < slices.Min(view)+rim || slices.Max(seen) > slices.Max(view)-rim {
		return math.NaN()
	}
	ys := pick(points, func(p geom.Vec3) float64 { return p.Y }, face)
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
