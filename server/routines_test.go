package server

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/webhook"
)

func TestARoundThatIsKilledIsReportedAndNeverResumed(t *testing.T) {
	news := make(chan webhook.Message, 10)
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		var m webhook.Message
		_ = json.NewDecoder(r.Body).Decode(&m) // a zero message fails the test
		news <- m
	}))
	defer receiver.Close()
	data, robot := t.TempDir(), filepath.Join(t.TempDir(), "robot.yaml")
	check(t, os.WriteFile(robot, []byte("preset: hexapod\nfailsafe: {unattended: true}\nwebhook: "+receiver.URL+"/secret\n"), 0o600))
	p := startProcess(t, "--data", data, "--robot", robot)
	s := p.operator(t)
	s.arm()
	const label = `<img src=x> & "gauge"`
	last := s.operate(func(now servedState) {
		if now.Routine.Status == "" {
			s.call("PUT", "/places/ramp", `{"x": 0.8, "y": 0}`)
			s.call("PUT", "/routines/round", fmt.Sprintf(`{"steps": [{"photo": %q}, {"wait": 600}, {"goto": "ramp"}], "schedule": {"at": ["03:00"]}}`, label))
			s.call("POST", "/schedules/arm", "")
			s.call("POST", "/routines/round/run", `{"unattended": true}`)
		} else if now.Mode == "hold" {
			s.call("POST", "/resume", "")
		}
	}, func(now servedState) bool {
		runs, _ := s.call("GET", "/routines/round/history?label="+url.QueryEscape(label), "")
		return now.Routine.Step == 1 && strings.Contains(string(runs), `"photo"`)
	})
	check(t, p.Process.Kill())
	_ = p.Wait() // which tells of the kill

	s = startProcess(t, "--data", data, "--robot", robot).operator(t)
	m := <-news
	for m.Event == webhook.Held { // as on a machine that stalls
		m = <-news
	}
	if m.Event != webhook.Failed || m.Code != "run_interrupted" || m.Mission != last.Routine.Mission {
		t.Errorf("the webhook was told %+v", m)
	}
	var report routines.Report
	s.decode("GET", fmt.Sprintf("/missions/%d/report", last.Routine.Mission), &report)
	if report.Status != "failed" || report.Steps[0].Photo == nil || report.Steps[1].Code != "run_interrupted" || report.Steps[2].Status != "skipped" {
		t.Errorf("the report is %+v", report)
	}
	if state, _ := s.call("GET", "/state", ""); !strings.Contains(string(state), `"armed":false`) || !strings.Contains(string(state), `"routine":null,"teaching":null,"schedules_armed":false`) {
		t.Errorf("after the restart, the state is %s", state)
	}
	page, _ := s.call("GET", fmt.Sprintf("/missions/%d/report.html", last.Routine.Mission), "")
	if text := string(page); strings.Count(text, `src="data:image/`) != 3 || strings.Contains(text, "<img src=x>") || !strings.Contains(text, "&lt;img src=x&gt; &amp;") {
		t.Errorf("want a photo, its reference, the map and the label as text: %.3000s", page)
	}

	// A mission's zip carries its report.
	zip, exported := filepath.Join(t.TempDir(), "mission.zip"), filepath.Join(t.TempDir(), "round.json")
	var imported struct{ Mission int64 }
	answer(t, new(any), "missions", "export", fmt.Sprint(last.Routine.Mission), "--format", "zip", "--out", zip, "--data", data)
	answer(t, &imported, "missions", "import", zip, "--data", data)
	var copied routines.Report
	if s.decode("GET", fmt.Sprintf("/missions/%d/report", imported.Mission), &copied); copied.Steps[0].Photo == nil || *copied.Steps[0].Photo == *report.Steps[0].Photo {
		t.Errorf("the imported report is %+v", copied)
	}

	answer(t, new(any), "routines", "export", "round", "--out", exported, "--data", data)
	refusal(t, "already", "routines", "import", exported, "--data", data)
	refusal(t, "import that site first", "routines", "import", exported, "--data", t.TempDir())
	refusal(t, "not an exported routine", "routines", "import", zip, "--data", data)
	answer(t, new(any), "routines", "import", exported, "--name", "again", "--data", data)
	if list, _, _ := cairn(t, "routines", "list", "--data", data); !strings.Contains(list, "again") || strings.Count(list, "at 03:00") != 2 {
		t.Errorf("the list is %s", list)
	}
	if _, found := s.call("GET", "/routines/again/reference?label="+url.QueryEscape(label), ""); !found {
		t.Error("the imported routine has no reference photo")
	}
}
