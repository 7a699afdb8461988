package api

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/site"
)

func TestHeadingsAndTolerancesReachTheNavigator(t *testing.T) {
	b, place := newSiteBench(t)
	b.call("POST /control")
	const arrival = `"yaw":1,"tolerance":0.2,"yaw_tolerance":0.1`
	b.expect(`PUT /goal {"x":0.5,"y":0,`+arrival+`}`, 200, arrival)
	b.expect(`PUT /waypoints {"waypoints":[{"x":0.5,"y":0,`+arrival+`},{"x":0,"y":0}]}`, 200,
		`"waypoints":[{"x":0.5,"y":0,`+arrival+`},{"x":0,"y":0}]`)

	place(site.Localized, site.Plane{})
	b.expect(`PUT /places/dock {"x":0.5,"y":0,`+arrival+`}`, 200)
	b.expect(`PUT /goal {"place":"dock"}`, 200, arrival)
	b.expect(`PUT /goal {"place":"dock","tolerance":0.3}`, 200, `"tolerance":0.3,"yaw_tolerance":0.1`)

	const bad = `{"x":0.5,"y":0,"tolerance":-1}`
	for _, request := range []string{
		"PUT /goal " + bad, "PUT /places/bad " + bad, `PUT /waypoints {"waypoints":[` + bad + `]}`,
		`POST /waypoint-lists {"name":"bad","points":[` + bad + `]}`,
	} {
		b.expect(request, 422, "tolerance")
	}
	b.expect(`POST /zones {"points":[{"x":1,"y":1,"yaw":1},{"x":2,"y":1},{"x":2,"y":2}]}`, 422, "only x and y")
}

func TestASavedListsHeadingsTurnWithItsSite(t *testing.T) {
	b, place := newSiteBench(t)
	b.call("POST /control")
	place(site.Localized, site.Plane{})
	b.expect(`POST /waypoint-lists {"name":"round","points":[{"x":0.5,"y":0,"yaw":2,"tolerance":0.2},{"x":0,"y":0}]}`, 200)

	place(site.Localized, site.Plane{Heading: math.Pi / 2})
	const turned = `[{"x":0,"y":-0.5,"yaw":0.429204,"tolerance":0.2},{"x":0,"y":0}]`
	b.expect("GET /waypoint-lists", 200, turned)
	b.expect(`PUT /waypoints {"list":1}`, 200, turned)
}
