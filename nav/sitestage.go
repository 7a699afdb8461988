package nav

import (
	"context"
	"fmt"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// siteStage joins the site's mapper to the navigator. The navigator's lock guards all but the mapper,
// which belongs to the worker that calls UpdateSite.
type siteStage struct {
	mapper *site.Mapper
	sensor site.Sensor
	// remembered says that the site is from an earlier run, and so knows ground that the live map does not.
	remembered bool
	// numbered says that the levels of this run have the site's numbers.
	numbered bool

	places   []Destination
	inbox    []site.Observation
	passages []site.Passage
	passed   int // how many passages there have been
	hint     *floors.Spot
	byHand   *site.Georeference
	solution site.Solution
	prior    *terrain.Prior // the site's map, as the planner was last given it
}

// OpenSite has the navigator search for the robot in a site, and then keep that site up to date. With a nil
// site it begins a new one, in the world frame. Call it once, before the first reading.
func (n *Navigator) OpenSite(s *site.Site) error {
	has := n.cfg.Sensors
	cfg := site.Config{Sensor: site.Lidar, Diameter: n.cfg.Body.Diameter, Cell: n.cfg.Terrain.Cell, Range: n.cfg.Drive.Range, Level: has.IMU != nil}
	cfg.Articulated = n.cfg.Body.Head != body.Head{}
	pictures := has.Stereo != nil || has.Depth != nil && has.Depth.Image != nil
	switch {
	case has.Lidar == nil && !pictures:
		return code.Unsupported.Errorf("a site takes a LIDAR, a stereo camera or a depth camera with pictures, and this robot has none")
	case has.Lidar == nil, s != nil && s.Sensor() == site.Camera && pictures:
		cfg.Sensor = site.Camera
	}
	if has.Lidar != nil {
		cfg.Range = max(cfg.Range, n.cfg.Terrain.CloudRange)
	}
	mapper, err := site.NewMapper(cfg, s)
	if err != nil {
		return code.Unsupported.Wrap(err)
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	n.site = &siteStage{mapper: mapper, sensor: cfg.Sensor, remembered: s != nil, solution: mapper.Solution()}
	return nil
}

// offerToSite queues what the site needs of a view that has just been mapped.
func (n *Navigator) offerToSite(view *View, worldFromBody geom.Pose) {
	const maxWaiting, unmeasuredAfter = 32, time.Second
	s := n.site
	if s == nil {
		return
	}
	if s.sensor == site.Camera {
		// The picture may be of another view than the one that is mapped: a larger one, or another camera's.
		if view = n.newestPicture.Swap(nil); view == nil || view.from != nil && view.from.dropped.Load() {
			return
		}
		var known bool
		if worldFromBody, known = n.localiser.filter.PoseAt(view.Time); !known {
			return
		}
	} else if view.Disparity != nil {
		return
	}
	// A view from before a change of level would be filed under the old level, with the map of the new one.
	if view.Time < n.mapping.requested.startTime {
		return
	}
	s.inbox = append(s.inbox[max(0, len(s.inbox)+1-maxWaiting):], site.Observation{
		Time: view.Time, WorldFromBody: worldFromBody, BodyFromSensor: view.BodyFromCamera, Map: n.mapping.terrain, Earth: n.gnss.solution(),
		Unmeasured: view.Time.Sub(n.localiser.lastOdometry) > unmeasuredAfter,
		Points:     view.Points, Camera: view.Camera, Image: view.Image, Disparity: view.staticDisparity(),
	})
}

// UpdateSite takes the views that have been mapped since the last call through place recognition and the
// pose graph. It may be slow. Only one goroutine at a time may call it, FlushSite or InSite.
func (n *Navigator) UpdateSite(ctx context.Context) {
	n.mu.Lock()
	s := n.site
	if s == nil {
		n.mu.Unlock()
		return
	}
	inbox, passages, hint, byHand := s.inbox, s.passages, s.hint, s.byHand
	s.inbox, s.passages, s.hint, s.byHand = nil, nil, nil, nil
	n.mu.Unlock()
	if hint != nil {
		s.mapper.Hint(*hint)
	}
	if byHand != nil {
		s.mapper.SetGeoreference(*byHand)
		n.publishSite(s)
	}
	for len(inbox)+len(passages) > 0 {
		if len(passages) > 0 && (len(inbox) == 0 || passages[0].Time <= inbox[0].Time) {
			s.mapper.Pass(ctx, passages[0])
			passages = passages[1:]
		} else {
			s.mapper.Add(ctx, inbox[0])
			inbox = inbox[1:]
		}
		n.publishSite(s)
	}
}

// FlushSite copies the newest map of the robot's surroundings into the site, as at the end of a run.
func (n *Navigator) FlushSite() {
	n.mu.Lock()
	s, live := n.site, n.mapping.terrain
	behind := s != nil && len(s.passages) > 0
	n.mu.Unlock()
	if behind { // the mapper must know which level the map is of
		n.UpdateSite(context.Background())
	}
	if s != nil {
		s.mapper.Flush(live)
		n.publishSite(s)
	}
}

// InSite returns where a pose of this run lies in the site frame, after all the loops that have been
// closed so far. It fails if the robot has never been localized.
func (n *Navigator) InSite(t sensor.Time, worldFromBody geom.Pose) (siteFromBody geom.Pose, known bool) {
	if n.site == nil {
		return geom.Pose{}, false
	}
	return n.site.mapper.InSite(t, worldFromBody)
}

// HintSite tells a robot that is searching or lost roughly where it is: on which level, and where in the site frame.
func (n *Navigator) HintSite(level int, at geom.Vec2) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.site != nil {
		n.site.hint = &floors.Spot{Level: level, At: geom.Vec3{X: at.X, Y: at.Y}}
	}
}

// publishSite announces what the mapper has found, and gives the planner the site's map where it now lies.
func (n *Navigator) publishSite(s *siteStage) {
	now := s.mapper.Solution()
	n.mu.Lock()
	defer n.mu.Unlock()
	before, here := s.solution, n.snapshot()
	s.solution = now
	if n.followSiteLevel(s); now.Level != before.Level {
		s.prior = nil
	}
	n.surveyBuilding()
	switch at := now.Plane.ToSite(here.position()); {
	case now.Status == site.Lost && before.Status != site.Lost:
		n.events.emit("site", code.SiteLost, "Lost: what the robot sees no longer fits its site")
	case now.Status == site.Localized && before.Status != site.Localized && (s.remembered || before.Status == site.Lost):
		n.events.emit("site", code.SiteLocalized, fmt.Sprintf("Localized at (%.2f, %.2f) in the site", at.X, at.Y))
	case now.Loops > before.Loops:
		n.events.emit("site", code.LoopClosed, fmt.Sprintf("Closed a loop, which moved the robot %.2f m in the site", now.Plane.Shift(before.Plane, here.position(), 0)))
	}
	// A new prior restarts D* Lite, so the planner gets one only for a correction that it could notice.
	if !s.remembered || now.Status != site.Localized || now.Passages < s.passed {
		s.prior = nil
	} else if p := s.prior; p == nil || now.Plane.Shift(site.Plane{Origin: p.Start, Heading: p.Heading}, here.position(), n.cfg.Drive.Range) > n.cfg.Terrain.Cell {
		s.prior = &terrain.Prior{Map: now.Map, Start: now.Plane.Origin, Heading: now.Plane.Heading}
	}
}

// pass queues a change of level for the mapper.
func (s *siteStage) pass(t sensor.Time, by passage, left, entered level) {
	if s == nil {
		return
	}
	s.passages = append(s.passages, site.Passage{
		Time: t, Flight: by.flight, Way: by.way, Change: entered.number - left.number, Left: left.terrain, Entered: entered.terrain,
	})
	s.passed++
	s.prior = nil
}

// followSiteLevel takes the robot's level from the site, which may have recognised another than the flights have led to.
func (n *Navigator) followSiteLevel(s *siteStage) {
	if s.solution.Status != site.Localized || s.solution.Passages < s.passed {
		return
	}
	switch level := s.solution.Level; {
	case level == n.planning.level.number:
	case s.numbered:
		n.carriedTo(level)
	default:
		n.renumberLevels(level)
	}
	s.numbered = true
}

// report returns the solution, or nil without a site. It shows the robot's level even before the mapper has heard of a flight.
func (s *siteStage) report(level level) *site.Solution {
	if s == nil {
		return nil
	}
	solution := s.solution
	solution.Level, solution.Map = level.number, solution.MapOf(level.number)
	return &solution
}
