package terrain

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// A LIDAR's beams draw rings on the ground, many cells apart. Each fan of them
// is a profile, from which the cells between the rings are read.

// traceGround gives each cell the profile of its fan, at its own distance.
func (s *sweep) traceGround(l geom.Lattice, out *window[sample]) {
	stride := l.Cell / 2
	length := 1 + int(s.reach/stride)
	s.profiles.reset(geom.Box{Max: geom.Index{X: length + 1, Y: sectors}}, sample{height: nan()})
	for n, fan := range s.sectors {
		s.traceProfile(fan, stride, s.profiles.values[n*(length+1):][:length+1])
	}
	for i := range out.box.Cells() {
		if at := l.Centre(i); s.inRange(at) {
			*out.at(i) = *s.profiles.at(geom.Index{X: int(at.Sub(s.eye.XY()).Norm()/stride + 0.5), Y: s.sectorOf(at)})
		}
	}
}

// traceProfile fills in the heights along a fan, a stride apart. Its rays rise
// one after another, so where two meet the same place, the later is the top.
func (s *sweep) traceProfile(fan []echo, stride float64, profile []sample) {
	const guessError = 0.1 // of a height between rings, for each metre to the nearer
	write := func(from, to float64, height func(run float64) sample) {
		for n := max(0, int(math.Ceil(from/stride))); n < len(profile) && float64(n)*stride <= to; n++ {
			// What clears the robot is no part of the ground beneath it.
			if h := height(float64(n) * stride); !(float64(h.height-profile[n].height) > s.headroom()) {
				profile[n] = h
			}
		}
	}
	var gradient float64
	for n, e := range fan {
		if e.Z > s.ceiling(e.XY()) || e.Z < s.floor() {
			continue
		}
		here, next := s.sampleAt(e.Vec3), fan[min(n+1, len(fan)-1)]
		gap := next.run - e.run
		if s.joins(e, next, gradient) {
			if gap > 2*stride {
				gradient = (next.Z - e.Z) / gap
			}
			write(e.run, next.run, func(run float64) sample {
				between := s.sampleAt(e.Add(next.Sub(e.Vec3).Scale((run - e.run) / gap)))
				between.variance += float32(square(guessError * min(run-e.run, next.run-run)))
				return between
			})
		}
		if onFace := n == 0 || !s.joins(fan[n-1], e, gradient); onFace || gap < stride {
			here.hidden = float32(e.run * s.gapAbove(fan[n:]))
		}
		write(e.run-stride, e.run+stride, func(float64) sample { return here })
	}
}

// joins reports whether two echoes lie on one stretch of ground: level, or
// going on at the gradient before it, and too short to hide a hole that matters.
func (s *sweep) joins(near, far echo, gradient float64) bool {
	b, gap, rise := s.cfg.Body, far.run-near.run, far.Z-near.Z
	bend := min(math.Abs(rise), math.Abs(rise-gradient*gap))
	return gap > 0 && gap <= b.Diameter/2 && s.neighbours(near, far) &&
		bend <= min(b.Limits.Step/2, gap*math.Tan(b.Limits.Slope)+s.cfg.CloudError)
}

// gapAbove returns the angle from the first echo of a fan to the beam above it.
func (s *sweep) gapAbove(fan []echo) float64 {
	const sameBeam = 0.2 * geom.Degree
	for _, e := range fan[1:] {
		if gap := e.climb - fan[0].climb; gap > sameBeam {
			return min(gap, widestBeamGap)
		}
	}
	return widestBeamGap
}
