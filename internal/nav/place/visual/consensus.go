package visual

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// tiltTolerance is how far a hypothesis may be tilted from the truth.
const tiltTolerance = 3 * geom.Degree

// hypothesis takes the query's level frame to the reference's.
type hypothesis struct {
	rotation geom.Mat3
	shift    geom.Vec3
	yaw      float64
}

// newHypothesis returns the motion with a given rotation that makes a pair coincide.
func newHypothesis(rotation geom.Mat3, p *pair) hypothesis {
	return hypothesis{rotation, p.reference.point.Sub(rotation.Apply(p.query.point)), yawOf(rotation)}
}

func yawOf(m geom.Mat3) float64 { return math.Atan2(m[1][0]-m[0][1], m[0][0]+m[1][1]) }

func (h *hypothesis) pose() geom.Pose { return geom.Pose{R: geom.FromMatrix(h.rotation), T: h.shift} }

// turnsBy reports whether the orientations of a pair's patches agree with a turn. Upright patches have none.
func (p *pair) turnsBy(yaw float64) bool {
	const tolerance = 20 // in angle units
	off := int8(p.reference.angle - p.query.angle - uint8(int(yaw/angleUnit)))
	return !p.query.ground || off > -tolerance && off < tolerance
}

func (p *pair) depthSigma() float64 { return p.query.depthSigma + p.reference.depthSigma }

// edge joins two pairs, in each scene.
type edge struct {
	query, reference geom.Vec3
	slack            float64 // by how much its two lengths may differ
}

// join returns the edge between two pairs. It fails if they cannot both be right, or are too close together to
// give a direction.
func join(a, b *pair) (edge, bool) {
	e := edge{b.query.point.Sub(a.query.point), b.reference.point.Sub(a.reference.point), a.depthSigma() + b.depthSigma() + a.query.size + b.query.size}
	length := e.query.Norm()
	return e, length > 2*e.slack && math.Abs(length-e.reference.Norm()) < e.slack
}

// turn returns the rotation about the vertical that aligns an edge, if there is one.
func (e *edge) turn() (geom.Mat3, bool) {
	q, r := e.query, e.reference
	heading := geom.Vec2{X: q.X*r.X + q.Y*r.Y, Y: q.X*r.Y - q.Y*r.X}
	heading = heading.Scale(1 / heading.Norm())
	length := min(q.XY().Norm(), r.XY().Norm())
	return geom.Mat3{{heading.X, -heading.Y, 0}, {heading.Y, heading.X, 0}, {0, 0, 1}},
		length > 2*e.slack && math.Abs(q.Z-r.Z) < e.slack+tiltTolerance*length
}

// triad returns the rotation that aligns the edge from a to b, and the first of some other pairs that makes a
// rigid triangle with it (the TRIAD method; Black, 1964).
func (e *edge) triad(a, b *pair, others []pair) (geom.Mat3, bool) {
	axes := func(along, across geom.Vec3) geom.Mat3 {
		x, z := along.Unit(), along.Cross(across).Unit()
		return geom.Columns(x, z.Cross(x), z)
	}
	for i := range others {
		side, ok := join(a, &others[i])
		if !ok || e.query.Cross(side.query).Norm() < 2*side.slack*e.query.Norm() {
			continue
		}
		if _, ok := join(b, &others[i]); ok {
			return axes(e.reference, side.reference).Mul(axes(e.query, side.query).Transpose()), true
		}
	}
	return geom.Mat3{}, false
}

// explains reports whether a pair agrees with the hypothesis. The tolerance is greater along the line of sight.
func (h *hypothesis) explains(p *pair) bool {
	if !p.turnsBy(h.yaw) {
		return false
	}
	r := p.reference.point
	e := h.rotation.Apply(p.query.point).Add(h.shift).Sub(r)
	rangeSquared, depth := r.Dot(r), 2*p.depthSigma()
	along := e.Dot(r) * e.Dot(r) / rangeSquared
	lateral := tiltTolerance*tiltTolerance*rangeSquared + 4*p.query.size*p.query.size
	return (e.Dot(e)-along)/lateral+along/(lateral+depth*depth) < 1
}

// consensus returns the hypothesis that most pairs agree with, and their number. It is RANSAC, with samples taken
// in order from the best pairs down, as in PROSAC (Chum and Matas, 2005). Two pairs suffice where the verticals
// agree. A robot with no IMU does not know the vertical, so a third pair is tried as well.
func consensus(pairs []pair, trials int) (best hypothesis, support int) {
	const maxSampled, maxThirds = 100, 20
	// The search ends once so many samples can be expected to have had inliers only. One is not enough, since
	// noise spoils the hypotheses of most.
	const cleanSamples = 8
	tried := 0
	try := func(rotation geom.Mat3, a, b *pair) {
		if a.depthSigma() > b.depthSigma() {
			a, b = b, a
		}
		h := newHypothesis(rotation, a)
		if !a.turnsBy(h.yaw) || !b.turnsBy(h.yaw) {
			return
		}
		count := 0
		for k := range pairs {
			if h.explains(&pairs[k]) {
				count++
			}
		}
		if tried++; count > support {
			best, support = h, count
		}
	}
	for j := 1; j < min(len(pairs), maxSampled); j++ {
		for i := range j {
			a, b := &pairs[i], &pairs[j]
			e, ok := join(a, b)
			if !ok {
				continue
			}
			if rotation, ok := e.turn(); ok {
				try(rotation, a, b)
			}
			if rotation, ok := e.triad(a, b, pairs[:min(i, maxThirds)]); ok {
				try(rotation, a, b)
			}
			if share := float64(support) / float64(len(pairs)); tried >= trials || float64(tried)*share*share > cleanSamples {
				return best, support
			}
		}
	}
	return best, support
}
