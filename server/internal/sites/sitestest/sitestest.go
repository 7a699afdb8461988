// Package sitestest makes small sites for tests, and stands in for a navigator's place recognition.
package sitestest

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/pilot"
)

// Versions returns one site as it grows, while a LIDAR crosses a hall.
var Versions = sync.OnceValue(func() (versions []*site.Site) {
	mapper, err := site.NewMapper(site.Config{Sensor: site.Lidar, Diameter: 0.8, Cell: 0.1, Range: 2}, nil)
	if err != nil {
		panic(err)
	}
	var tile terrain.Tile
	ground := terrain.NewMap(geom.Lattice{Cell: 0.1}, map[geom.Index]*terrain.Tile{{}: &tile})
	for step := range 4 {
		at := geom.Vec3{X: 1.7 * float64(step)}
		mapper.Add(context.Background(), site.Observation{
			Time: sensor.Time(time.Duration(step+1) * time.Second), WorldFromBody: geom.Pose{R: geom.Identity().R, T: at},
			BodyFromSensor: geom.Identity(), Map: ground, Points: sweep(at),
		})
		mapper.Flush(ground)
		versions = append(versions, mapper.Solution().Site)
	}
	return versions
})

// sweep returns the walls, floor and ceiling of the hall, as a level LIDAR sees them.
func sweep(from geom.Vec3) (points []geom.Vec3) {
	low, high := geom.Vec3{X: -3, Y: -2.5, Z: -0.6}.Sub(from), geom.Vec3{X: 9, Y: 4, Z: 2}.Sub(from)
	reach := func(low, high, along float64) float64 { return max(low/along, high/along) }
	for ring := range 16 {
		for column := range 360 {
			up, round := (2*float64(ring)-15)*geom.Degree, (float64(column)+0.5)*geom.Degree
			ray := geom.Vec3{X: math.Cos(up) * math.Cos(round), Y: math.Cos(up) * math.Sin(round), Z: math.Sin(up)}
			points = append(points, ray.Scale(min(reach(low.X, high.X, ray.X), reach(low.Y, high.Y, ray.Y), reach(low.Z, high.Z, ray.Z))))
		}
	}
	return points
}

// Navigator is where a test says it is. The rest of its work is done by the navigator within it.
type Navigator struct {
	pilot.Navigator
	Level    atomic.Int64
	solution atomic.Pointer[site.Solution]
}

// OpenSite searches in a stored site, and is localized at once in a new one.
func (n *Navigator) OpenSite(s *site.Site) error {
	if s != nil {
		n.solution.Store(&site.Solution{Site: s, Map: s.Map(0), Status: site.Searching})
		return nil
	}
	s = Versions()[0]
	n.solution.Store(&site.Solution{Site: s, Map: s.Map(0)})
	n.Place(site.Localized, site.Plane{})
	return nil
}

// Place sets the status, and where the world frame lies in the site.
func (n *Navigator) Place(status site.Status, plane site.Plane) {
	next := *n.solution.Load()
	next.Status, next.Plane = status, plane
	next.SiteFromWorld = geom.Pose{R: geom.FromEuler(0, 0, plane.Heading), T: geom.Vec3{X: plane.Origin.X, Y: plane.Origin.Y}}
	n.solution.Store(&next)
}

// PlaceKeyframes sets where the keyframes lie in the site.
func (n *Navigator) PlaceKeyframes(planes ...site.Plane) {
	next := *n.solution.Load()
	next.Stations = nil
	for _, plane := range planes {
		next.Stations = append(next.Stations, site.Station{Plane: plane})
	}
	n.solution.Store(&next)
}

// InSite returns where a pose of the track lies in the site.
func (n *Navigator) InSite(_ sensor.Time, worldFromBody geom.Pose) (siteFromBody geom.Pose, known bool) {
	s := n.solution.Load()
	return s.SiteFromWorld.Mul(worldFromBody), s.Status != site.Searching
}

// State is that of the navigator within, with the test's site and level.
func (n *Navigator) State() nav.State {
	s := n.Navigator.State()
	s.Site, s.Level, s.LevelSerial = n.solution.Load(), int(n.Level.Load()), int(n.Level.Load())
	return s
}

// GoTo gives the navigator within a goal in the world frame.
func (n *Navigator) GoTo(d nav.Destination) error {
	if s := n.solution.Load(); s != nil && s.Status == site.Localized {
		d = d.InWorld(s.Plane)
	}
	return n.Navigator.GoTo(d)
}
