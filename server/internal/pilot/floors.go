package pilot

import (
	"context"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// ReturnHome is ReturnToStart with leave to take known flights of stairs.
func (p *Pilot) ReturnHome(key string) error {
	defer wake(p.replan)
	return p.withLeaseUnlessStopped(key, p.cfg.Navigator.ReturnHome)
}

// changeLevel puts the zones of the robot's new level in force, in place of all others.
func (p *Pilot) changeLevel() {
	p.revision++
	p.unadopted.Store(inFrame(p.placement.stored, p.frame()))
	err := p.replaceZones(p.placed(p.placement.stored, p.placement.plane, p.state))
	if p.siteAlarm(zonesAlarm, err); err != nil {
		p.hold(code.SiteAlarm.Because("this level's zones cannot be put in force"))
	}
}

// OutlinesOn returns the outlines of a level's zones and geofence, in the world frame.
func (p *Pilot) OutlinesOn(ctx context.Context, floor nav.Floor) (outlines [][]geom.Vec2, err error) {
	stored, err := p.storedAnnotations(ctx)
	now := p.Status()
	now.Level, now.LevelSerial = floor.Number, floor.Serial
	for _, k := range p.placed(stored, now.sitePlane, now.State) {
		if k.Kind.Family() == annotation.Zone && k.Frame == p.frameOf(now.State) {
			outlines = append(outlines, k.Points)
		}
	}
	return outlines, err
}

// LevelOf returns the level that an annotation of this run or of its site is on.
func (p *Pilot) LevelOf(k annotation.Annotation, now Status) (level int, known bool) {
	if frame, level := sites.SplitFrame(k.Frame); frame == p.siteFrame(0) {
		return level, true
	}
	for _, floor := range now.Building.Floors {
		if k.Frame == p.frameOf(nav.State{LevelSerial: floor.Serial}) {
			return floor.Number, true
		}
	}
	return 0, false
}
