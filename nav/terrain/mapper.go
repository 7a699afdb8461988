package terrain

import (
	"math"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Mapper builds an elevation map from frames. It is not safe for concurrent use.
type Mapper struct {
	cfg       Config
	current   *Map
	estimates estimateGrid

	odometer       float64   // the distance travelled, by which heights age
	odometerAt     geom.Vec3 // where the odometer last advanced
	frame          uint32    // the number of the newest frame, from 1
	lastStaleFrame uint32    // the pose is known to have drifted since this frame
	baseHeight     float64   // see sensorPose
	started        bool      // the start patch has been laid, or is not wanted
	patch          *startPatch
	// blindRadius is the radius of the sensors' blind spot round the robot, or 0 until the start patch has
	// measured it.
	blindRadius float64
	// previous is the map from before a Restart, kept until a frame has copied the blind spot from it.
	// previousBaseHeight is the base height at that time, or NaN.
	previous           *Map
	previousBaseHeight float64
	track              drivenTrack

	selfMask selfMask
	dust     dustFilter
	// newDrops are the cells that the current frame has confirmed as drops.
	newDrops []geom.Index

	disparity   camera.Disparity
	sweep       sweep
	samples     window[sample]
	faces       window[face]
	drops       window[bool]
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
		cfg:                cfg,
		current:            NewMap(lattice, nil),
		baseHeight:         math.NaN(),
		previousBaseHeight: math.NaN(),
		started:            !cfg.AssumeStart,
		recent:             newAssessor(cfg),
		all:                newAssessor(cfg),
	}, nil
}

// Map returns the map so far.
func (m *Mapper) Map() *Map { return m.current }

// integrate merges one frame, from any kind of sensor, into the map.
func (m *Mapper) integrate(v *sensorPose, r rangeFrame) (seen int) {
	m.frame++
	before := m.odometer
	m.advanceOdometer(v.base)
	m.selfMask.checkVacated(v, r, m.odometer-before)
	m.measure(v, r)
	m.detectDrift()
	m.recent.level, m.all.level = v.level(), v.level()

	d := newDraft(m.current)
	m.editAndReassess(d, m.samples.box, func(i geom.Index) bool {
		if isNaN(m.samples.at(i).height) {
			at := d.lattice.Centre(i)
			cleared := v.inRange(at) && m.clear(d, r, i)
			return v.within(at, dropRangeFactor*v.maxRange+m.cfg.Cell) && m.recordDrop(d, v, r, i) || cleared
		}
		// A robot that faces a wall sees few cells, but its view is not covered. Each counts by the face's area.
		const faceWeight = 4
		seen += max(1, int(faceWeight*float64(m.faces.at(i).area)/square(m.cfg.Cell)))
		return m.update(d, v, r, i)
	})
	m.suspectUnseen(d, v)
	switch {
	case !m.started:
		m.assumeStart(d, v, r)
	case m.previous != nil:
		m.keepBlindSpot(d, v)
	case m.patch != nil && m.patch.leftBy(v.base.XY()):
		m.forgetStart(d)
	}
	if m.blindRadius > 0 {
		m.track.extend(d.Map, v.base.XY(), &m.cfg)
		m.track.prune(d.Map)
		m.track.mark(d, &m.cfg)
	}
	m.current = d.Map
	m.estimateBaseHeight(v.base)
	return seen
}

// measure fills the samples and the drops from a frame.
func (m *Mapper) measure(v *sensorPose, r rangeFrame) {
	l := m.current.lattice
	box := v.box(l)
	m.samples.reset(box, sample{height: nan()})
	m.faces.reset(box, face{top: float32(math.Inf(1))})
	m.drops.reset(box, false)

	r.traceGround(l, &m.samples)
	for i := range box.Cells() {
		if s := m.samples.at(i); !isNaN(s.height) && v.onBody(above(l.Centre(i), float64(s.height))) {
			s.height = nan()
		}
	}
	removeOutliers(&m.samples, float32(m.cfg.Body.Limits.Step))
	for fan := range r.fans() {
		m.gatherFaces(v, fan)
		m.findDrops(v, fan)
	}
	m.raiseFaces(v, r)
}

// update fuses the frame's sample into a cell that the frame shows.
func (m *Mapper) update(d *draft, v *sensorPose, r rangeFrame, i geom.Index) (changed bool) {
	if m.estimates.at(i).dropSurvives() {
		return false
	}
	s, b, cell := *m.samples.at(i), m.estimates.at(i), d.edit(i)
	if cell.Seen() && s.height < b.underside && m.isOverhang(r, d.lattice.Centre(i), cell.Height, b) {
		return false
	}
	if cell.Height > s.height && cell.Height <= s.height+s.hidden && !cell.Assumed && m.stillCounts(*cell, b) {
		s.height, s.underside = cell.Height, min(s.underside, b.underside)
	}
	observations := uint8(0)
	if s.height >= b.underside && float64(s.height-cell.Height) < m.cfg.Body.Limits.Step {
		observations = min(b.observations, math.MaxUint8-1) + 1
	}
	if b.fuse(cell, s, m.odometer, &m.cfg) {
		b.frame, b.underside, b.observations, b.drops = m.frame, s.underside, observations, 0
		b.face = cell.Height - s.underside - float32(m.cfg.Body.Limits.Step) // an underside is known only to within a step
		b.seenNear = b.seenNear || v.within(d.lattice.Centre(i), v.sharpRange)
	}
	return true
}

// clear does visibility clearing for a cell that the frame does not show. It forgets the height once several
// frames have seen through it, or have missed a height that was unconfirmed. Whatever stood there has moved
// away.
func (m *Mapper) clear(d *draft, r rangeFrame, i geom.Index) (cleared bool) {
	const maxMisses = 2
	cell, at := d.At(i), d.lattice.Centre(i)
	if !cell.Seen() {
		return false
	}
	b, step := m.estimates.at(i), m.cfg.Body.Limits.Step
	// The top of something tall may be out of the view by now.
	gone := b.unconfirmed > 0 || r.seesPast(above(at, float64(cell.Height)-step)) ||
		float64(cell.Height-b.underside) > 4*step && r.seesPast(above(at, float64(cell.Height+b.underside)/2))
	if !gone || m.isOverhang(r, at, cell.Height, b) {
		return false
	}
	if b.misses++; b.misses <= maxMisses {
		return false
	}
	d.edit(i).forgetHeight()
	return true
}
