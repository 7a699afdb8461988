package site

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// Config sets up a Mapper.
type Config struct {
	Sensor   Sensor
	Diameter float64 // the robot's, from which the keyframes' spacing follows
	Cell     float64 // of a new site's map
	Range    float64 // how far from the robot the live map reaches
	Level    bool    // an IMU keeps the world frame level
	// Articulated says that the camera is on a head that turns.
	Articulated bool
}

// Observation is one frame of the sensor that recognises places.
type Observation struct {
	Time                          sensor.Time
	WorldFromBody, BodyFromSensor geom.Pose
	// Unmeasured says that the pose rests on no recent odometry.
	Unmeasured bool
	Map        *terrain.Map  // the live map, in the world frame
	Earth      gnss.Solution // zero without a receiver

	Points []geom.Vec3 // a LIDAR's, in its own frame

	Camera    camera.Stereo
	Image     *image.Gray
	Disparity *camera.Disparity
}

// Mapper localises the robot in a site, and extends the site as the robot drives. It is not safe for concurrent use.
type Mapper struct {
	cfg        Config
	spacing    spacing
	recogniser recogniser
	site       *Site // its own copy
	solution   Solution
	changed    bool // the site differs from the solution's

	odometer odometer
	rested   bool         // the submaps have been flushed since the last signature
	last     *Observation // the last that a signature was taken of
	// anchors ties this run's trajectory to the graph, oldest first. The last one places the robot.
	anchors []anchor
	// seenAt is the odometer's reading when this run added each of its keyframes.
	seenAt map[int]float64

	surveys int // how many precise ones this run has made

	tracking tracking
	search   search
	submaps  submapper
	mosaics  map[int]*mosaic // by level
	crossing *crossing
}

// anchor is where a keyframe lay in the world frame, when the robot made it or recognised it.
type anchor struct {
	time              sensor.Time
	keyframe          int
	worldFromKeyframe geom.Pose
	covariance        geom.Mat6 // of the match; zero for a keyframe that was just made
	recognised        bool
	odometer          odometer // then
}

// NewMapper returns a mapper that searches for the robot in a site. With a nil site it begins a
// new one, whose frame is this run's world frame.
func NewMapper(cfg Config, s *Site) (*Mapper, error) {
	switch {
	case !(min(cfg.Diameter, cfg.Cell, cfg.Range) > 0):
		return nil, errors.New("a site needs a robot's diameter, a cell size and a range that are above zero")
	case s == nil:
		s = &Site{sensor: cfg.Sensor, cell: cfg.Cell}
	case s.sensor != cfg.Sensor:
		return nil, fmt.Errorf("the site was mapped by %s, and cannot be recognised by %s", s.sensor, cfg.Sensor)
	}
	r, spacing := newRecogniser(cfg)
	return newMapper(cfg, s, r, spacing), nil
}

func newMapper(cfg Config, s *Site, r recogniser, spacing spacing) *Mapper {
	m := &Mapper{cfg: cfg, spacing: spacing, recogniser: r, site: s.clone(), seenAt: map[int]float64{}, mosaics: map[int]*mosaic{}}
	m.submaps = submapper{spacing: 2 * cfg.Diameter, radius: min(cfg.Range+cfg.Diameter, maxSubmapRadius*s.cell)}
	for id, k := range s.keyframes {
		m.recogniser.add(id, k.signature)
	}
	m.solution = Solution{Site: s, Stations: s.stations(), maps: m.composeMaps(), Status: Searching}
	m.publish()
	return m
}

// Solution returns how things stand after the last observation.
func (m *Mapper) Solution() Solution { return m.solution }

// Add takes the next observation. Most cost next to nothing: only one that is due as a keyframe,
// or as a query of a robot that is searching, is described and matched.
func (m *Mapper) Add(ctx context.Context, o Observation) {
	m.odometer.advance(o)
	m.recogniser.observe(o)
	if !m.due(o) {
		// A robot that has stopped copies its surroundings once, so that a crash does not lose them.
		const rest = 3 * time.Second
		if !m.rested && o.Time.Sub(m.odometer.movedAt) > rest && o.Time.Sub(m.last.Time) > rest {
			m.rested = true
			m.Flush(o.Map)
		}
		return
	}
	m.rested = false
	query := m.recogniser.describe(o)
	if query == nil {
		return
	}
	m.last = &Observation{Time: o.Time, WorldFromBody: o.WorldFromBody}
	switch {
	case len(m.site.keyframes) == 0:
		m.addKeyframe(o, query)
		m.localise(o.Time)
	case m.solution.Status == Localized:
		m.track(ctx, o, query)
	default:
		m.relocalise(o, query)
	}
	if m.solution.Status == Lost {
		m.submaps.restart(o.Map)
	}
	if m.completeCrossing(); m.sure() {
		m.survey(ctx, o)
		m.changed = m.submaps.update(m.site, m.anchor().keyframe, m.siteFromWorld(), o, m.odometer.distance) || m.changed
	}
	m.publish()
}

