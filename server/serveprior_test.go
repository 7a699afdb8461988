package server

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// walledSite writes level ground 10 m square, with a wall across y = 7 from
// x = 3 to 7.
func walledSite(t *testing.T) string {
	open, walled := strings.Repeat("0 ", 100)+"\n", strings.Repeat("0 ", 30)+strings.Repeat("1 ", 40)+strings.Repeat("0 ", 30)+"\n"
	text := "ncols 100\nnrows 100\nxllcorner 0\nyllcorner 0\ncellsize 0.1\nNODATA_value -9999\n" +
		strings.Repeat(open, 29) + walled + walled + strings.Repeat(open, 69)
	file := filepath.Join(t.TempDir(), "site.asc")
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

func (s *served) previewLength(goal string) float64 {
	s.t.Helper()
	var route struct{ Length float64 }
	if answer, ok := s.call("POST", "/preview", goal); !ok || json.Unmarshal(answer, &route) != nil {
		s.t.Fatalf("the preview is %s", answer)
	}
	return route.Length
}

func TestRoutesGoRoundAWallOnAPriorMap(t *testing.T) {
	s := startServing(t, "serve", "--data", t.TempDir(), "--log", blankRecording(t, 3), "--robot", "hexapod",
		"--map", walledSite(t), "--map-start", "5,5", "--map-yaw-deg", "90")
	// Round the wall's end it is at least twice √(2² + 2.2²).
	if ahead, left := s.previewLength(`{"x": 4, "y": 0}`), s.previewLength(`{"x": 0, "y": 4}`); ahead < 5.9 || ahead > 7 || left > 4.1 {
		t.Errorf("4 m ahead is a route of %.2f m, and 4 m to the left one of %.2f m", ahead, left)
	}
}

func TestAMissionsMapIsThePriorOfTheNext(t *testing.T) {
	data := t.TempDir()
	first := startServing(t, "serve", "--data", data)
	first.arm()
	first.call("POST", "/disarm", "")
	first.interrupt()
	first.awaitStatusAndError()

	// The testbed's ramp, which this robot has never seen, is too steep for the d_max.
	next := startServing(t, "serve", "--data", data, "--log", blankRecording(t, 3), "--robot", "hexapod", "--map", "1")
	if answer, _ := next.call("POST", "/preview", `{"x": 0.7, "y": 0, "d_max": 0.1}`); !strings.Contains(string(answer), "above d_max") {
		t.Errorf("the preview is %s", answer)
	}
}

func TestAnUnusablePriorIsRefused(t *testing.T) {
	serve := []string{"serve", "--listen", "127.0.0.1:0", "--data", t.TempDir(), "--log", blankRecording(t, 3)}
	for cause, args := range map[string][]string{
		"need a --map":  {"--map-start", "1,1"},
		"mission":       {"--map", "7"},
		"nowhere.asc":   {"--map", "nowhere.asc"},
		"off the map":   {"--map", walledSite(t), "--map-start", "500,0"},
		"--map-yaw-deg": {"--map", walledSite(t), "--map-yaw-deg", "NaN"},
	} {
		refusal(t, cause, append(serve, args...)...)
	}
}
