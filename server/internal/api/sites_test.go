package api

import (
	"encoding/json"
	"fmt"
	"math"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/sites"
	"github.com/cairn-nav/cairn/server/internal/sites/sitestest"
)

// newSiteBench returns a bench whose run can become a site, and a function that places the robot there.
func newSiteBench(t *testing.T) (*bench, func(site.Status, site.Plane)) {
	n := new(sitestest.Navigator)
	b := newBench(t, func(cfg *pilot.Config) {
		var err error
		n.Navigator, cfg.Navigator = cfg.Navigator, n
		if cfg.Site, err = (sites.Store{DB: cfg.Store.DB}).Open(t.Context(), n, "", "bench"); err != nil {
			t.Fatal(err)
		}
	})
	return b, func(status site.Status, plane site.Plane) {
		n.Place(status, plane)
		b.expect("DELETE /goal", 200) // for its control step
	}
}

func TestPlacesAndGoalsInASite(t *testing.T) {
	b, place := newSiteBench(t)
	for _, request := range []string{"PUT /places/dock", "DELETE /places/dock", "POST /site/hint"} {
		b.expect(request, 409, "control")
	}
	b.call("POST /control")
	b.expect("GET /state", 200, `"site":null`)
	b.expect("GET /sites", 200, `{"sites":[]}`)
	b.expect("GET /places", 200, `{"places":[]}`)
	b.expect("GET /site/danger.asc", 404)
	b.expect(`PUT /goal {"x":1,"y":0,"frame":"site"}`, 409, "not_localized")
	b.expect(`PUT /goal {"place":"dock"}`, 404, "dock")

	place(site.Localized, site.Plane{Origin: geom.Vec2{X: 10, Y: 20}, Heading: math.Pi / 2})
	b.expect(`PUT /places/dock {}`, 200, `"x":10,"y":20,"yaw":1.57`)
	b.expect(`PUT /places/pump {"x":10,"y":21,"yaw":2}`, 200)
	b.expect(`PUT /places/gate {"x":9,"y":20}`, 200, `"yaw":null`)
	b.expect("GET /state", 200, `"site":{"name":"Site 1","status":"localized","pose":{"x":10,"y":20,`)
	b.expect("GET /sites", 200, `"name":"Site 1"`, `"places":3`)
	b.expect("GET /site/elevation.asc", 200, "ncols")
	b.expect(`POST /site/hint {"x":1,"y":1}`, 409, "not searching")
	for goal, want := range map[string][3]float64{
		`{"place":"pump"}`: {1, 0, 2 - math.Pi/2}, `{"place":"gate","yaw":0}`: {0, 1, -math.Pi / 2},
		`{"x":10,"y":20.5,"yaw":1,"frame":"site"}`: {0.5, 0, 1 - math.Pi/2}, `{"x":0.5,"y":0.25,"yaw":1}`: {0.5, 0.25, 1},
	} {
		var got struct{ Goal struct{ X, Y, Yaw float64 } }
		answer := b.call("PUT /goal " + goal).body
		if err := json.Unmarshal([]byte(answer), &got); err != nil || math.Abs(got.Goal.X-want[0])+math.Abs(got.Goal.Y-want[1])+math.Abs(got.Goal.Yaw-want[2]) > 1e-6 {
			t.Errorf("%s: want %v, got %+v in %.200s", goal, want, got.Goal, answer)
		}
	}
	b.expect(`POST /preview {"x":10,"y":20.5,"frame":"site"}`, 200, `"length":0.5`)
	for _, body := range []string{`{}`, `{"y":1}`, `{"yaw":1}`, `{"place":""}`, `{"place":"pump","x":1}`, `{"place":"pump","frame":"world"}`, `{"x":1,"y":0,"frame":"map"}`} {
		b.expect("PUT /goal "+body, 422)
		b.expect("POST /preview "+body, 422)
	}
	for _, body := range []string{`{"x":1}`, `{"yaw":1}`, `{"x":1e300,"y":0}`, `{"x":1,"y":0,"yaw":90}`, `{"z":1}`} {
		b.expect("PUT /places/bad "+body, 422)
	}

	b.expect(`PUT /places/attic {"x":10,"y":21,"level":2}`, 200, `"level":2`)
	b.expect(`PUT /places/bad {"x":10,"y":21,"level":2000}`, 422, "level")
	for _, route := range []string{"PUT /goal ", "POST /preview "} {
		b.expect(route+`{"place":"attic"}`, 422, "goal_on_other_level")
		b.expect(route+`{"place":"attic","stairs":true}`, 422, "no_known_flight")
		b.expect(route+`{"x":1,"y":0,"level":-1,"stairs":true}`, 422, "no_known_flight")
		b.expect(route+`{"place":"attic","level":0}`, 422, "on level 2")
		b.expect(route+`{"x":1,"y":0,"level":0,"stairs":true}`, 200)
	}
	b.expect("GET /levels/0", 200, `"png"`)
	b.expect("GET /levels/2", 404)
	b.expect("GET /site/picture?level=2", 200, `"picture":null`)
	b.expect("DELETE /places/attic", 200)

	place(site.Lost, site.Plane{})
	b.expect("GET /state", 200, `"status":"lost","pose":null,"uncertainty":null`)
	for _, request := range []string{`PUT /goal {"place":"pump"}`, `POST /preview {"place":"pump"}`, `PUT /places/here {}`} {
		b.expect(request, 409, "not_localized")
	}
	b.expect(`PUT /goal {"x":1,"y":0}`, 200)
	b.expect(`PUT /places/pump {"x":1,"y":2}`, 200)
	b.expect(`POST /site/hint {"x":1,"y":1}`, 200)
	b.expect("DELETE /places/pump", 200, `"x":1,"y":2`)
	b.expect("DELETE /places/pump", 404)
}

