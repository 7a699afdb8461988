package pilot

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// A closed loop bends the site. Whatever was saved along the loop must move with the ground under it, or it would
// keep the drift that the loop has removed. The run's own track shows how that ground has moved.

// station is a pose on the run's track.
type station struct {
	time                        sensor.Time
	level                       int
	worldFromBody, siteFromBody geom.Pose
}

// track has a station for each diameter of new ground, oldest first.
type track struct {
	stations []station
	solution site.Solution // that placed them
	// reach is how far from a station the ground is known to move with it. It has no bound in a site that this run began.
	reach float64
}

// followLoops extends the track, and moves the site's places and annotations if a loop has been closed.
func (p *Pilot) followLoops(ctx context.Context, w *siteWorker) {
	n, t := p.cfg.Navigator, &w.track
	now, diameter := n.State(), p.cfg.Setup.Body.Diameter
	before, closed := t.stations, now.Site.Loops > t.solution.Loops
	if closed || now.Site.Site != t.solution.Site || now.Site.Status != t.solution.Status {
		t.stations, t.solution = slices.Clone(before), *now.Site
		for i, s := range before {
			if siteFromBody, known := n.InSite(s.time, s.worldFromBody); known {
				t.stations[i].siteFromBody = siteFromBody
			}
		}
	}
	if closed && p.Site().ID != 0 {
		p.saveSite(w) // so that a kill does not part the site from what is saved in it
		p.siteAlarm(loopAlarm, p.moveSaved(ctx, t.warpFrom(before, 2*diameter, p.cfg.Setup.Lattice.Cell/2)))
	}
	if siteFromBody, known := n.InSite(now.Time, now.WorldFromBody); known && localized(now) && nearest(t.stations, now.Level, siteFromBody.T.XY()) >= diameter {
		t.stations = append(t.stations, station{now.Time, now.Level, now.WorldFromBody, siteFromBody})
	}
}

// distanceTo is infinite for a point on another level.
func (s station) distanceTo(level int, at geom.Vec2) float64 {
	if level != s.level {
		return math.Inf(1)
	}
	return s.siteFromBody.T.XY().Sub(at).Norm()
}

func (s station) plane() site.Plane {
	return site.Plane{Origin: s.siteFromBody.T.XY(), Heading: s.siteFromBody.R.Yaw()}
}

func nearest(stations []station, level int, at geom.Vec2) float64 {
	least := math.Inf(1)
	for _, s := range stations {
		least = min(least, s.distanceTo(level, at))
	}
	return least
}

// warpFrom moves each point with the oldest station that is within slack of being its nearest. Where the loop meets
// itself, what was saved at its start therefore stays there. A move within the tolerance is not made.
func (t *track) warpFrom(before []station, slack, tolerance float64) sites.Warp {
	return func(level int, at geom.Vec2) (geom.Vec2, float64) {
		least := nearest(before, level, at)
		i := slices.IndexFunc(before, func(s station) bool { return s.distanceTo(level, at) <= least+slack })
		if math.IsInf(least, 1) || least > t.reach {
			return at, 0
		}
		was, is := before[i].plane(), t.stations[i].plane()
		if to := is.ToSite(was.ToWorld(at)); to.Sub(at).Norm() > tolerance {
			return to, geom.WrapAngle(is.Heading - was.Heading)
		}
		return at, 0
	}
}

func (p *Pilot) moveSaved(ctx context.Context, warp sites.Warp) error {
	ctx = context.WithoutCancel(ctx)
	p.annotating.Lock()
	defer p.annotating.Unlock()
	if err := p.siteStore().Move(ctx, p.Site(), warp); err != nil {
		return err
	}
	return errors.Join(p.Routines().Move(ctx, warp), p.loadAnnotations(ctx, true), p.loadPlaces(ctx))
}
