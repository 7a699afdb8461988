package terrain

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// sectors is how many azimuth bins a cloud is sorted into, each of which gives one vertical fan. A bin must
	// be wide enough to hold a return of every beam, on a LIDAR that fires once a degree.
	sectors     = 240
	sectorAngle = 2 * math.Pi / sectors
	// maxBeamGap is the largest vertical angle between the returns of adjacent beams.
	maxBeamGap = 4 * geom.Degree
)

// Cloud is one sweep of a LIDAR and where it was taken. Its points are in the
// sensor's frame, in any order, and must have been de-skewed to that one pose.
type Cloud struct {
	Points         []geom.Vec3
	WorldFromBody  geom.Pose
	BodyFromSensor geom.Pose
	// TiltError is as in Frame.
	TiltError float64
	// Time lets the dust filter tell how long returns have persisted. If it is zero, clouds are assumed to
	// arrive at 10 Hz.
	Time sensor.Time
	Unit int // which of the robot's LIDARs took it
}

// AddCloud is Add for a LIDAR.
func (m *Mapper) AddCloud(c Cloud) (seen int) {
	pose := c.WorldFromBody.Mul(c.BodyFromSensor)
	v := m.newSensorPose(c.WorldFromBody, pose.T, m.cfg.CloudRange)
	v.fanAngle, v.tiltError = sectorAngle, c.TiltError
	// Of a wall's many noisy returns, the nearest raises a cell, so the true face lies about a cell behind the
	// outermost one. A disc, whose margin has nothing else to spare, takes back part of that.
	if m.cfg.Body.Footprint.IsZero() {
		const thickening = 0.4 // cells
		m.recent.thickening, m.all.thickening = thickening, thickening
	}
	m.sweep.load(v, pose.R, c.Points)
	m.dust.apply(&m.sweep, c.Time)
	m.sweep.finish()
	if !m.sweep.fullRangeDue(c.Unit, m.odometer) {
		v.maxRange = min(v.maxRange, max(v.maxRange/2, 2*m.sweep.blindRadius()))
	}
	return m.integrate(v, &m.sweep)
}

// fullRangeDue reports whether this sweep is to be mapped out to the full range. Three quarters of the work
// lies beyond half range, where updates are not urgent. Each LIDAR has its own schedule.
func (s *sweep) fullRangeDue(unit int, odometer float64) bool {
	const firstSweeps, maxSweeps = 3, 8
	if s.schedules == nil {
		s.schedules = map[int]schedule{}
	}
	t := s.schedules[unit]
	due := t.sweeps < firstSweeps || t.sweeps-t.full >= maxSweeps || odometer-t.odometer >= s.cfg.Body.Diameter/2
	if due {
		t.full, t.odometer = t.sweeps, odometer
	}
	t.sweeps++
	s.schedules[unit] = t
	return due
}

// blindRadius returns the median horizontal range of the lowest beam.
func (s *sweep) blindRadius() float64 {
	runs := make([]float64, 0, sectors)
	for _, fan := range s.sectors {
		if len(fan) > 0 {
			runs = append(runs, fan[0].rangeXY)
		}
	}
	if slices.Sort(runs); len(runs) == 0 {
		return 0
	}
	return runs[len(runs)/2]
}

// sweep is the rangeFrame for a LIDAR cloud.
type sweep struct {
	*sensorPose
	axis            geom.Vec3 // the sensor's z axis, in the world
	lowest, highest float64   // the sines of the lowest and highest elevation, in the sensor's frame
	sectors         [sectors][]rayReturn
	profiles        window[sample] // a row for each sector

	schedules map[int]schedule // by unit
}

// schedule counts one LIDAR's sweeps, and tells when the last was mapped in full.
type schedule struct {
	sweeps, full int
	odometer     float64
}