func TestPlacesWithAwkwardNames(t *testing.T) {
	b, _ := newSiteBench(t)
	b.call("POST /control")
	for _, name := range []string{"Pump 2", "a/b", "100%", "%2F", "a/%41", "a+b?c#d", "'); <b>", `"\`, "a,b;c", "倉庫 🚪", strings.Repeat("ø", 64)} {
		quoted, _ := json.Marshal(name)
		b.expect(fmt.Sprintf(`PUT /places/%s {"x":1,"y":0}`, url.PathEscape(name)), 200)
		b.expect(fmt.Sprintf(`PUT /goal {"place":%s}`, quoted), 200)
		b.expect("DELETE /places/"+url.PathEscape(name), 200)
	}
	for _, name := range []string{" a", "a\nb", "a\x00", "\xff", "\u202eab", "..", strings.Repeat("a", 65)} {
		b.expect(fmt.Sprintf(`PUT /places/%s {"x":1,"y":0}`, url.PathEscape(name)), 422, "name")
	}
	b.expect("GET /places", 200, `{"places":[]}`)
}

func TestOnlyItsOwnSitesZonesConcernARun(t *testing.T) {
	b, place := newSiteBench(t)
	store := sites.Store{DB: b.handler.cfg.Store.DB}
	other, err := store.Open(t.Context(), new(sitestest.Navigator), "elsewhere", "")
	if err != nil || other.Save(sitestest.Versions()[0]) != nil {
		t.Fatal("no other site can be made: ", err)
	}
	b.call("POST /control")
	b.expect(`POST /waypoint-lists {"name":"far","points":[{"x":1,"y":0}],"frame":"`+other.Entry().Frame+`"}`, 200, `"id":1`)
	b.expect("GET /waypoint-lists", 200, `{"lists":[]}`)
	b.expect("DELETE /waypoint-lists/1", 404)
	b.expect(`PUT /waypoints {"list":1}`, 404)

	b.expect(`POST /waypoint-lists {"name":"far","points":[{"x":1,"y":0}]}`, 200, `"id":2`, `"aligned":true`)
	place(site.Localized, site.Plane{Origin: geom.Vec2{X: 0.25}})
	b.expect(`PUT /waypoints {"list":2}`, 200, `"waypoints":[{"x":0.75,"y":0}]`)
	b.expect("DELETE /waypoint-lists/2", 200, `"points":[{"x":0.75,"y":0}]`)
}

func TestAMissionIsReviewedOnItsSite(t *testing.T) {
	b, place := newSiteBench(t)
	b.call("POST /control")
	b.expect("GET /missions/1/site", 404)
	b.expect("GET /map/prior", 200, `{"prior":null}`)
	place(site.Localized, site.Plane{Origin: geom.Vec2{X: 10, Y: 20}, Heading: 0.5})
	b.expect("POST /record", 200)
	b.expect("GET /missions/1/site", 200, `{"site":null}`)
	b.expect(`PUT /places/dock {}`, 200)
	for deadline := time.Now().Add(time.Minute); !strings.Contains(b.call("GET /missions/1/site").body, "dock") && time.Now().Before(deadline); {
		time.Sleep(20 * time.Millisecond)
	}
	b.expect("GET /missions/1/site", 200, `"name":"Site 1"`, `"png":"`, `"name":"dock"`)

	// A site that is not open is read from the store.
	store := sites.Store{DB: b.handler.cfg.Store.DB}
	other, err := store.Open(t.Context(), new(sitestest.Navigator), "elsewhere", "")
	if err != nil || other.Save(sitestest.Versions()[3]) != nil || store.AddMission(other.Entry(), 1) != nil {
		t.Fatal("no other site can be made: ", err)
	}
	other.Close()
	want, _ := paintSite(sitestest.Versions()[3].Map(0))
	b.expect("GET /missions/1/site", 200, `"name":"elsewhere"`, want.Version)
	if err := store.Delete(t.Context(), "elsewhere"); err != nil {
		t.Fatal(err)
	}
	b.expect("GET /missions/1/site", 200, `{"site":null}`)
}
