package terrain

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// This file detects drops (negative obstacles). The foot of a drop is hidden by its rim, so no height shows it.
// But a ray that skims the rim and ends far below has passed through air where the ground would be. Unseen
// ground alone is never a drop.

const (
	// dropRangeFactor is the range for drops, as a multiple of the mapping range. The mapping range is limited
	// by the error in a ray's length, which does not change the line that the ray follows.
	dropRangeFactor = 1.5
	// A drop is confirmed by dropFrames frames, at most maxDropFrameGap frames apart.
	dropFrames, maxDropFrameGap = 2, 24
	// maxDropFrames clamps the count of those frames, as an occupancy grid's evidence is clamped, so that a pit
	// that has been filled in opens again.
	maxDropFrames = 10
)

// findDrops follows a fan outwards over the ground, and marks the cells over
// which a ray dips into a drop.
func (m *Mapper) findDrops(v *sensorPose, fan []rayReturn) {
	if len(fan) == 0 {
		return
	}
	w := groundTrace{cfg: &m.cfg, maxGradient: math.Tan(m.cfg.Body.Limits.Slope), lastGround: fan[0]}
	if !math.IsNaN(v.baseHeight) {
		w.lastGround = rayReturn{Vec3: above(v.origin.XY(), v.base.Z-v.baseHeight)}
	}
	// Stereo matching blurs an edge, so the true rim may be a few rays earlier.
	rims := [...]rayReturn{w.lastGround, w.lastGround, w.lastGround}
	for n, e := range fan[:len(fan)-1] {
		for _, rim := range rims {
			if w.entersDrop(v, rim, fan[n:]) && w.entersDrop(v, m.groundBeside(v, rim), fan[n:]) {
				m.markDrop(v, rim, e)
				break
			}
		}
		w.advance(e)
		rims[n%len(rims)] = w.lastGround
	}
}

// groundBeside lowers a rim to the height of the ground next to it. A fan that grazes the side of a boulder or a
// door's jamb rises gently, so the ground behind would otherwise look like a drop. Near the robot, that ground is
// out of view and the map stands in for it, but only down to the robot's own level.
func (m *Mapper) groundBeside(v *sensorPose, rim rayReturn) rayReturn {
	l := m.current.lattice
	for i := range geom.BoxAt(l.IndexOf(rim.XY())).Grow(m.recent.stepReach).Intersect(m.samples.box).Cells() {
		z := float64(m.samples.at(i).height)
		if math.IsNaN(z) {
			z = max(float64(m.current.At(i).Height), v.base.Z-v.baseHeight)
		}
		if z < rim.Z && l.Centre(i).Sub(v.origin.XY()).Norm() <= rim.rangeXY {
			rim.Z = z
		}
	}
	return rim
}

// groundTrace follows a fan outwards, and keeps the furthest return that the robot could drive to. Drops are
// measured from that return, so the far side of a stone is not a drop.
type groundTrace struct {
	cfg         *Config
	maxGradient float64 // the gradient of the slope limit
	lastGround  rayReturn
	climbed     bool // the fan has met an obstacle since lastGround
}

func (w *groundTrace) advance(e rayReturn) {
	rise, run, step := e.Z-w.lastGround.Z, e.rangeXY-w.lastGround.rangeXY, w.cfg.Body.Limits.Step
	switch {
	case rise > step+w.maxGradient*max(0, run):
		w.climbed = true
	case rise > w.maxGradient*run:
	case !w.climbed || rise < step || run > 2*w.cfg.Body.Diameter:
		w.lastGround, w.climbed = e, false
	}
}

// entersDrop reports whether the rest of a fan begins in a drop. It needs two rays, since one alone may be a
// false match.
func (w *groundTrace) entersDrop(v *sensorPose, rim rayReturn, rest []rayReturn) bool {
	return rim.rangeXY <= dropRangeFactor*v.maxRange && w.endsBelow(v, rim, rest[0]) && w.endsBelow(v, rim, rest[1]) &&
		(w.isCliff(rim, rest[0]) || rest[0].rangeXY <= dropRangeFactor*v.maxRange && w.isPit(rim, rest))
}

// endsBelow reports whether a ray ends beyond a rim and more than the step limit below it, allowing for range
// error.
func (w *groundTrace) endsBelow(v *sensorPose, rim, e rayReturn) bool {
	heightError := min(0.5, 2*e.relativeError) * math.Abs(v.origin.Z-e.Z)
	return rim.Z-e.Z > w.cfg.Body.Limits.Step+heightError && e.rangeXY > rim.rangeXY
}

// isCliff reports whether the descent from the rim to a return is steeper than the robot can drive. Beyond the
// crest of a drivable hill, it is not.
func (w *groundTrace) isCliff(rim, e rayReturn) bool {
	return rim.Z-e.Z > w.maxGradient*(e.rangeXY-rim.rangeXY)
}

