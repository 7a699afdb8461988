package api

import (
	"encoding/json"
	"fmt"
	"math"
	"net/url"
	"sync/atomic"
	"testing"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/pilot"
)

// placedNavigator is where on the Earth a test says it is.
type placedNavigator struct {
	pilot.Navigator
	geo atomic.Pointer[gnss.Placement]
}

func (n *placedNavigator) State() nav.State {
	s := n.Navigator.State()
	s.Geo = n.geo.Load()
	return s
}

func TestZonesInDegreesFollowTheAnchorAndAGeofenceRefusesGoals(t *testing.T) {
	n := new(placedNavigator)
	b := newBench(t, func(cfg *pilot.Config) { n.Navigator, cfg.Navigator = cfg.Navigator, n })
	facingEast := geodesy.Anchor{Origin: geodesy.Position{Lat: 47, Lon: 8, Alt: 400}, Heading: math.Pi / 2}
	place := func(a geodesy.Anchor) {
		n.geo.Store(&gnss.Placement{Anchor: a, Uncertainty: 0.02})
		b.expect("DELETE /goal", 200) // for its control step
	}
	degrees := func(east, north float64) string {
		p := facingEast.Frame().Position(geom.Vec3{X: east, Y: north})
		return fmt.Sprintf(`{"lat":%v,"lon":%v}`, p.Lat, p.Lon)
	}
	fence := fmt.Sprintf(`POST /zones {"inside":true,"points":[%s,%s,%s,%s]}`, degrees(-2, -2), degrees(6, -2), degrees(6, 2), degrees(-2, 2))

	b.call("POST /control")
	b.expect("GET /state", 200, `"geo":null`, `"gnss":null`)
	for _, request := range []string{fence, "PUT /goal " + degrees(1, 0), "POST /preview " + degrees(1, 0), "GET /coordinates?locate=true&text=47,8"} {
		b.expect(request, 409, "not_placed")
	}
	b.expect("GET /coordinates?text="+url.QueryEscape(`47°30'N 8°15'W`), 200, `"lat":47.5,"lon":-8.25`)

	place(facingEast)
	b.expect("GET /state", 200, `"heading_deg":90,`, `"uncertainty":0.02`)
	b.expect(`POST /preview {"lat":8,"lon":47}`, 422, "goal_too_far", "swapped")
	b.expect(`PUT /goal {"lat":47,"lon":-8}`, 422, "wrong sign")
	b.expect(`PUT /goal {"lat":47}`, 422, "both lat and lon")
	b.expect(`PUT /waypoints {"waypoints":[{"x":1,"y":0},{"lat":47,"lon":8}]}`, 422, "every point")
	b.expect(`POST /zones {"points":[{"x":1}]}`, 422, "point 1 needs")
	b.expect(fence, 200, `"inside":true`, `"degrees":[{"lat":46.99`)
	b.expect(fence, 409, "a geofence already")
	b.expect(`PUT /goal {"x":0,"y":4}`, 422, "outside_geofence")
	b.expect(`PUT /waypoints {"waypoints":[{"x":1,"y":0},{"x":40,"y":0}]}`, 422, "waypoint 2", "outside the geofence")
	b.expect(`PUT /goal {"x":5.95,"y":0}`, 422, "keep_out_zone")

	facingNorth := facingEast
	facingNorth.Heading = 0
	place(facingNorth)
	var listed zones
	if err := json.Unmarshal([]byte(b.call("GET /zones").body), &listed); err != nil || listed.Zones[0].Points[1].vector().Sub(geom.Vec2{X: -2, Y: -6}).Norm() > 0.001 {
		t.Errorf("got %+v, %v", listed, err)
	}
	b.expect(`PUT /goal {"x":4,"y":0}`, 422, "outside_geofence")

	elsewhere := facingNorth
	elsewhere.Origin.Lat += 0.0001
	place(elsewhere)
	b.expect("GET /state", 200, "the robot is outside its geofence")
	b.expect("DELETE /zones/1", 200)
	b.expect("DELETE /goal", 200, `"alarms":[]`)
}
