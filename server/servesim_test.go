package server

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
)

func TestTheOperatorSwitchesToARobotThatClimbs(t *testing.T) {
	s := startServing(t, "--data", t.TempDir())
	refused := func(method, path, body, words string) {
		t.Helper()
		var answer []byte
		s.operate(func(servedState) { answer, _ = s.call(method, path, body) },
			func(servedState) bool { return answer != nil && !strings.Contains(string(answer), "lease") })
		if !strings.Contains(string(answer), words) {
			t.Errorf("%s %s %s: want %q in %s", method, path, body, words, answer)
		}
	}
	if answer, ok := s.call("PUT", "/simulation", `{"world": "stairs"}`); ok {
		t.Errorf("it switched without the lease: %s", answer)
	}
	s.arm()
	refused("POST", "/behaviors/stairs", "", "does not climb stairs")
	refused("PUT", "/simulation", `{"world": "../site.asc"}`, "must be one of testbed")
	refused("PUT", "/simulation", `{"robot": "go2"}`, "must be one of car, hexapod")

	var scene struct{ Robot, World string }
	s.operate(func(servedState) {
		s.call("PUT", "/simulation", `{"robot": "tracked", "world": "stairs", "seed": 1}`)
		s.decode("GET", "/simulation", &scene)
	}, func(servedState) bool { return scene.Robot == "tracked" && scene.World == "stairs" })
	if first, _ := s.call("GET", "/missions", ""); !strings.Contains(string(first), `"status":"finished"`) {
		t.Errorf("the hexapod's mission: %s", first)
	}
	refused("POST", "/behaviors/stairs", "", `"status":409,"detail":"the robot is disarmed`)

	s.arm()
	var look struct {
		Refusal  string
		Accepted int
		Size     struct{ Rise, Run, Width float64 }
		Picture  json.RawMessage
	}
	s.decode("GET", "/behaviors/stairs", &look)
	// This seed's steps are 0.135 m by 0.262 m, and 1.23 m wide.
	if size := look.Size; look.Refusal != "" || look.Accepted < 10 || len(look.Picture) < 5000 ||
		math.Abs(size.Rise-0.135) > 0.015 || math.Abs(size.Run-0.262) > 0.02 || math.Abs(size.Width-1.23) > 0.1 {
		t.Errorf("%q, %d edges, %+v", look.Refusal, look.Accepted, look.Size)
	}
	s.operate(func(servedState) { s.call("POST", "/behaviors/stairs", "") }, func(now servedState) bool { return now.Mode == "stairs" && now.Stairs.Phase == "align" })
	var now servedState
	if s.decode("DELETE", "/behaviors", &now); now.Mode != "idle" || now.Stairs.Phase != "aborted" {
		t.Errorf("after an abort: %+v", now)
	}
	refused("POST", "/behaviors/stairs/reverse", "", "not on the flight")
}
