package vo

import (
	"math"
	"math/bits"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// consistent returns a large set of matches in which every two points are as
// far apart now as they were then. Wrong matches fit no such set, and things
// that move form smaller ones of their own.
func consistent(cam camera.Stereo, matches []match) []match {
	agrees := agreements(cam, matches)
	candidates := newSet(len(matches))
	for i := range matches {
		candidates.add(i)
	}
	var chosen []match
	for {
		// The largest set is too dear to find. Take the candidate that leaves
		// the most others standing.
		best, most := -1, -1
		for i := range matches {
			if candidates.has(i) {
				if n := candidates.shared(agrees[i]); n > most {
					best, most = i, n
				}
			}
		}
		if best < 0 {
			return chosen
		}
		chosen = append(chosen, matches[best])
		candidates.keep(agrees[best])
	}
}

// agreements tests every two matches by eq. 9. No match agrees with itself.
func agreements(cam camera.Stereo, matches []match) []set {
	const sigmas = 3
	then, now, agrees := make([]blurredPoint, len(matches)), make([]blurredPoint, len(matches)), make([]set, len(matches))
	for i, m := range matches {
		then[i], now[i], agrees[i] = blur(cam, m.then), blur(cam, m.now), newSet(len(matches))
		for j := range i {
			before, beforeVariance := then[i].distance(&then[j])
			after, afterVariance := now[i].distance(&now[j])
			if change := after - before; change*change <= sigmas*sigmas*(beforeVariance+afterVariance) {
				agrees[i].add(j)
				agrees[j].add(i)
			}
		}
	}
	return agrees
}

// blurredPoint is a reconstructed point, with its error across and along the
// line of sight.
type blurredPoint struct {
	at     geom.Vec3
	across float64 // a variance
	along  float64 // the variance of the point's relative distance
}

func blur(cam camera.Stereo, s spot) blurredPoint {
	across, along := cornerSigma*cam.Baseline/s.disparity, patchSigma/s.disparity
	return blurredPoint{s.point(cam), across * across / 2, along * along}
}

// distance is eq. 1, with its variance propagated as in eq. 2.
func (p *blurredPoint) distance(q *blurredPoint) (length, variance float64) {
	between := p.at.Sub(q.at)
	squared, a, b := between.Dot(between), between.Dot(p.at), between.Dot(q.at)
	return math.Sqrt(squared), p.across + q.across + (p.along*a*a+q.along*b*b)/squared
}

// closedForm aligns the matches' points by singular value decomposition. The
// error of a depth grows with its square, so near points count for more.
func closedForm(cam camera.Stereo, matches []match) (nowFromThen geom.Pose, ok bool) {
	then, now, weights := make([]geom.Vec3, len(matches)), make([]geom.Vec3, len(matches)), make([]float64, len(matches))
	for i, m := range matches {
		then[i], now[i] = m.then.point(cam), m.now.point(cam)
		weights[i] = 1 / (then[i].Dot(then[i])*then[i].Z*then[i].Z + now[i].Dot(now[i])*now[i].Z*now[i].Z)
	}
	return geom.Align(then, now, weights)
}

// set holds small whole numbers, one to a bit.
type set []uint64

func newSet(size int) set { return make(set, (size+63)/64) }

func (s set) add(i int) { s[i/64] |= 1 << (i % 64) }

func (s set) has(i int) bool { return s[i/64]&(1<<(i%64)) != 0 }

func (s set) keep(other set) {
	for i := range s {
		s[i] &= other[i]
	}
}

func (s set) shared(other set) (n int) {
	for i := range s {
		n += bits.OnesCount64(s[i] & other[i])
	}
	return n
}
