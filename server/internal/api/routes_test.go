package api

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/pilot"
)

// step is a request, its status, and pieces of its answer that spaces divide.
type step struct {
	request string
	status  int
	has     string
}

// lapse is the step in which two seconds pass.
var lapse = step{}

var control = step{"POST /control", 200, `"lease":"`}

var scenarios = map[string][]step{
	"the state at the start": {
		{"GET /state", 200, `"ready":true "not_ready":[] "armed":false "estop":false "mission":null "mode":"idle" "reason":""
			"pose":{"x":0,"y":0,"z":0, "goal":null "route":null "path":[] "params":{"d_max":1,"beta":3} "stairs":null
			"checks":[] "alarms":[] "controller":null`},
	},
	"orders need the lease, whatever their bodies": {
		{"PUT /control", 409, ""},
		{"DELETE /control", 409, ""},
		{"POST /arm", 409, "control"},
		{"DELETE /estop", 409, ""},
		{`PUT /goal {"x":1,"y":0}`, 409, ""},
		{`PATCH /params {"beta":-1}`, 409, ""},
		{"POST /resume", 409, ""},
		{`PUT /teleop {"forward":"fast"}`, 409, ""},
	},
	"following and looking, with a fixed camera that takes no pictures": {
		{`POST /behaviors/follow {"u":0.5,"v":0.5}`, 409, "control"},
		control,
		{`POST /behaviors/look {"x":0,"y":2}`, 409, "disarmed"},
		{"POST /arm", 200, `"follow":null "look_at":null "head":null`},
		{`POST /behaviors/follow {"u":320,"v":0.5}`, 422, "body.u"},
		{`POST /behaviors/follow {"u":0.5,"v":0.5,"distance":0.5}`, 422, "1.6"},
		{`POST /behaviors/follow {"u":0.5,"v":0.5}`, 422, "stereo"},
		{`POST /behaviors/stairs {"direction":"sideways"}`, 422, "body.direction"},
		{`POST /behaviors/stairs {"direction":"down"}`, 422, "does not climb"},
		{"GET /behaviors/stairs?direction=down", 200, `"refusal_code":"unsupported"`},
		{"GET /behaviors/follow", 200, `"trail":[]`},
		{`POST /behaviors/look {"u":0.5,"y":2}`, 422, "either"},
		{`POST /behaviors/look {"x":1e300,"y":2}`, 422, "within"},
		{`POST /behaviors/look {"x":0,"y":2,"z":1}`, 200, `"mode":"look" "look_at":{"x":0,"y":2,"z":1}`},
		{"DELETE /behaviors/look", 200, `"mode":"idle" "look_at":null`},
	},
	"stopping needs none, and takes any body": {
		{"DELETE /goal", 200, ""},
		{"POST /pause", 200, ""},
		{"POST /disarm", 200, ""},
		{"POST /estop " + strings.Repeat("x", 2*maxBody), 200, `"estop":true`},
		{"POST /estop {not json", 200, `"estop":true`},
	},
	"the lease": {
		control,
		{"POST /control {}", 409, "another"},
		{`POST /control {"force":"yes"}`, 422, ""},
		{`POST /control {"force":true}`, 200, ""},
		{"PUT /control", 200, ""},
		{"DELETE /control", 200, `"controlled":false`},
		{"PUT /control", 409, ""},
		control,
		{"POST /arm", 200, ""},
		{`PUT /goal {"x":1,"y":0}`, 200, `"controlled":true`},
		lapse,
		{"PUT /control", 409, ""},
		{"POST /control", 200, ""},
		{"GET /state", 200, `"mode":"hold" lapsed`},
	},
	"the emergency stop": {
		control,
		{"POST /estop", 200, `"ready":false`},
		{"POST /arm", 409, `"errors":[{"message":"the emergency`},
		{`PUT /goal {"x":1,"y":0}`, 409, "emergency"},
		{"GET /missions", 200, `{"missions":[],"next":null}`},
		{"DELETE /estop", 200, `"estop":false "armed":false`},
	},
	"a forced takeover holds, until its taker resumes": {
		{`POST /control {"name":"Ada"}`, 200, ""},
		{"POST /arm", 200, `"controller":{"role":"operator","address":"127.0.0.1","name":"Ada"}`},
		{`PUT /goal {"x":1,"y":0}`, 200, ""},
		{`POST /control {"force":true,"name":"two\nlines"}`, 422, "name"},
		{`POST /control {"force":true}`, 200, ""},
		{"GET /state", 200, `"mode":"hold" another "name":""`},
		{"POST /resume", 200, `"status":"active"`},
		{"POST /pause", 200, `"mode":"hold" paused`},
	},
	"teleop": {
		control,
		{`PUT /teleop {"turn":0.1}`, 409, "disarmed"},
		{"PUT /teleop", 200, ""},
		{"POST /arm", 200, ""},
		{`PUT /teleop {"forward":0.05,"override":true}`, 200, `"mode":"teleop"`},
		{`PUT /teleop {"sideways":1}`, 422, "sideways"},
		{"PUT /teleop", 200, `"mode":"idle"`},
	},
	"goals": {
		control,
		{`PUT /goal {"x":0,"y":1.5}`, 200, `"goal":{"x":0,"y":1.5,"status":"active"`},
		{"PUT /goal", 422, ""},
		{`PUT /goal {"x":1}`, 422, ""},
		{`PUT /goal {"x":"1","y":0}`, 422, ""},
		{`PUT /goal {"x":null,"y":0}`, 422, ""},
		{`PUT /goal {"x":NaN,"y":0}`, 422, ""},
		{`PUT /goal {"x":1e999,"y":0}`, 422, ""},
		{`PUT /goal null`, 422, ""},
		{`PUT /goal [1,0]`, 422, ""},
		{`PUT /goal {"x":1e300,"y":0}`, 422, "limit"},
		{"PUT /goal " + strings.Repeat(" ", maxBody+1), 413, ""},
		{"DELETE /goal", 200, `"goal":{"x":0,"y":1.5,"status":"cancelled" "path":[]`},
	},
	"parameters": {
		control,
		{`PATCH /params {"d_max":0.15}`, 200, `{"d_max":0.15,"beta":3}`},
		{`PATCH /params {"beta":0}`, 200, `{"d_max":0.15,"beta":0}`},
		{`PATCH /params {"d_max":1.01}`, 422, `"detail":"body.d_max:`},
		{`PATCH /params {"d_max":0.5,"beta":101}`, 422, "beta"},
		{`PATCH /params {"dmax":0.5}`, 422, "dmax"},
		{"GET /state", 200, `{"d_max":0.15,"beta":0}`},
	},
	"a preview changes nothing": {
		{`POST /preview {"x":0.5,"y":0,"beta":0}`, 200, `"reachable":true [0.5,0]] "length":0.5 "cost":25`},
		{`POST /preview {"y":0}`, 422, ""},
		{`POST /preview {"x":1,"y":0,"d_max":2}`, 422, ""},
		{`POST /preview {"x":1e6,"y":0}`, 422, "limit"},
		{"GET /state", 200, `"goal":null "beta":3`},
	},
	"the map": {
		{"GET /map/cell?x=0&y=0", 200, `"height":0.25,"slope":0.1,"roughness":0.002,"step":0.01,"certainty":0.9,"danger":0.101`},
		{"GET /map/cell?x=0.03&y=0.01", 200, `"step":0.09 "danger":2`},
		{"GET /map/cell?x=0.07&y=0", 200, `"height":0.25,"slope":null,"roughness":null,"step":null,"certainty":null,"danger":null`},
		{"GET /map/cell?x=-1e300&y=5", 200, `"height":null`},
		{"GET /map/colours?since=7", 200, `"tiles":[],"version":7,"more":false`},
		{"GET /map/colours?since=-1", 422, ""},
		{"GET /map/cell?x=1", 422, ""},
		{"GET /map/cell?x=east&y=0", 422, ""},
		{"GET /map/cell?x=NaN&y=0", 422, ""},
		{"GET /map/elevation.asc", 200, "ncols 0.25"},
		{"GET /map/danger.asc", 200, "ncols 0.101"},
	},
	"missions": {
		control,
		{"POST /arm", 200, `"armed":true "mission":1`},
		{"POST /arm", 200, `"mission":1`},
		{"GET /missions/1", 200, `"status":"running" "robot":"hexapod" "source":"simulation"`},
		{"POST /disarm", 200, `"armed":false "mission":null`},
		{"POST /arm", 200, `"mission":2`},
		{"GET /missions?limit=1", 200, `[{"id":2,"status":"running" "next":2`},
		{"GET /missions?limit=1&before=2", 200, `[{"id":1,"status":"finished" "next":null`},
		{"GET /missions?limit=0", 422, ""},
		{"GET /missions/1/export?format=csv", 200, "time,x,y,z"},
		{"GET /missions/1/export?format=zip", 200, "PK trajectory.tum"},
		{"GET /missions/1/export?format=xlsx", 422, "xlsx mcap zip"},
		{"GET /missions/3", 404, ""},
		{"GET /missions/3/export?format=tum", 404, ""},
		{"GET /missions/first", 422, ""},
	},
	"tasks need the lease": {
		{`PUT /waypoints {"list":1}`, 409, "control"},
		{"POST /return", 409, "control"},
		{`PATCH /limits {"step":0.04}`, 409, "control"},
		{"DELETE /map", 409, "control"},
		{"POST /zones", 409, "control"},
		{"DELETE /zones/1", 409, "control"},
		{"POST /frames/old/align", 409, "control"},
	},
	"waypoints": {
		control,
		{`PUT /waypoints {"waypoints":[{"x":1,"y":0},{"x":1,"y":2}]}`, 200,
			`"goal":{"x":1,"y":0, "tour":{"waypoints":[{"x":1,"y":0},{"x":1,"y":2}],"reached":0}`},
		{"PUT /waypoints", 422, "from 1 to 200"},
		{`PUT /waypoints {"waypoints":[` + strings.Repeat(`{"x":1,"y":0},`, 200) + `{"x":1,"y":0}]}`, 422, "201"},
		{`PUT /waypoints {"waypoints":[{"x":1,"y":0},{"x":1e300,"y":0}]}`, 422, "waypoint 2"},
		{`PUT /waypoints {"waypoints":[{"x":1,"y":0}],"frame":"old"}`, 409, "align"},
		{`PUT /waypoints {"waypoints":[{"x":1,"y":0}],"list":1}`, 422, "either"},
		{`PUT /waypoints {"list":1}`, 404, "list"},
		{"POST /return", 200, `"goal":{"x":0,"y":0, "tour":null`},
	},
	"saved waypoints": {
		{`POST /waypoint-lists {"name":"'); <b>","points":[{"x":1,"y":0}]}`, 200, `"id":1 "aligned":true`},
		{`POST /waypoint-lists {"name":" '); <b> ","points":[{"x":2,"y":0}],"frame":"old"}`, 200, `"id":1 "aligned":false`},
		{`POST /waypoint-lists {"name":" ","points":[{"x":1,"y":0}]}`, 422, "name"},
		{`POST /waypoint-lists {"name":"a\nb","points":[{"x":1,"y":0}]}`, 422, "name"},
		{`POST /waypoint-lists {"name":"none","points":[]}`, 422, "waypoints"},
		control,
		{`PUT /waypoints {"list":1}`, 409, "align"},
		{`POST /frames/other/align {"x":0,"y":0,"yaw":0}`, 404, "other"},
		{`POST /frames/old/align {"x":0,"y":0}`, 422, "yaw"},
		{`POST /frames/old/align {"x":1,"y":1,"yaw":3.14159265359}`, 200, `"revision":3`},
		{"GET /waypoint-lists", 200, `"points":[{"x":-1,"y":1}] "aligned":true`},
		{`PUT /waypoints {"list":1}`, 200, `"reached":0`},
		{"DELETE /zones/1", 404, "zone"},
		{"DELETE /waypoint-lists/1", 200, ""},
		{"GET /waypoint-lists", 200, `{"lists":[]}`},
	},
	"zones": {
		control,
		{`POST /zones {"points":[{"x":1,"y":0},{"x":2,"y":0}]}`, 422, "corners"},
		{`POST /zones {"points":[{"x":1,"y":-1},{"x":2,"y":0},{"x":1,"y":1}],"frame":"old"}`, 409, "restart"},
		{`POST /zones {"name":"pond","points":[{"x":1,"y":-1},{"x":2,"y":0},{"x":1,"y":1}]}`, 200, `"id":1 "aligned":true`},
		{"GET /zones", 200, `"name":"pond"`},
		{`PUT /goal {"x":1.3,"y":0}`, 422, "keep-out"},
		{`POST /preview {"x":1.3,"y":0}`, 200, `"reachable":false "opens_at":null "causes":["keep-out"]`},
		{"DELETE /zones/1", 200, "pond"},
		{`PUT /goal {"x":1.3,"y":0}`, 200, ""},
		{"GET /goal/blockage", 200, `{"blockage":null}`},
	},
	"limits": {
		control,
		{`PATCH /limits {"slope_deg":12,"step":0.03}`, 200, `"limits":{"slope_deg":12, "step":0.03`},
		{`PATCH /limits {"roughness":0.02}`, 200, `"limits":{"slope_deg":12,"roughness":0.02,"step":0.03`},
		{`PATCH /limits {"slope_deg":15,"step":5}`, 422, "step limit"},
		{`PATCH /limits {"slope_deg":0}`, 422, "slope limit"},
		{`PATCH /limits {"speed":9}`, 422, "speed"},
		{"POST /record", 200, `"slope_deg":12, "armed":false "mission":1`},
		{"GET /missions/1", 200, `"slope_deg":12,`},
		{"DELETE /map", 200, `"ready":false`},
	},
	"what is not a route": {
		{"GET /nothing", 404, ""},
		{"GET /arm", 405, ""},
		{"GET /stream", 400, "websocket"},
	},
}

