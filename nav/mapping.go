package nav

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// maxOdometryAge is how long after the last measured motion the pose is still good enough to map a scan that
// could not be registered.
const maxOdometryAge = 150 * time.Millisecond

// mapping holds the published map, which the robot drives by, and the requested map generation.
type mapping struct {
	terrain    *terrain.Map
	assessedBy body.Limits // the limits that terrain was assessed with, which may lag the requested ones
	requested  generation

	// These are the stamps of the newest view that showed ground, and of the newest frame that showed none.
	lastGround, lastGroundless sensor.Time
	// lastArrival is the stamp of the newest range frame to have arrived. It needs no lock.
	lastArrival atomic.Int64
}

func newMapping(b *mapBuilder) *mapping {
	m := &mapping{requested: b.built}
	m.publish(b)
	return m
}

// publish makes the builder's map the robot's, unless the map has been cleared meanwhile.
func (m *mapping) publish(b *mapBuilder) {
	if b.built.clearCount == m.requested.clearCount {
		m.terrain, m.assessedBy = b.mapper.Map(), b.built.limits
	}
}

// staleness returns a reason to wait while the map has not yet been assessed with the requested limits.
func (m *mapping) staleness() code.Reason {
	if m.assessedBy != m.requested.limits {
		return code.MapReassessing.Because("the map is being judged by the new limits")
	}
	return code.Reason{}
}

// mapBuilder belongs to the mapping worker. Views wait in it while the pose filter starts.
type mapBuilder struct {
	cfg     *Config
	mapper  *terrain.Mapper
	waiting []*View
	built   generation // the generation that has been applied to the mapper
	// setAside holds the mappers of the other levels, by their serials.
	setAside map[int]levelMapper
}

func newMapBuilder(cfg *Config) (*mapBuilder, error) {
	mapper, err := terrain.NewMapper(cfg.Terrain)
	return &mapBuilder{cfg: cfg, mapper: mapper, built: generation{limits: cfg.Body.Limits}, setAside: map[int]levelMapper{}}, err
}

func (b *mapBuilder) enqueue(view *View) {
	const maxWaiting = 24
	if len(b.waiting) == maxWaiting {
		b.waiting = slices.Delete(b.waiting, 0, 1)
	}
	if view.from == nil && b.isScan(view) { // a scan that a caller made is from the first LIDAR
		view = new(*view)
		view.BodyFromCamera = b.cfg.Sensors.Lidar.BodyFromLidar
	}
	b.waiting = append(b.waiting, view)
}

func (b *mapBuilder) isScan(view *View) bool {
	return view.Disparity == nil && b.cfg.Sensors.Lidar != nil
}

// add fuses a view into the map, and reports whether the view showed any ground.
func (b *mapBuilder) add(view *View, worldFromBody geom.Pose) (showsGround bool) {
	var cells int
	if b.isScan(view) {
		cells = b.mapper.AddCloud(terrain.Cloud{
			Unit: view.unit(), Time: view.Time, TiltError: view.tiltDeviation,
			Points: view.Points, WorldFromBody: worldFromBody, BodyFromSensor: view.BodyFromCamera,
		})
	} else {
		cells = b.mapper.Add(terrain.Frame{
			Camera: view.Camera, Disparity: view.staticDisparity(), TiltError: view.tiltDeviation,
			WorldFromBody: worldFromBody, BodyFromCamera: view.BodyFromCamera,
		})
	}
	// A covered lens still gives a few stray matches.
	side := b.cfg.Body.Diameter / 2 / b.cfg.Terrain.Cell
	return float64(cells) >= side*side
}

// UpdateMap fuses a view into the map, as soon as it is known where the view was taken.
func (n *Navigator) UpdateMap(view *View) {
	n.builder.enqueue(view)
	n.mapQueued()
}

// mapQueued maps each waiting view whose pose is known, and gives up on any
// earlier view that still has none.
func (n *Navigator) mapQueued() {
	n.RefreshMap()
	n.mu.Lock()
	paused, measured := n.behaviours.needs().pauseMapping, n.localiser.lastOdometry
	n.mu.Unlock()
	b, done := n.builder, 0
	for i, view := range b.waiting {
		untrusted := view.from != nil && view.from.dropped.Load() || view.unregistered && view.Time.Sub(measured) > maxOdometryAge
		if view.Time >= b.built.startTime && (view.from == nil || !view.from.dropped.Load()) && (paused || !untrusted) {
			n.survey(view)
		}
		if view.Time < b.built.startTime || paused || untrusted {
			n.mu.Lock()
			n.mapping.lastGroundless = view.Time
			n.mu.Unlock()
			done = i + 1
		} else if worldFromBody, known := n.PoseAt(view.Time); known {
			n.mapView(view, worldFromBody)
			done = i + 1
		}
	}
	b.waiting = slices.Delete(b.waiting, 0, done)
}

// survey shows a view to the behaviours that search views for themselves.
func (n *Navigator) survey(view *View) {
	if !n.cfg.Body.Stairs.Climbs { // nothing else is searched for, and a past pose is dear
		return
	}
	if worldFromBody, known := n.PoseAt(view.Time); known {
		for _, b := range n.behaviours.viewSurveyors {
			b.surveyView(view, worldFromBody)
		}
	}
}

// mapView fuses one view, publishes the map, and has the supervisor compare the view with the ground under the robot.
func (n *Navigator) mapView(view *View, worldFromBody geom.Pose) {
	filtered, diameter := view, n.cfg.Body.Diameter
	for _, b := range n.behaviours.viewFilters {
		filtered = b.filterForMap(filtered, worldFromBody)
	}
	showsGround := n.builder.add(filtered, worldFromBody)

	check := n.publishView(view, worldFromBody, showsGround)
	if check == nil {
		return
	}
	clearance, found := clearanceIn(view, diameter)
	n.mu.Lock()
	defer n.mu.Unlock()
	ground := n.mapping.terrain
	check.add(clearance, found, ground.At(ground.Lattice().IndexOf(worldFromBody.T.XY())))
}

// publishView publishes the map that a view has gone into. It returns the ground check of the view's
// sensor, if the view is to be that check's next sample.
func (n *Navigator) publishView(view *View, worldFromBody geom.Pose, showsGround bool) *groundCheck {
	n.mu.Lock()
	defer n.mu.Unlock()
	m := n.mapping
	if m.publish(n.builder); showsGround {
		m.lastGround = view.Time
	} else {
		m.lastGroundless = view.Time
	}
	n.offerToSite(view, worldFromBody)
	if view.from == nil || !n.cfg.Sensors.FeelsMotion() {
		return nil
	}
	if check := &n.localiser.supervisor.of(view.from.source).ground; check.sample(view.Time, worldFromBody, showsGround, n.cfg.Body.Diameter) {
		return check
	}
	return nil
}
