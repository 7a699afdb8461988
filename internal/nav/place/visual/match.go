package visual

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/place"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	// Unrelated descriptors differ in about 96 bits. A pair must be nearer than putativeDistance by its
	// descriptors alone, or nearer than guidedDistance once the pose has picked it out.
	putativeDistance, guidedDistance = 62, 66
	// minConsensus is the number of putative pairs that make a hypothesis worth refining.
	minConsensus = 6
	minInliers   = 20
	minScore     = 0.1
)

// Match finds the pose of the query's body in the reference's body frame. It fails unless the two signatures show
// the same place. A guess, which may be nil, narrows the search, and a pose outside its bounds is refused. The guess
// does not otherwise affect the pose.
func Match(query, reference *Signature, guess *place.Guess) (place.Match, bool) {
	if query == nil || reference == nil || len(query.features) == 0 || len(reference.features) == 0 {
		return place.Match{}, false
	}
	q, r := newScene(query), newScene(reference)
	f, ok := search(q, r, guess)
	if ok {
		f, ok = refine(q, r, guidedPairs(q, r, f.referenceFromQuery), f.referenceFromQuery, 3)
	}
	if !ok || !f.convincing(q) {
		return place.Match{}, false
	}
	m := place.Match{ReferenceFromQuery: betweenBodies(q, r, f.referenceFromQuery), Score: score(q, r, &f)}
	if m.Covariance, ok = f.bodyCovariance(q, r, m.ReferenceFromQuery); !ok || m.Score < minScore || !within(guess, m.ReferenceFromQuery, r.up) {
		return place.Match{}, false
	}
	return m, true
}

// convincing reports whether a fit has enough inliers, and whether they pin the pose down. A few blobs on one
// distant wall may be rightly matched, and yet leave the camera free to swing about them.
func (f *fit) convincing(query *scene) bool {
	const (
		// A fit that contradicts gravity needs more evidence. It is not refused, since the robot may have no IMU.
		suspectTilt = 5 * geom.Degree
		// maxShiftSigma is a share of the typical range of what the query sees.
		maxShiftSigma, maxTurnSigma = 0.02, 0.6 * geom.Degree
	)
	needed := minInliers
	if f.referenceFromQuery.R.Apply(geom.Vec3{Z: 1}).Z < math.Cos(suspectTilt) {
		needed *= 2
	}
	if len(f.inliers) < needed {
		return false
	}
	shift, turn := f.deviations()
	return shift < maxShiftSigma*query.typicalRange() && turn < maxTurnSigma
}

// betweenBodies converts a pose between two level frames.
func betweenBodies(q, r *scene, pose geom.Pose) geom.Pose {
	return r.bodyFromLevel().Mul(pose).Mul(q.bodyFromLevel().Inverse())
}

// within reports whether a pose is inside a guess's bounds.
func within(guess *place.Guess, pose geom.Pose, up geom.Vec3) bool {
	if guess == nil {
		return true
	}
	turn := pose.R.Mul(guess.ReferenceFromQuery.R.Inverse()).Log().Dot(up)
	return pose.T.Sub(guess.ReferenceFromQuery.T).Norm() <= guess.Distance && math.Abs(turn) <= guess.Angle
}

// search finds a first pose from the descriptors.
func search(q, r *scene, guess *place.Guess) (fit, bool) {
	const trials, widening = 300, 200
	admit := func(int, int) bool { return true }
	if guess != nil {
		admit = near(q, r, guess)
	}
	pairs := correspond(q, r, putativeDistance, admit)
	h, support := consensus(pairs, trials)
	if support < minConsensus {
		return fit{}, false
	}
	var agreed []pair
	for _, p := range pairs {
		if h.explains(&p) {
			agreed = append(agreed, p)
		}
	}
	f, ok := refine(q, r, agreed, h.pose(), widening)
	return f, ok && len(f.inliers) >= minConsensus
}

// near returns a test of whether two landmarks could be the same under a guess.
func near(q, r *scene, guess *place.Guess) func(i, j int) bool {
	pose := r.bodyFromLevel().Inverse().Mul(guess.ReferenceFromQuery).Mul(q.bodyFromLevel())
	points, radii := make([]geom.Vec3, len(q.landmarks)), make([]float64, len(q.landmarks))
	for i, l := range q.landmarks {
		lever := l.point.Norm() + q.bodyFromCamera.T.Norm()
		points[i], radii[i] = pose.Apply(l.point), guess.Distance+lever*(guess.Angle+tiltTolerance)+4*l.depthSigma
	}
	return func(i, j int) bool { return points[i].Sub(r.landmarks[j].point).Norm() < radii[i] }
}

// guidedPairs matches again, among the landmarks that a pose brings together.
func guidedPairs(q, r *scene, pose geom.Pose) []pair {
	const radius = 3 // pixels of a landmark's layer
	points, yaw := make([]geom.Vec3, len(q.landmarks)), yawOf(pose.R.Matrix())
	for i, l := range q.landmarks {
		points[i] = pose.Apply(l.point)
	}
	return correspond(q, r, guidedDistance, func(i, j int) bool {
		p := pair{query: &q.landmarks[i], reference: &r.landmarks[j]}
		e, at := points[i].Sub(p.reference.point), p.reference.point
		along := e.Dot(at) * e.Dot(at) / at.Dot(at)
		lateral, depth := radius*p.query.size+p.query.depthSigma*pose.T.Norm()/at.Norm(), 3*p.depthSigma()
		return (e.Dot(e)-along)/(lateral*lateral)+along/(lateral*lateral+depth*depth) < 1 && p.turnsBy(yaw)
	})
}

// score returns the inliers' share of the landmarks that both scenes should show.
func score(q, r *scene, f *fit) float64 {
	// caution counts as so many landmarks that were missed, so that a sliver of overlap cannot score highly.
	const caution = 30
	shared := func(from, to *scene, pose geom.Pose) (count float64) {
		for i := range from.landmarks {
			if l := &from.landmarks[i]; to.shows(l, pose.Apply(l.point), pose.T) {
				count++
			}
		}
		return count
	}
	inliers := float64(len(f.inliers))
	expected := math.Sqrt(shared(q, r, f.referenceFromQuery) * shared(r, q, f.referenceFromQuery.Inverse()))
	return inliers / (max(expected, inliers) + caution)
}
