package pilot

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// maxAnnotations bounds the list that every console fetches.
const maxAnnotations = 500

// Invalid marks an error as caused by invalid input, where a call may also fail because of the disk.
type Invalid struct{ error }

func (e Invalid) Unwrap() error { return e.error }

// Annotations returns the zones and waypoint lists that this run can use. Those of its level in the site are in
// the current world frame, once the site has been placed there. Those of other sites are left out.
func (p *Pilot) Annotations(ctx context.Context) ([]annotation.Annotation, error) {
	stored, err := p.storedAnnotations(ctx)
	now := p.Status()
	return p.placed(stored, now.sitePlane, now.State), err
}

func (p *Pilot) storedAnnotations(ctx context.Context) ([]annotation.Annotation, error) {
	all, err := p.annotations.Annotations(ctx)
	if err != nil {
		return nil, err
	}
	frames, err := p.siteStore().Frames(ctx)
	own := p.siteFrame(0)
	return slices.DeleteFunc(all, func(k annotation.Annotation) bool {
		frame, _ := sites.SplitFrame(k.Frame)
		return frame != own && slices.Contains(frames, frame)
	}), err
}

// moveAnnotations brings the annotations of one frame into another, and returns them. It leaves their old points
// untouched, as others may share them.
func moveAnnotations(all []annotation.Annotation, from, to string, move func(geom.Vec2) geom.Vec2) (moved []*annotation.Annotation) {
	for i := range all {
		if k := &all[i]; k.Frame == from {
			*k = k.Moved(move)
			k.Frame, moved = to, append(moved, k)
		}
	}
	return moved
}

// editAnnotations changes the saved annotations, which change is given as they are stored. It then gives the navigator
// the keep-out zones of the current world frame. The zones always come from the store, so none is enforced that a
// restart would lose.
func (p *Pilot) editAnnotations(ctx context.Context, change func(ctx context.Context, stored []annotation.Annotation, now Status) error) error {
	ctx = context.WithoutCancel(ctx) // otherwise a zone might be saved but not enforced
	p.annotating.Lock()
	defer p.annotating.Unlock()
	stored, err := p.storedAnnotations(ctx)
	if err != nil {
		return err
	}
	if err := change(ctx, stored, p.exactStatus()); err != nil {
		return err
	}
	if err := p.loadAnnotations(ctx, true); err != nil {
		return err
	}
	// This comes last, since a new site may take seconds to store, and a zone must not wait for that.
	p.siteAlarm(adoptionAlarm, p.adoptAnnotations(ctx))
	return nil
}

// loadAnnotations puts the stored zones in force. The caller holds p.annotating.
func (p *Pilot) loadAnnotations(ctx context.Context, edited bool) error {
	stored, err := p.storedAnnotations(ctx)
	if err != nil {
		return err
	}
	p.do(func() {
		if edited {
			p.revision++
		}
		p.placement.stored = stored
		p.annotationRecord.edits++
		p.unadopted.Store(inFrame(stored, p.frame()))
		err = p.enforceZones()
	})
	return err
}

// saveAnnotations stores annotations. Those of the current world frame go straight into the site if they can, so
// that no kill can leave them outside it.
func (p *Pilot) saveAnnotations(now Status, annotations ...*annotation.Annotation) error {
	copies, pointers := make([]annotation.Annotation, len(annotations)), make([]*annotation.Annotation, len(annotations))
	for i, k := range annotations {
		copies[i], pointers[i] = *k, &copies[i]
	}
	if frame := p.Site().FrameOf(now.Level); frame != "" && localized(now.State) {
		moveAnnotations(copies, now.Frame, frame, now.sitePlane.ToSite)
	}
	err := p.annotations.SaveAnnotations(pointers...)
	for i, k := range annotations {
		k.ID, k.Saved = copies[i].ID, copies[i].Saved
	}
	return err
}

func inFrame(all []annotation.Annotation, frame string) bool {
	return slices.ContainsFunc(all, func(k annotation.Annotation) bool { return k.Frame == frame })
}

func zonesIn(frame string, all []annotation.Annotation) (zones []keepout.Zone) {
	for _, k := range all {
		if k.Kind == annotation.Zone && k.Frame == frame {
			zones = append(zones, k.Points)
		}
	}
	for _, outline := range fencesIn(frame, all) {
		zone, _ := keepout.Fence(outline) // a bad outline gives an empty zone, which keepout refuses
		zones = append(zones, zone)
	}
	return zones
}

// checkAnnotations returns an error if a set of annotations is too large or invalid. The site's zones count even
// while they are not in force, so that there is room for them once the robot is localized.
func (p *Pilot) checkAnnotations(now nav.State, all []annotation.Annotation) error {
	if len(all) > maxAnnotations {
		return &Conflict{Why: code.LimitReached, Text: fmt.Sprintf("the limit of %d saved zones and waypoint lists is reached: delete some", maxAnnotations)}
	}
	for _, k := range all {
		if k.Kind != annotation.WaypointList {
			continue
		}
		if err := k.CheckWaypoints(); err != nil {
			return Invalid{err}
		}
	}
	all, frame, own := p.placed(all, nil, now), p.frameOf(now), p.siteFrame(now.Level)
	if err := checkFences(append(fencesIn(frame, all), fencesIn(own, all)...)); err != nil {
		return err
	}
	if err := keepout.Check(append(zonesIn(frame, all), zonesIn(own, all)...)); err != nil {
		return Invalid{err}
	}
	return nil
}