// Flush copies the newest live map into the submaps round the robot, as at the end of a run.
func (m *Mapper) Flush(live *terrain.Map) {
	m.changed = m.sure() && m.submaps.flush(m.site, live) || m.changed
	m.publish()
}

// due is keyframe selection: it reports whether an observation is worth a signature.
func (m *Mapper) due(o Observation) bool {
	if m.last == nil {
		return true
	}
	moved := m.last.WorldFromBody.Inverse().Mul(o.WorldFromBody)
	if moved.T.Norm() >= m.spacing.distance || moved.R.Angle() >= m.spacing.turn {
		return true
	}
	return !m.sure() && o.Time.Sub(m.last.Time).Abs() >= m.search.period()
}

// sure reports whether the robot is localized, with no recent evidence against its place.
func (m *Mapper) sure() bool { return m.solution.Status == Localized && m.tracking.misses == 0 }

func (m *Mapper) localise(t sensor.Time) {
	if len(m.anchors) == 1 {
		m.solution.Localized = t
	}
	m.solution.Status, m.search, m.tracking = Localized, search{}, tracking{}
	m.solution.Level = m.site.keyframes[m.anchor().keyframe].level
}

func (m *Mapper) publish() {
	if m.changed {
		m.changed, m.solution.Site, m.solution.maps = false, m.site.clone(), m.composeMaps()
		m.solution.Stations = m.site.stations()
	}
	m.solution.Map = m.solution.MapOf(m.solution.Level)
	if m.solution.Status == Localized {
		c := m.covarianceSince(m.anchor())
		m.solution.SiteFromWorld, m.solution.Uncertainty = m.siteFromWorld(), math.Sqrt(c[0][0]+c[1][1]+c[2][2])
		m.solution.Plane = planeAt(m.solution.SiteFromWorld, m.last.WorldFromBody.T)
	}
}

func (m *Mapper) anchor() anchor { return m.anchors[len(m.anchors)-1] }

func (m *Mapper) siteFromWorld() geom.Pose { return m.siteFromWorldBy(m.anchor()) }

func (m *Mapper) siteFromWorldBy(a anchor) geom.Pose {
	return m.site.keyframes[a.keyframe].siteFromBody.Mul(a.worldFromKeyframe.Inverse())
}

// addKeyframe makes a keyframe of an observation, ties it to the anchor by odometry, and anchors the robot to it.
func (m *Mapper) addKeyframe(o Observation, s signature) {
	id := len(m.site.keyframes)
	m.site.serial++
	k := keyframe{siteFromBody: o.WorldFromBody, level: m.solution.Level, signature: s, signatureSerial: m.site.serial}
	if m.cfg.Level {
		k.up = upOf(o.WorldFromBody)
	}
	next := anchor{time: o.Time, keyframe: id, worldFromKeyframe: o.WorldFromBody, odometer: m.odometer}
	if id > 0 {
		k.siteFromBody = m.siteFromWorld().Mul(o.WorldFromBody)
		m.site.edges = append(m.site.edges, m.edgeBetween(m.anchor(), next))
	}
	m.site.keyframes, m.anchors, m.changed = append(m.site.keyframes, k), append(m.anchors, next), true
	m.seenAt[id] = m.odometer.distance
	m.recogniser.add(id, s)
}

// InSite returns where a pose of this run lies in the site frame, by all that is known now. It
// fails if the robot has never been localized.
func (m *Mapper) InSite(t sensor.Time, worldFromBody geom.Pose) (siteFromBody geom.Pose, known bool) {
	if len(m.anchors) == 0 {
		return geom.Pose{}, false
	}
	next, _ := slices.BinarySearchFunc(m.anchors, t, func(a anchor, t sensor.Time) int { return cmp.Compare(a.time, t) })
	before, after := m.anchors[max(next-1, 0)], m.anchors[min(next, len(m.anchors)-1)]
	siteFromBody = m.siteFromWorldBy(before).Mul(worldFromBody)
	if after.time > before.time {
		share := float64(t-before.time) / float64(after.time-before.time)
		siteFromBody = siteFromBody.Toward(m.siteFromWorldBy(after).Mul(worldFromBody), share)
	}
	return siteFromBody, true
}