func TestScenarios(t *testing.T) {
	for name, steps := range scenarios {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := newBench(t)
			for _, s := range steps {
				if s == lapse {
					b.pass(2 * time.Second)
					continue
				}
				r := b.call(s.request)
				ok := r.status == s.status && (r.status == 200 || r.header.Get("Content-Type") == "application/problem+json")
				for piece := range strings.FieldsSeq(s.has) {
					ok = ok && strings.Contains(r.body, piece)
				}
				if !ok {
					t.Errorf("%.60s: want %d with %s\ngot %d %s %.900s", s.request, s.status, s.has, r.status, r.header.Get("Content-Type"), r.body)
				}
			}
		})
	}
}

func TestChecksAndAlarmsAreInTheState(t *testing.T) {
	b := newBench(t, func(cfg *pilot.Config) {
		cfg.Setup.Source = mission.RealRobot
		cfg.Checks = func() []hardware.Check {
			return []hardware.Check{{Name: "imu", Status: hardware.Fail, Message: "it is silent; plug it in"}}
		}
	})
	b.robot.Readings <- invalidScan
	b.watch().await(`"alarms":[{`)
	b.expect("GET /state", 200, `"ready":false`, `"alarms":[{"name":"LIDAR","code":"reading_alarm","text":"a reading from LIDAR cannot be used: it is garbled"}]`,
		`"checks":[{"name":"imu","status":"fail","message":"it is silent; plug it in"`)
	b.call("POST /control")
	b.expect("POST /arm", 409, "plug it in")
}

func TestWhatIsNotFiniteIsNull(t *testing.T) {
	got, err := json.Marshal([]number{rounded(math.NaN()), rounded(math.Inf(-1)), rounded(0.1 + 0.2)})
	if string(got) != "[null,null,0.3]" {
		t.Errorf("got %s, %v", got, err)
	}
}
