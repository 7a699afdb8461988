package scan

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/place"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Match finds the pose of the query's body in the reference's body frame, and verifies it.
//
// With a nil guess it tries every heading, and shifts of up to about two thirds of the range of the query's
// walls. It then refuses a fit that leaves a direction open, and a pair that fits equally well in two ways. With
// a guess it refuses a fit that is well outside the guess's bounds. Along a corridor it keeps the guess, and
// reports a covariance that is huge in that direction. The covariance leaves out any error in the LIDAR's
// mounting, which counts twice when the two bodies face opposite ways.
func Match(query, reference *Signature, guess *place.Guess) (place.Match, bool) {
	f, ok := match(query, reference, guess)
	if !ok {
		return place.Match{}, false
	}
	pose := geom.Pose{R: reference.levelFromBody.Inverse()}.Mul(f.pose).Mul(geom.Pose{R: query.levelFromBody})
	return place.Match{ReferenceFromQuery: pose, Covariance: f.covariance(), Score: f.score()}, true
}

// fit is an alignment with its evidence.
type fit struct {
	*alignment
	evidence
	searched bool // it began from a peak of the correlation, and not from a guess
}

func match(query, reference *Signature, guess *place.Guess) (best fit, ok bool) {
	if query.empty() || reference.empty() {
		return best, false
	}
	area, maxFreedom := searchArea{geom.Identity(), math.Inf(1), math.Pi}, 0
	if guess != nil {
		if !finite(guess.ReferenceFromQuery) || !(guess.Distance >= 0 && guess.Angle >= 0) || guess.ReferenceFromQuery.T.Norm() > 2*maxRange {
			return best, false
		}
		centre := geom.Pose{R: reference.levelFromBody}.Mul(guess.ReferenceFromQuery).Mul(geom.Pose{R: query.levelFromBody.Inverse()})
		area, maxFreedom = searchArea{centre, guess.Distance, guess.Angle}, 1
	}
	fits := roughFits(query, reference, area, guess != nil)
	if len(fits) == 0 {
		return best, false
	}
	best = fits[0]
	best.finish()
	if !best.convincing(best.searched) || best.freedom() > maxFreedom || !area.admits(best.alignment) {
		return best, false
	}
	for _, rival := range fits[1:] {
		if best.freedom() == 0 && rival.merit() > 0.7*fits[0].merit() && !rival.near(best.pose) {
			if rival.finish(); !rival.near(best.pose) && rival.convincing(false) && rival.merit() > 0.85*best.merit() {
				return best, false
			}
		}
	}
	return best, true
}

// roughFits returns the poses that ICP reaches from the guess and from the peaks of the correlation, the best first.
func roughFits(query, reference *Signature, area searchArea, guessed bool) (fits []fit) {
	const peaks, probes = 4, 400
	try := func(pose geom.Pose, distance float32, searched bool) {
		a := newAlignment(query, reference, pose)
		if a.approach(distance); area.admits(a) {
			fits = append(fits, fit{a, compare(query, reference, a.pose, probes), searched})
		}
	}
	// ICP alone converges from within its basin.
	basin := float64(query.extent) / 16
	doubt := area.distance + area.angle*float64(query.extent)/2
	if guessed {
		try(area.centre, float32(min(max(doubt, basin/2), basin)), false)
	}
	if doubt > 2*basin {
		poses, cell := correlate(query, reference, area, peaks)
		for _, pose := range poses {
			if !slices.ContainsFunc(fits, func(f fit) bool { return f.near(pose) }) {
				try(settle(query, reference, pose, cell, float32(min(area.distance, maxRange))), cell, true)
			}
		}
	}
	// Along a corridor every peak is as good as the guess, which is then the one to keep.
	if guessed && len(fits) > 1 && fits[0].freedom() > 0 && fits[0].convincing(false) {
		fits = append(fits[:1], slices.DeleteFunc(fits[1:], func(f fit) bool { return f.freedom() > 0 })...)
	}
	slices.SortStableFunc(fits, func(a, b fit) int { return cmp.Compare(b.merit(), a.merit()) })
	return fits
}

func (f *fit) finish() {
	const probes = 2000
	f.refine()
	f.evidence = compare(f.query, f.reference, f.pose, probes)
}

// merit ranks the poses of one pair.
func (f *fit) merit() float64 { return f.walls[agreeing] - 2*f.walls[conflicting] }

// near reports whether a pose is so close to the alignment's that ICP would make them the same.
func (a *alignment) near(pose geom.Pose) bool {
	between := a.pose.Inverse().Mul(pose)
	return between.T.XY().Norm() < float64(a.query.extent)/24 && math.Abs(between.R.Yaw()) < 4*geom.Degree
}

// admits reports whether an alignment has ended in the area, give or take its own error. Both signatures know
// which way is up, to within the drift of LIDAR odometry.
func (s searchArea) admits(a *alignment) bool {
	const slack, maxTilt = 1.5, 12 * geom.Degree
	up := geom.Vec3{Z: 1}
	return a.pose.T.Sub(s.centre.T).Norm() <= slack*s.distance+float64(a.resolution()) &&
		math.Abs(a.pose.R.Mul(s.centre.R.Inverse()).Yaw()) <= slack*s.angle+geom.Degree &&
		a.pose.R.Apply(up).AngleTo(s.centre.R.Apply(up)) <= maxTilt
}
