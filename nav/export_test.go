package nav

import (
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
)

// SetSiteStatus puts a robot without a LIDAR in a site whose frame is the world's, and which no view ever reaches.
func (n *Navigator) SetSiteStatus(status site.Status) {
	n.site = &siteStage{sensor: site.Lidar, solution: site.Solution{Site: new(site.Site), Status: status}}
}

// PlaceKeyframe gives that site one keyframe, at a position.
func (n *Navigator) PlaceKeyframe(at geom.Vec2) {
	n.site.solution.Stations = []site.Station{{Plane: site.Plane{Origin: at}}}
}

// ComeThrough changes the level as if the robot had just come off a flight.
func (n *Navigator) ComeThrough(f stairway.Flight, way stairway.Way) { n.beginLevel(passage{f, way}) }
