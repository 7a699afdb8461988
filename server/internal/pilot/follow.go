package pilot

import (
	"fmt"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
)

// follower is the part of a Navigator that follows people and points its cameras.
type follower interface {
	Follow(place geom.Vec2, distance float64) error
	PointAt(place geom.Vec2) (geom.Vec3, error)
	LookAt(geom.Vec3) error
	LookAhead()
}

// Follow sets out after the person at a place in the picture, given as shares of
// its width and height.
func (p *Pilot) Follow(key string, place geom.Vec2, distance float64) error {
	defer wake(p.replan)
	return p.permit(key, func() error { return p.cfg.Navigator.Follow(place, distance) })
}

// PointAt returns the point of the world that a place in the picture shows.
func (p *Pilot) PointAt(place geom.Vec2) (geom.Vec3, error) { return p.cfg.Navigator.PointAt(place) }

// LookAt holds a point of the world in the middle of the picture.
func (p *Pilot) LookAt(key string, point geom.Vec3) error {
	return p.permit(key, func() error { return p.cfg.Navigator.LookAt(point) })
}

// LookAhead ends LookAt. A head turns back, so it takes the lease too.
func (p *Pilot) LookAhead(key string) error {
	return p.order(key, func() error {
		p.cfg.Navigator.LookAhead()
		return nil
	})
}

// followChanges tells of a target that is picked, hidden, found, lost or let go.
func followChanges(before, now nav.State) []change {
	was, is := before.Follow, now.Follow
	switch {
	case is == nil && was == nil, is != nil && was != nil && is.Phase == was.Phase && is.Picked == was.Picked:
		return nil
	case is == nil && (now.EStop || was.Phase == nav.FollowLost):
		return []change{{kind: "follow", text: "Following ended"}}
	case is == nil:
		return []change{{"follow", "Following ended", "followed"}}
	case was == nil || is.Picked != was.Picked:
		return []change{{"follow", fmt.Sprintf("Following the target at (%.2f, %.2f), to keep %g m", is.At.X, is.At.Y, is.Distance), "followed"}}
	case is.Phase == nav.FollowSearching:
		return []change{{kind: "follow", text: "The target is out of sight"}}
	case is.Phase == nav.FollowLost:
		return []change{{"follow", "The search for the target was given up", "target lost"}}
	}
	return []change{{kind: "follow", text: "The target is in sight again"}}
}
