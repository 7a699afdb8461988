package session

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

const priorCheck = "prior map"

// earthPrior is a prior map that knows where on the Earth it lies. The navigator is given it once the robot knows that
// too, and again whenever the robot has learned better. Of a large map, only the part around the robot is held.
type earthPrior struct {
	options   PriorOptions
	navigator *nav.Navigator
	file      *grid.HeightMap // for its layout and system; it is opened again for each window
	check     atomic.Pointer[hardware.Check]

	window *grid.Window
	ground *terrain.Map // of the window
	given  *terrain.Prior
}

func newEarthPrior(o PriorOptions, file *grid.HeightMap, n *nav.Navigator) *earthPrior {
	p := &earthPrior{options: o, file: file, navigator: n}
	p.report(hardware.Warn, "it is not in use until the robot knows its place on the Earth: drive a few metres with a GNSS fix, or give --map-start")
	return p
}

func (p *earthPrior) report(verdict hardware.Verdict, format string, args ...any) {
	p.check.Store(new(hardware.Checkf(priorCheck, verdict, format, args...)))
}

// besides adds the map's check to some others, which may be nil, as p may.
func (p *earthPrior) besides(others func() []hardware.Check) func() []hardware.Check {
	if p == nil {
		return others
	}
	return func() (checks []hardware.Check) {
		if others != nil {
			checks = slices.Clone(others())
		}
		return append(checks, *p.check.Load())
	}
}

// follow keeps the map in its place, until the context ends.
func (p *earthPrior) follow(ctx context.Context, state func() nav.State) {
	const period, retryPeriod = 250 * time.Millisecond, 10 * time.Second
	for ctx.Err() == nil {
		wait := period
		if err := p.update(state()); err != nil {
			p.report(hardware.Warn, "it cannot be used: %v", err)
			wait = retryPeriod
		}
		select {
		case <-ctx.Done():
		case <-time.After(wait):
		}
	}
}

func (p *earthPrior) update(now nav.State) error {
	if now.Level != 0 { // the map is of the level on which the robot began
		p.give(nil)
		return nil
	}
	if now.Geo == nil {
		return nil
	}
	frame, robot := now.Geo.Anchor.Frame(), now.WorldFromBody.T
	position := frame.Position(robot)
	at := p.file.System.Projection.Project(position)
	if err := p.readAround(at); err != nil {
		return err
	}
	// A new prior restarts D* Lite, so the planner gets one only for a correction that it could notice.
	var plane site.Plane
	plane.Origin, plane.Heading = p.window.Pose(frame, robot)
	cfg := p.navigator.Config()
	if g := p.given; g == nil || g.Map != p.ground ||
		plane.Shift(site.Plane{Origin: g.Start, Heading: g.Heading}, robot.XY(), cfg.Drive.Range) > max(cfg.Terrain.Cell, p.window.Heights.Cell/2) {
		p.give(&terrain.Prior{Map: p.ground, Start: plane.Origin, Heading: plane.Heading})
	}
	if p.file.Contains(at) {
		p.report(hardware.OK, "%s is placed by its coordinates", p.options.Source)
	} else {
		middle := p.file.System.Projection.Unproject(p.file.Middle())
		p.report(hardware.Warn, "the robot, at %.4f, %.4f, is off %s, whose middle is at %.4f, %.4f",
			position.Lat, position.Lon, p.options.Source, middle.Lat, middle.Lon)
	}
	return nil
}

func (p *earthPrior) give(prior *terrain.Prior) {
	if prior != p.given {
		p.navigator.SetPrior(prior)
		p.given = prior
	}
}

// readAround reads another window, unless the one that is held has ample ground on every side of a place.
func (p *earthPrior) readAround(at geom.Vec2) error {
	if w := p.window; w != nil {
		ample := p.file.Around(geom.BoxAt(p.file.Nearest(at)), grid.WindowSide/4)
		if w.Own.Contains(p.file.Point(float64(ample.Min.X)+0.5, float64(ample.Min.Y)+0.5)) &&
			w.Own.Contains(p.file.Point(float64(ample.Max.X)-0.5, float64(ample.Max.Y)-0.5)) {
			return nil
		}
	}
	file, err := grid.Open(p.options.Source, p.options.Scale)
	if err != nil {
		return err
	}
	defer file.Close()
	if file.Layout != p.file.Layout {
		return fmt.Errorf("%s has changed since Cairn started", p.options.Source)
	}
	window, ground, err := assessAround(file, at, p.navigator.Config().Body)
	if err == nil {
		p.window, p.ground = window, ground
	}
	return err
}
