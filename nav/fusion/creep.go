package fusion

import (
	"gonum.org/v1/gonum/floats"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Both of these are Schmidt's update: a part of the state is allowed for, but
// neither moved nor made surer.

// absorbCreep is absorb for the creep alone.
func (s *state) absorbCreep(misfit float64) {
	weight := 1 / max(misfit, 1)
	if !(weight > 0) {
		return
	}
	t, size := &s.term, s.cov.size
	var e [creepSize]float64
	for i := range e {
		row := int(creep) + i
		for k, z := range t.z {
			e[i] += weight * z * t.w[k][row]
			floats.AddScaled(s.cov.row(row), -weight*t.w[k][row], t.w[k][:size])
		}
	}
	s.cov.mirror(creep)
	s.cov.mirror(creep + 3)
	s.correctCreep(e[:])
}

// absorbButCreep is absorb for all else.
func (s *state) absorbButCreep(misfit float64) {
	var kept geom.Mat6
	for i := range kept {
		copy(kept[i][:], s.cov.row(int(creep) + i)[creep:])
	}
	lasting := s.footing.creep
	s.absorb(misfit)
	s.footing.creep = lasting
	for i := range kept {
		copy(s.cov.row(int(creep) + i)[creep:], kept[i][:])
	}
}

func (s *state) correctCreep(e []float64) {
	for i, lasting := range s.footing.creep {
		s.footing.creep[i] = lasting.Add(geom.Vec3{X: e[3*i], Y: e[3*i+1], Z: e[3*i+2]})
	}
}