// SaveAnnotation stores an annotation, in the current world frame if it names none. A waypoint list replaces
// any list of the same name. A zone is enforced by the time the call returns, so it must be in the current
// frame.
func (p *Pilot) SaveAnnotation(ctx context.Context, k annotation.Annotation) (annotation.Annotation, error) {
	err := p.editAnnotations(ctx, func(_ context.Context, all []annotation.Annotation, now Status) error {
		if k.Frame == "" {
			k.Frame = now.Frame
		} else if k.Frame != now.Frame && k.Kind != annotation.WaypointList {
			return &Conflict{Why: code.WrongFrame, Text: "the zone was drawn before a restart or on another level: draw it again"}
		}
		sameName := slices.IndexFunc(all, func(old annotation.Annotation) bool { return old.Kind == k.Kind && old.Name == k.Name })
		if k.Kind == annotation.WaypointList && sameName >= 0 {
			k.ID = all[sameName].ID
			all = slices.Delete(all, sameName, sameName+1)
		}
		if err := p.checkAnnotations(now.State, append(all, k)); err != nil {
			return err
		}
		if k.Kind != annotation.WaypointList && !hasArea(k.Points) {
			return Invalid{errors.New("a zone needs an area, and these corners lie on one line")}
		}
		return p.saveAnnotations(now, &k)
	})
	return k, err
}

// hasArea reports whether a polygon covers at least a square centimetre. It sums unsigned triangle areas,
// because an outline may cross itself, and its signed area could then cancel.
func hasArea(corners []geom.Vec2) bool {
	const minArea = 1e-4
	area := 0.0
	for n := 2; n < len(corners); n++ {
		a, b := corners[n-1].Sub(corners[0]), corners[n].Sub(corners[0])
		area += math.Abs(a.X*b.Y-a.Y*b.X) / 2
	}
	return area >= minArea
}

// DeleteAnnotation removes one of the annotations that Annotations lists, and returns it.
func (p *Pilot) DeleteAnnotation(ctx context.Context, kind annotation.Kind, id int64) (k annotation.Annotation, err error) {
	err = p.editAnnotations(ctx, func(ctx context.Context, stored []annotation.Annotation, now Status) error {
		i := slices.IndexFunc(stored, func(k annotation.Annotation) bool { return k.Kind.Family() == kind && k.ID == id })
		if i < 0 {
			return fmt.Errorf("%w %s %d", annotation.ErrNotFound, kind, id)
		}
		k = p.placed(stored, now.sitePlane, now.State)[i]
		_, err := p.annotations.DeleteAnnotation(ctx, k.Kind, id)
		return err
	})
	return k, err
}

// Align transforms all annotations of another frame into the current one, given the other frame's origin and yaw in
// the current frame. Unless the robot is localized, the site's own move only until it is, and stay as they are stored.
func (p *Pilot) Align(ctx context.Context, from string, origin geom.Vec2, yaw float64) error {
	motion := site.Plane{Origin: origin, Heading: yaw}
	return p.editAnnotations(ctx, func(_ context.Context, all []annotation.Annotation, now Status) error {
		own := p.siteFrame(now.Level)
		var byEye *site.Plane
		switch frame, level := sites.SplitFrame(from); {
		case frame == p.siteFrame(0) && from != own:
			return &Conflict{Why: code.WrongFrame, Text: fmt.Sprintf("these zones and lists belong to level %d of the site, and are in force there", level)}
		case !inFrame(all, own):
		case localized(now.State) && from == own:
			return &Conflict{Why: code.Conflict, Text: "the robot is localized, so the site's zones and lists are aligned already"}
		case localized(now.State):
			all = p.placed(all, now.sitePlane, now.State)
		case from == own:
			byEye = shifted(site.Plane{}, motion)
		case from == now.Frame && now.sitePlane != nil:
			byEye = shifted(*now.sitePlane, motion)
		}
		var moved []*annotation.Annotation
		if from != own {
			moved = moveAnnotations(all, from, now.Frame, motion.ToSite)
		}
		if len(moved) == 0 && byEye == nil {
			return fmt.Errorf("%w zone or waypoint list in the frame %q", annotation.ErrNotFound, from)
		}
		if err := p.checkAnnotations(now.State, p.placed(all, byEye, now.State)); err != nil {
			return err
		}
		if len(moved) > 0 {
			if err := p.saveAnnotations(now, moved...); err != nil {
				return err
			}
		}
		p.do(func() {
			if byEye != nil && p.frame() == now.Frame {
				p.placement.byEye = byEye
				p.followCorrection(0)
			}
		})
		return nil
	})
}
