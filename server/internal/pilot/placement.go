package pilot

import (
	"context"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/annotation"
)

// placement is how the site's annotations lie in the world frame. It is kept in memory, so that the control step
// that first reports a fix or a correction has also moved the zones, whatever the disk is doing.
type placement struct {
	stored []annotation.Annotation // as they were last read
	plane  *site.Plane             // by which the site's are in force; nil if they are not
	byEye  *site.Plane             // the operator's alignment, which lasts until the robot is localized
}

// siteFrame names the frame that the annotations of a level of the run's site are stored in. It is empty if there is no site.
func (p *Pilot) siteFrame(level int) string {
	if p.cfg.Unopened != nil {
		return p.cfg.Unopened.Entry.FrameOf(level)
	}
	return p.Site().FrameOf(level)
}

// placed returns stored annotations with those of the site's current level in the world frame, unless the plane is nil.
// On level 0, those in degrees are in the world frame too, once the robot has a place on the Earth.
func (p *Pilot) placed(stored []annotation.Annotation, plane *site.Plane, now nav.State) []annotation.Annotation {
	all, frame := slices.Clone(stored), p.frameOf(now)
	if plane != nil {
		moveAnnotations(all, p.siteFrame(now.Level), frame, plane.ToWorld)
	}
	if now.Level == 0 {
		pin(all, p.pinAnchor.Load(), frame)
	}
	return all
}

// shifted returns the plane that puts the site where another does, and then moves it within the world frame.
func shifted(plane, motion site.Plane) *site.Plane {
	return &site.Plane{Origin: plane.ToSite(motion.ToWorld(geom.Vec2{})), Heading: plane.Heading - motion.Heading}
}

// followCorrection moves the site's zones, if the ground near the robot has moved in the site by more than a
// tolerance. Each move restarts the planner. A robot that is lost keeps to its zones where it last knew them to be.
func (p *Pilot) followCorrection(tolerance float64) {
	at := &p.placement
	want := at.byEye
	if localized(p.state) {
		want, at.byEye = &p.state.Site.Plane, nil
	}
	if want == nil || at.plane != nil && want.Shift(*at.plane, p.state.WorldFromBody.T.XY(), nearby*p.cfg.Setup.Body.Diameter) <= tolerance {
		return
	}
	if at.plane = new(*want); !inFrame(at.stored, p.siteFrame(p.state.Level)) {
		return
	}
	p.revision++
	err := p.enforceZones()
	if p.siteAlarm(zonesAlarm, err); err != nil {
		p.hold(code.SiteAlarm.Because("the site's zones cannot be put in force"))
	}
}

// enforceZones gives the navigator the zones of the current world frame.
func (p *Pilot) enforceZones() error {
	all := p.placed(p.placement.stored, p.placement.plane, p.state)
	if len(zonesIn(p.frame(), all))+len(p.zones) == 0 {
		return nil
	}
	return p.replaceZones(all)
}

// replaceZones is enforceZones for annotations that have been placed.
func (p *Pilot) replaceZones(all []annotation.Annotation) error {
	defer wake(p.replan)
	zones := zonesIn(p.frame(), all)
	err := p.cfg.Navigator.SetZones(zones)
	if err == nil {
		p.zones, p.fences = zones, fencesIn(p.frame(), all)
	}
	return err
}

// exactStatus is Status with the site's newest plane in force, for storing something by it.
func (p *Pilot) exactStatus() Status {
	p.do(func() { p.followCorrection(0) })
	return p.Status()
}

// adoptAnnotations moves what is stored in the current world frame into the site, and begins a site for it if there
// is none. Until the robot is localized and the disk allows, it stays in force where it is. The caller holds p.annotating.
func (p *Pilot) adoptAnnotations(ctx context.Context) error {
	if !p.unadopted.Load() {
		return nil
	}
	now := p.exactStatus()
	if !localized(now.State) {
		return nil
	}
	stored, err := p.storedAnnotations(ctx)
	if err == nil {
		err = p.beginSite(ctx, now.State)
	}
	if err != nil || p.Site().ID == 0 {
		return err
	}
	if err := p.annotations.SaveAnnotations(moveAnnotations(stored, now.Frame, p.Site().FrameOf(now.Level), now.sitePlane.ToSite)...); err != nil {
		return err
	}
	return p.loadAnnotations(ctx, false)
}

// SiteAligned reports whether the site's annotations have a place in the world frame, by a fix or by eye.
func (s Status) SiteAligned() bool { return s.sitePlane != nil }