func (s *sweep) load(v *sensorPose, worldFromSensor geom.Quat, points []geom.Vec3) {
	rotation := worldFromSensor.Matrix()
	s.sensorPose, s.axis, s.lowest, s.highest = v, rotation.Apply(geom.Vec3{Z: 1}), 1, -1
	for n := range s.sectors {
		s.sectors[n] = s.sectors[n][:0]
	}
	for _, p := range points {
		ray, length := rotation.Apply(p), p.Norm()
		e := rayReturn{Vec3: v.origin.Add(ray), rangeXY: ray.XY().Norm(), relativeError: v.cfg.CloudError / length}
		if !(e.rangeXY > 0) || math.IsInf(length, 0) || v.inOutline(e.Vec3) {
			continue
		}
		e.gradient = ray.Z / e.rangeXY
		s.lowest, s.highest = min(s.lowest, p.Z/length), max(s.highest, p.Z/length)
		sector := &s.sectors[s.sectorOf(e.XY())]
		*sector = append(*sector, e)
	}
	for _, fan := range s.sectors {
		slices.SortFunc(fan, func(a, b rayReturn) int { return cmp.Compare(a.gradient, b.gradient) })
	}
}

// finish removes the robot's own returns, smooths vertical faces, and computes the area of each return.
func (s *sweep) finish() {
	for sector, fan := range s.sectors {
		fan = s.filterSelf(fan)
		s.sectors[sector] = fan
		s.smoothFaces(fan)
		for n := range fan {
			below, above := fan[max(0, n-1)], fan[min(n+1, len(fan)-1)]
			fan[n].area = square(fan[n].rangeXY) * sectorAngle * min(maxBeamGap, (above.gradient-below.gradient)/2)
		}
	}
}

// smoothFaces averages the ranges along each vertical face. Otherwise the nearest of many noisy returns would
// thicken a wall, and close a door that the robot fits through.
func (s *sweep) smoothFaces(fan []rayReturn) {
	const neighbours = 9
	for n := range fan {
		e, sum, count := &fan[n], 0.0, 0.0
		for k := max(0, n-neighbours); k < min(n+neighbours+1, len(fan)); k++ {
			if gap := math.Abs(fan[k].rangeXY - e.rangeXY); gap <= 3*s.cfg.CloudError && gap < math.Abs(fan[k].Z-e.Z) {
				sum, count = sum+fan[k].rangeXY, count+1
			}
		}
		if count >= neighbours/3 {
			run := (sum + e.rangeXY) / (count + 1)
			e.Vec3, e.rangeXY = above(s.origin.XY().Add(e.XY().Sub(s.origin.XY()).Scale(run/e.rangeXY)), e.Z), run
		}
	}
}

func (s *sweep) sectorOf(at geom.Vec2) int {
	return int((at.Sub(s.origin.XY()).Angle()+2*math.Pi)/sectorAngle) % sectors
}

// adjacentBeams reports whether no beam lies between two returns.
func (s *sweep) adjacentBeams(lower, upper rayReturn) bool {
	return upper.gradient-lower.gradient <= maxBeamGap*(1+upper.gradient*lower.gradient) // the tangent of the angle between
}

func (s *sweep) fans() iter.Seq[[]rayReturn] { return slices.Values(s.sectors[:]) }

func (s *sweep) sampleAt(p geom.Vec3) sample {
	return s.sampleAlong(p, s.cfg.CloudError/p.Sub(s.origin).Norm())
}

func (s *sweep) inView(p geom.Vec3) bool {
	sine := p.Sub(s.origin).Unit().Dot(s.axis)
	return s.lowest <= sine && sine <= s.highest && len(s.sectors[s.sectorOf(p.XY())]) > 0
}

// seesPast reports whether the beams just below and above a point both pass beyond it.
func (s *sweep) seesPast(p geom.Vec3) bool {
	fan, at := s.sectors[s.sectorOf(p.XY())], rayReturn{Vec3: p, rangeXY: p.Sub(s.origin).XY().Norm()}
	at.gradient = (p.Z - s.origin.Z) / at.rangeXY
	n := firstAbove(fan, at.gradient)
	if n == 0 || !s.adjacentBeams(fan[n-1], at) {
		return false
	}
	behind := at.rangeXY + 2*s.cfg.Cell + 3*s.cfg.CloudError
	// The upper beam may have met nothing at all.
	return fan[n-1].rangeXY > behind && (n == len(fan) || fan[n].rangeXY > behind || !s.adjacentBeams(at, fan[n]))
}
