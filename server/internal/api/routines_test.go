package api

import (
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/site"
)

func TestRoutinesAreSavedCheckedAndRefused(t *testing.T) {
	b, place := newSiteBench(t)
	const round = `{"steps":[{"goto":"pump"},{"photo":"gauge"},{"wait":2}],"on_failure":"hold"}`
	for _, request := range []string{"PUT /routines/a " + round, "DELETE /routines/a", "POST /routines/a/run", "POST /schedules/arm", "POST /teaching", "PUT /site/time_zone"} {
		b.expect(request, 409, "control")
	}
	b.call("POST /control")
	b.expect("GET /state", 200, `"routine":null`, `"teaching":null`, `"schedules_armed":false`)
	b.expect("GET /routines", 200, `"routines":[]`, `"unattended":false`)
	b.expect("PUT /routines/a "+round, 422, "step 1", "pump")
	b.expect(`PUT /places/pump {"x":1,"y":0}`, 200)
	b.expect("PUT /routines/a "+round, 200, `{"name":"a",`+round[1:])
	for _, body := range []string{
		`{}`, `{"steps":[]}`, `{"steps":[{}]}`, `{"steps":[{"wait":1,"photo":"x"}]}`, `{"steps":[{"wait":-1}]}`, `{"steps":[{"wait":1e300}]}`, `{"steps":[{"fly":1}]}`,
		`{"steps":[{"photo":""}]}`, `{"steps":[{"path":[[0,0]]}]}`, `{"steps":[{"path":[[0,0],[9000,0]]}]}`, `{"steps":[{"look":{"x":1e9,"y":0}}]}`, `{"steps":[{"call":"/x"}]}`,
		`{"steps":[{"goto":"pump","d_max":2}]}`, `{"steps":[{"goto":"pump","speed":0}]}`, `{"steps":[{"wait":1}],"on_failure":"panic"}`, `{"steps":[{"wait":1}],"retries":99}`,
		`{"steps":[{"wait":1}],"home":"nowhere"}`, `{"steps":[{"wait":1}],"schedule":{"at":["25:00"]}}`, `{"steps":[{"wait":1}],"webhook":"http://127.0.0.1/"}`,
	} {
		b.expect("PUT /routines/a "+body, 422, "invalid_value")
	}
	b.expect("GET /routines/a", 200, round[1:])

	b.expect(`PUT /site/time_zone {"time_zone":"Mars/Olympus"}`, 422)
	b.expect(`PUT /site/time_zone {"time_zone":"Asia/Kolkata"}`, 200)
	b.expect(`PUT /routines/b {"steps":[{"wait":0}],"schedule":{"at":["06:00"]}}`, 200, `"on_failure":"hold"`)
	b.expect("GET /routines", 200, `T06:00:00+05:30`, `"time_zone":"Asia/Kolkata"`)

	b.expect("POST /routines/c/run", 404)
	b.expect("POST /routines/a/run", 409, "disarmed")
	b.expect(`POST /routines/a/run {"unattended":true}`, 409, "unattended_not_allowed")
	b.expect("POST /schedules/arm", 409, "unattended_not_allowed")
	b.expect("GET /missions/1/report", 404)
	b.expect("GET /routines/a/runs", 200, `{"runs":[]}`)
	b.expect("GET /routines/a/history?stop=pump&label=gauge", 200, `{"photos":[]}`)
	b.expect("GET /routines/a/reference?stop=pump&label=gauge", 404)

	b.expect("POST /teaching/stops", 409)
	b.expect(`POST /teaching {"name":"c"}`, 200, `"teaching":{"name":"c","stops":[]}`)
	b.expect(`POST /teaching/stops {"name":"pump"}`, 409, "would move")
	b.expect("DELETE /teaching", 200, `"teaching":null`)
	place(site.Lost, site.Plane{})
	b.expect(`POST /teaching {"name":"c"}`, 409, "not_localized")

	b.expect("DELETE /places/pump", 200)
	b.expect("POST /routines/a/run", 422, "pump")
	b.expect("DELETE /routines/a", 200)
	b.expect("DELETE /routines/a", 404)
}