// isPit handles rays that are too shallow to prove a cliff. It reports whether they climb a steep far wall,
// back to ground about level with the rim. That rules out three false cases: a dip, whose far side is not
// steep; a boulder in a hollow, with no level ground behind it; and the false wall that stereo blur makes
// behind a crest, which ends far below the crest.
func (w *groundTrace) isPit(rim rayReturn, rest []rayReturn) bool {
	const rolling, levelWithin = 0.1, 0.15 // gradients
	b, bottom, wall := w.cfg.Body, rest[0], false
	// Across a long unseen stretch, the ground may just slope gently away.
	if gap := bottom.rangeXY - rim.rangeXY; (rim.rangeXY == 0 || gap > 2*b.Diameter) && rim.Z-bottom.Z <= b.Limits.Step+rolling*gap {
		return false
	}
	for _, e := range rest[1:] {
		rise, run := e.Z-bottom.Z, e.rangeXY-bottom.rangeXY
		wall = wall || rise > max(b.Limits.Step, w.maxGradient*(run+2*e.relativeError*e.rangeXY))
		if run > b.Diameter {
			return wall && run < 2*b.Diameter && rise > (rim.Z-bottom.Z)/2 && math.Abs(e.Z-rim.Z) <= b.Limits.Step+levelWithin*(e.rangeXY-rim.rangeXY)
		}
	}
	return false
}

// markDrop marks the cells under a ray, from where it sinks below the rim, for at most one robot diameter. That
// is enough to block the way, and makes no claim about the ground beyond.
func (m *Mapper) markDrop(v *sensorPose, rim, e rayReturn) {
	from := rim.rangeXY
	if v.origin.Z > rim.Z {
		from = max(from, e.rangeXY*(v.origin.Z-rim.Z)/(v.origin.Z-e.Z))
	}
	bearing, to := e.XY().Sub(v.origin.XY()).Angle(), min(e.rangeXY, from+m.cfg.Body.Diameter, dropRangeFactor*v.maxRange)
	lines := 1 + int(to*v.fanAngle/m.cfg.Cell)
	for line := range lines {
		along := geom.Heading(bearing + v.fanAngle*((float64(line)+0.5)/float64(lines)-0.5))
		for run := from; run < to; run += m.cfg.Cell / 2 {
			*m.drops.at(m.current.lattice.IndexOf(v.origin.XY().Add(along.Scale(run)))) = true
		}
	}
}

// showsDrop reports whether the frame shows a drop at a cell. The streak that
// one bad fan leaves is too thin to count.
func (m *Mapper) showsDrop(i geom.Index) bool {
	const minMarked = 5 // of nine
	if !*m.drops.at(i) {
		return false
	}
	marked := 0
	for near := range geom.BoxAt(i).Grow(1).Cells() {
		if *m.drops.at(near) {
			marked++
		}
	}
	return marked >= minMarked
}

// recordDrop updates the drop count of a cell for which the frame has no height. It reports whether the cell
// has just become a drop, or has begun or ceased to be suspect. It stays a drop until its ground is seen.
func (m *Mapper) recordDrop(d *draft, v *sensorPose, r rangeFrame, i geom.Index) bool {
	if !m.showsDrop(i) {
		// A LIDAR shows a far pit only when a ring happens to fall on its wall. So only a camera that has the
		// cell in view resets the count.
		if b := m.estimates.find(i); b != nil && b.drops > 0 && !b.isDrop() && v.fanAngle == 0 && r.inView(above(d.lattice.Centre(i), v.base.Z)) {
			b.drops = 0
			return !b.suspect
		}
		return false
	}
	b := m.estimates.at(i)
	if b.isDrop() {
		b.drops = min(b.drops+1, maxDropFrames)
		return false
	}
	if cell := d.At(i); cell.Seen() && !cell.Assumed {
		return false
	}
	if m.frame-b.dropFrame > maxDropFrameGap {
		b.drops = 0
	}
	b.dropFrame = m.frame
	if b.drops++; b.isDrop() {
		d.edit(i).forgetHeight()
		m.newDrops = append(m.newDrops, i)
	}
	return true
}

// dropSurvives counts one sight of ground against a drop, and reports whether the drop still stands. In a
// blurred image a stereo matcher may bridge a pit with level ground, which must not undo what many frames have
// shown.
func (b *cellEstimate) dropSurvives() bool {
	if b.drops <= dropFrames {
		return false
	}
	b.drops--
	return true
}

// suspectUnseen marks the unseen cells near the frame's new drops as suspect. Shallow rays prove only the
// middle of a pit, and the rest may never come into view. The robot may overhang other unseen cells, but not
// suspect ones.
func (m *Mapper) suspectUnseen(d *draft, v *sensorPose) {
	if len(m.newDrops) == 0 {
		return
	}
	reach := int(2 * m.cfg.radius())
	var box geom.Box
	for _, i := range m.newDrops {
		box = box.Union(geom.BoxAt(i).Grow(reach))
	}
	var near window[bool]
	near.reset(box, false)
	for _, i := range m.newDrops {
		*near.at(i) = true
	}
	dilate(&near, reach)
	m.newDrops = m.newDrops[:0]
	m.editAndReassess(d, box, func(i geom.Index) bool {
		if !*near.at(i) || d.At(i).Seen() || v.onBody(above(d.lattice.Centre(i), v.base.Z)) || m.estimates.at(i).suspect {
			return false
		}
		m.estimates.at(i).suspect = true
		return true
	})
}
