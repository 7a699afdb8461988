package pilot

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// runGNSS is the receiver's worker. It first reads the annotations, since those in degrees outlast a restart even
// without a site.
func (p *Pilot) runGNSS(ctx context.Context) error {
	if p.cfg.Setup.Sensors.GNSS == nil {
		return nil
	}
	p.annotating.Lock()
	p.siteAlarm(pinsAlarm, p.loadAnnotations(context.WithoutCancel(ctx), false))
	p.annotating.Unlock()
	return repeat(ctx, planPeriod, nil, p.cfg.Navigator.UpdateGNSS)
}

// pinReach is how far from the world's origin an annotation in degrees is in force, in metres. One that lies
// further off belongs to another place of work.
const pinReach = 5000

// pin puts the annotations that were given in degrees where an anchor has them, in the world frame. One that was saved
// on another level than 0 stays with the ground of that level.
func pin(all []annotation.Annotation, anchor *geodesy.Anchor, frame string) {
	for i, k := range all {
		if _, level := sites.SplitFrame(k.Frame); level != 0 || anchor == nil || !pinnedNear(k, anchor.Origin) {
			continue
		}
		world := anchor.Frame()
		all[i].Frame, all[i].Points = frame, make([]geom.Vec2, len(k.Pins))
		for j, at := range k.Pins {
			all[i].Points[j] = world.Ground(at)
		}
	}
}

func pinnedNear(k annotation.Annotation, at geodesy.Position) bool {
	return k.Pins != nil && !slices.ContainsFunc(k.Pins, func(p geodesy.Position) bool { return p.Distance(at) > pinReach })
}

// followEarth moves the zones that were given in degrees, if the ground near the robot has moved on the Earth by
// more than a cell, and by more than a rough fix can mean. It also watches the geofence.
func (p *Pilot) followEarth() {
	geo, last, here := p.state.Geo, p.pinAnchor.Load(), p.state.WorldFromBody.T
	defer p.watchFence()
	if geo == nil || last != nil && *last == geo.Anchor {
		return
	}
	if last != nil {
		shift := last.Frame().Position(here).Distance(geo.Anchor.Frame().Position(here))
		shift += nearby * p.cfg.Setup.Body.Diameter * math.Abs(geom.WrapAngle(geo.Anchor.Heading-last.Heading))
		if shift <= max(p.cfg.Setup.Lattice.Cell, geo.Uncertainty/5) {
			return
		}
	}
	p.pinAnchor.Store(&geo.Anchor)
	if !slices.ContainsFunc(p.placement.stored, func(k annotation.Annotation) bool { return k.Pins != nil }) {
		return
	}
	p.revision++
	err := p.enforceZones()
	if p.siteAlarm(pinsAlarm, err); err != nil {
		p.hold(code.SiteAlarm.Because("the zones that were given in degrees cannot be put in force"))
	}
}

var pinsAlarm = Alarm{Name: "zones in degrees", Text: "the zones that were given in degrees are not in force: "}

// fencesIn returns the outlines of a frame's geofences.
func fencesIn(frame string, all []annotation.Annotation) (fences []keepout.Zone) {
	for _, k := range all {
		if k.Kind == annotation.Geofence && k.Frame == frame {
			fences = append(fences, k.Points)
		}
	}
	return fences
}

// checkFences refuses a geofence that cannot be enforced, and a second one.
func checkFences(fences []keepout.Zone) error {
	if len(fences) > 1 {
		return &Conflict{Why: code.LimitReached, Text: "there is a geofence already: delete it first"}
	}
	for _, outline := range fences {
		if _, err := keepout.Fence(outline); err != nil {
			return Invalid{err}
		}
	}
	return nil
}

func (p *Pilot) fencedOut(at geom.Vec2) bool {
	return slices.ContainsFunc(p.fences, func(f keepout.Zone) bool { return !f.Contains(at) })
}

func (p *Pilot) watchFence() {
	outside := p.state.Located && p.fencedOut(p.state.WorldFromBody.T.XY())
	if outside == p.outsideFence {
		return
	}
	alarm := Alarm{Name: "geofence"}
	if p.outsideFence = outside; outside {
		alarm.Code, alarm.Text = code.OutsideGeofence, "the robot is outside its geofence: give it a goal inside, or delete the geofence"
	}
	p.alarm(alarm)
}

// checkEarth refuses a goal that lies outside the geofence. It also keeps a robot from seeking its heading while zones
// in degrees wait for that heading. The caller holds p.mu.
func (p *Pilot) checkEarth(d nav.Destination) error {
	if r := p.state.Receiver; d.OnEarth != nil && p.state.Geo == nil {
		if r != nil && r.Located && slices.ContainsFunc(p.placement.stored, func(k annotation.Annotation) bool {
			return k.Kind != annotation.WaypointList && pinnedNear(k, r.Anchor.Origin)
		}) {
			return fmt.Errorf("%w; until then, the zones that were given in degrees cannot be kept to", nav.ErrNotPlaced)
		}
		return nil
	}
	d, err := p.InWorld(d)
	if err == nil && (d.Level == nil || *d.Level == p.state.Level) && p.fencedOut(d.At) {
		err = code.OutsideGeofence.Errorf("the goal is outside the geofence")
	}
	return err
}

// InSite returns where a place on the Earth lies in the site frame.
func (p *Pilot) InSite(at geodesy.Position) (geom.Vec2, error) {
	now := p.Status()
	if now.Site == nil {
		return geom.Vec2{}, nav.ErrNotLocalized
	}
	// The site's own anchor is a compromise over all its ground, so the robot's is used where there is one.
	earth, known := now.Site.Site.Georeference()
	placement, toSite := &earth.Placement, site.Plane{}
	if now.Geo != nil && localized(now.State) {
		placement, toSite = now.Geo, now.Site.Plane
	} else if !known {
		return geom.Vec2{}, nav.ErrNotPlaced
	}
	d, err := nav.Destination{OnEarth: &at}.Placed(placement)
	if err != nil {
		return geom.Vec2{}, Invalid{err}
	}
	return toSite.ToSite(d.At), nil
}

// PlaceSite places the site on the Earth by hand, or undoes that for the zero value. A run that has no site becomes
// one. It returns once the state shows the change.
func (p *Pilot) PlaceSite(ctx context.Context, g site.Georeference) error {
	if now := p.Status().State; p.Site().ID == 0 {
		if err := p.beginSite(ctx, now); err != nil {
			return err
		}
	}
	p.cfg.Navigator.PlaceSite(g)
	wake(p.siteWake)
	for ticks := time.Tick(controlPeriod); ; {
		if now, _ := p.Status().Site.Site.Georeference(); now == g || !now.ByHand && !g.ByHand {
			return nil
		}
		select {
		case <-ticks:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}
