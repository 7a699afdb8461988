package terrain

import "github.com/cairn-nav/cairn/nav/geom"

// Mapper grows a map from frames. It is for one goroutine at a time.
type Mapper struct {
	cfg     Config
	current *Map
	beliefs beliefs

	odometer float64   // the distance travelled, by which heights age
	mark     geom.Vec3 // where the odometer last advanced
	started  bool      // the start patch has been laid, or is not wanted
	patch    *startPatch

	samples     window[sample]
	faces       window[face]
	changed     window[bool]
	recent, all *assessor
}

// NewMapper returns a mapper with an empty map.
func NewMapper(cfg Config) (*Mapper, error) {
	if err := cfg.validate(); err != nil {
		return nil, err
	}
	// The robot starts in the middle of a cell.
	lattice := geom.Lattice{Origin: geom.Vec2{X: -cfg.Cell / 2, Y: -cfg.Cell / 2}, Cell: cfg.Cell}
	return &Mapper{
		cfg:     cfg,
		current: NewMap(lattice, nil),
		beliefs: beliefs{},
		started: !cfg.AssumeStart,
		recent:  newAssessor(cfg),
		all:     newAssessor(cfg),
	}, nil
}

// Map returns the map so far.
func (m *Mapper) Map() *Map { return m.current }

// Add enters a frame's heights and reassesses the cells that they affect. It
// returns the number of cells that the frame showed.
func (m *Mapper) Add(f Frame) (seen int) {
	s, d := newSight(f, m.cfg), newDraft(m.current)
	m.travel(f.WorldFromBody.T)

	m.samples.reset(s.box(d.lattice), sample{height: nan()})
	s.traceLoci(d.lattice, &m.samples)
	dropStrays(&m.samples, float32(m.cfg.Body.Limits.Step))
	s.raiseFaces(d.lattice, &m.samples, &m.faces)

	m.revise(d, m.samples.box, func(i geom.Index) bool {
		sample := *m.samples.at(i)
		if isNaN(sample.height) {
			return m.clear(d, s, i)
		}
		m.beliefs.at(i).merge(d.edit(i), sample, m.odometer, &m.cfg)
		seen++
		return true
	})
	if !m.started {
		m.assumeStart(d, s)
	} else if m.patch != nil && m.patch.leftBy(f.WorldFromBody.T.XY()) {
		m.forgetStart(d)
	}
	m.current = d.Map
	return seen
}

// clear is for a cell that a frame does not show. It forgets the height once
// several frames have looked straight through it, or have missed one that had
// not settled: whatever stood there has moved on.
func (m *Mapper) clear(d *draft, s *sight, i geom.Index) (cleared bool) {
	const mostDoubts = 2
	cell, at := d.At(i), d.lattice.Centre(i)
	if !cell.Seen() || !s.inRange(at) {
		return false
	}
	b := m.beliefs.at(i)
	if b.unsettled == 0 && !s.seesPast(geom.Vec3{X: at.X, Y: at.Y, Z: float64(cell.Height) - m.cfg.Body.Limits.Step}) {
		return false
	}
	if b.doubts++; b.doubts <= mostDoubts {
		return false
	}
	d.edit(i).forgetHeight()
	return true
}

// travel advances the odometer in strides, so that jitter at rest ages nothing.
func (m *Mapper) travel(to geom.Vec3) {
	if stride := to.Sub(m.mark).Norm(); stride >= m.cfg.Cell {
		m.odometer, m.mark = m.odometer+stride, to
	}
}

func (m *Mapper) assumeStart(d *draft, s *sight) {
	patch, ok := findStartPatch(s, d.lattice, &m.samples)
	if !ok {
		return
	}
	m.started, m.patch = true, patch
	m.revise(d, patch.box(d.lattice), func(i geom.Index) bool {
		height, ok := patch.covers(s, d.lattice.Centre(i))
		if !ok || d.At(i).Seen() {
			return false
		}
		cell := d.edit(i)
		cell.Height, cell.Assumed = float32(height), true
		return true
	})
}

func (m *Mapper) forgetStart(d *draft) {
	m.revise(d, m.patch.box(d.lattice), func(i geom.Index) bool {
		if !d.At(i).Assumed {
			return false
		}
		d.edit(i).forgetHeight()
		return true
	})
	m.patch = nil
}
