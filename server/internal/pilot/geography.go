package pilot

import (
	"context"
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// annotationKinds gives a mission's name for each kind of stored annotation.
var annotationKinds = map[annotation.Kind]mission.AnnotationKind{
	annotation.Zone: mission.Zone, annotation.Geofence: mission.Geofence, annotation.WaypointList: mission.Waypoints,
}

// annotationRecord is what keeps a mission's copy of the places, lists and zones up to date.
type annotationRecord struct {
	places []sites.Place // as they were last read
	edits  int           // of those, or of the lists and zones
	last   recordedAnnotations
}

// recordedAnnotations is all that such a copy depends on. The site's corrections are no part of it, since the anchor of
// the same moment allows for them.
type recordedAnnotations struct {
	mission *recorder.Live
	edits   int
	inSite  bool
}

// recordAnnotations gives the running mission the annotations, if they have changed, for its geographic exports.
func (p *Pilot) recordAnnotations(now nav.State) {
	record, plane := &p.annotationRecord, p.placement.plane
	state := recordedAnnotations{p.mission, record.edits, plane != nil}
	if now.Geo == nil || now.Level != 0 || state == record.last {
		return
	}
	if plane != nil && localized(now) {
		plane = &now.Site.Plane // which may be newer
	}
	record.last = state
	var list []mission.Annotation
	for _, k := range p.placed(p.placement.stored, plane, now) {
		if k.Frame == p.frame() {
			list = append(list, mission.Annotation{Kind: annotationKinds[k.Kind], Name: k.Name, Points: k.Points, Pins: k.Pins})
		}
	}
	for i := 0; plane != nil && i < len(record.places); i++ {
		if place := record.places[i]; place.Level == 0 {
			d := place.Destination().InWorld(*plane)
			list = append(list, mission.Annotation{Kind: mission.Place, Name: place.Name, Points: []geom.Vec2{d.At}, Yaw: d.Yaw})
		}
	}
	p.mission.Annotations(now.Time, list)
}

// CheckImport says why Import would refuse a list, and changes nothing.
func (p *Pilot) CheckImport(ctx context.Context, list []mission.Annotation) error {
	stored, err := p.storedAnnotations(ctx)
	if err == nil {
		_, _, err = p.prepareImport(ctx, list, stored, p.Status())
	}
	return err
}

// Import saves places, waypoint lists and zones that are given in the world frame, once all have been checked. A place
// or a list replaces the one of its name. No zone is ever replaced, but one that is there already is not added again.
func (p *Pilot) Import(ctx context.Context, list []mission.Annotation) error {
	var places []sites.Place
	err := p.editAnnotations(ctx, func(ctx context.Context, stored []annotation.Annotation, now Status) error {
		annotations, ready, err := p.prepareImport(ctx, list, stored, now)
		if err == nil && len(ready) > 0 {
			places, err = ready, p.beginSite(ctx, now.State)
		}
		if err != nil || len(annotations) == 0 {
			return err
		}
		return p.saveAnnotations(now, annotations...)
	})
	if err != nil || len(places) == 0 {
		return err
	}
	return p.editPlaces(ctx, func(ctx context.Context) error { return p.siteStore().SavePlaces(ctx, p.Site(), places...) })
}

// prepareImport returns a list in the forms that are stored.
func (p *Pilot) prepareImport(ctx context.Context, list []mission.Annotation, stored []annotation.Annotation, now Status) (
	added []*annotation.Annotation, places []sites.Place, err error,
) {
	all := p.placed(stored, now.sitePlane, now.State)
	for _, a := range list {
		if a.Kind == mission.Place {
			if !localized(now.State) {
				return nil, nil, fmt.Errorf("%w: places need that, but the points can be imported as waypoints", nav.ErrNotLocalized)
			}
			places = append(places, sitePlace(a, now))
			continue
		}
		k := annotation.Annotation{Kind: storedKind(a.Kind), Name: a.Name, Frame: now.Frame, Points: a.Points, Pins: a.Pins}
		old := slices.IndexFunc(all, func(old annotation.Annotation) bool {
			return old.Kind == k.Kind && old.Name == k.Name && (!a.Outline() || sameOutline(old, k))
		})
		switch {
		case a.Outline() && !hasArea(a.Points):
			return nil, nil, Invalid{code.InvalidValue.Errorf("%q: a zone needs an area, and its corners lie on one line", a.Name)}
		case a.Outline() && old >= 0:
			continue
		case old >= 0:
			k.ID, all = all[old].ID, slices.Delete(all, old, old+1)
		}
		all, added = append(all, k), append(added, &k)
	}
	if err := p.checkAnnotations(now.State, all); err != nil {
		return nil, nil, err
	}
	return added, places, p.siteStore().CheckPlaces(ctx, p.Site(), places...)
}

func storedKind(kind mission.AnnotationKind) annotation.Kind {
	for stored, k := range annotationKinds {
		if k == kind {
			return stored
		}
	}
	return ""
}

func sitePlace(a mission.Annotation, now Status) sites.Place {
	at := now.Site.Plane.ToSite(a.Points[0])
	place := sites.Place{Name: a.Name, X: at.X, Y: at.Y, Level: now.Level}
	if a.Yaw != nil {
		place.Yaw = new(geom.WrapAngle(*a.Yaw + now.Site.Plane.Heading))
	}
	return place
}

func sameOutline(a, b annotation.Annotation) bool {
	const tolerance = 0.05
	if a.Pins != nil && b.Pins != nil {
		return slices.EqualFunc(a.Pins, b.Pins, func(p, q geodesy.Position) bool { return p.Distance(q) <= tolerance })
	}
	return a.Frame == b.Frame && slices.EqualFunc(a.Points, b.Points, func(p, q geom.Vec2) bool { return p.Sub(q).Norm() <= tolerance })
}
