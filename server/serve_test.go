package server

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"io/fs"
	"math"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/server/internal/listen"
)

// served is a cairn that is serving, and its operator.
type served struct {
	t                   *testing.T
	api, token, lease   string
	interrupt           func()
	awaitStatusAndError func() (int, string)
}

// startServing runs cairn on a free port, and returns when it has printed its link.
func startServing(t *testing.T, args ...string) *served {
	t.Helper()
	t.Setenv("CAIRN_TOKEN", "")
	ctx, interrupt := context.WithCancel(t.Context())
	printed, stdout := io.Pipe()
	var stderr bytes.Buffer
	ended := make(chan int, 1)
	go func() {
		ended <- run(ctx, append(args, "--listen", "127.0.0.1:0"), stdout, &stderr)
		_ = stdout.Close()
	}()
	s := &served{t: t, interrupt: interrupt}
	s.awaitStatusAndError = sync.OnceValues(func() (int, string) {
		status := <-ended
		_, failure, _ := strings.Cut(stderr.String(), "cairn: ")
		return status, failure
	})
	t.Cleanup(func() { s.awaitStatusAndError() })

	link, err := bufio.NewReader(printed).ReadString('\n')
	if err != nil {
		t.Fatal(s.awaitStatusAndError())
	}
	address, token, _ := strings.Cut(strings.TrimSpace(link), "/link/")
	s.api, s.token = address+"/api/v1", token
	return s
}

// call returns the body of an answer, and whether the request was accepted.
func (s *served) call(method, path, body string) ([]byte, bool) {
	s.t.Helper()
	request, err := http.NewRequest(method, s.api+path, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	request.Header.Set("Authorization", "Bearer "+s.token)
	request.Header.Set("Cairn-Lease", s.lease)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		s.t.Fatal(err)
	}
	return answer, response.StatusCode == http.StatusOK
}

func (s *served) decode(method, path string, into any) {
	s.t.Helper()
	if answer, ok := s.call(method, path, ""); !ok || json.Unmarshal(answer, into) != nil {
		s.t.Fatalf("%s %s: %s", method, path, answer)
	}
}

type servedState struct {
	Time         float64
	Armed, Ended bool
	Mission      int
	Mode, Reason string
	NotReady     []string `json:"not_ready"`
	Truth        struct{ X, Y float64 }
	Goal         struct{ Status string }
	Routine      struct {
		Status  string
		Step    int
		Mission int64
	}
	Tour   struct{ Reached int }
	Pose   struct{ X, Y, Z float64 }
	Stairs struct{ Phase, Stage string }
}

// operate gives an order again and again until the state is as wanted. It
// keeps the lease, and takes it anew if a slow machine has let it lapse. Its
// patience is measured on the robot's clock.
func (s *served) operate(order func(servedState), wanted func(servedState) bool) (now servedState) {
	s.t.Helper()
	for start := 0.0; ; time.Sleep(50 * time.Millisecond) {
		if s.decode("GET", "/state", &now); wanted(now) {
			return now
		}
		if start = cmp.Or(start, now.Time); now.Time-start > 120 {
			s.t.Fatalf("after two minutes of the robot's time: %+v", now)
		}
		if _, renewed := s.call("PUT", "/control", ""); !renewed {
			var grant struct{ Lease string }
			s.decode("POST", "/control", &grant)
			s.lease = grant.Lease
		}
		order(now)
	}
}

// arm returns the mission's ID. An attempt that is refused at a late stage uses up an ID.
func (s *served) arm() int {
	s.t.Helper()
	return s.operate(func(servedState) { s.call("POST", "/arm", "") }, func(now servedState) bool { return now.Armed }).Mission
}

func TestTheRobotWalksToAGoalAndItsMissionIsKept(t *testing.T) {
	data := t.TempDir()
	s := startServing(t, "--data", data, "--speed", "2")
	first := s.arm()
	end := s.operate(func(now servedState) {
		if now.Goal.Status == "" || now.Mode == "hold" {
			s.call("PUT", "/goal", `{"x": 0.4, "y": 0}`)
		}
	}, func(now servedState) bool { return now.Goal.Status == "reached" })
	if miss := math.Hypot(end.Truth.X-0.4, end.Truth.Y); miss > 0.05 {
		t.Errorf("the robot is truly %.3f m from its goal", miss)
	}
	s.decode("POST", "/disarm", &end)

	packed, _ := s.call("GET", fmt.Sprintf("/missions/%d/export?format=zip", first), "")
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		t.Fatalf("%v in %.200s", err, packed)
	}
	for name, part := range map[string]string{
		"mission.json": `"outcome": "goal reached"`, "events.csv": "(0.40, 0.00) reached", "trajectory.csv": ",0.3",
		"trajectory.tum": " 0.3", "elevation.asc": "cellsize 0.02", "danger.asc": "cellsize 0.02", "map.png": "PNG",
	} {
		if content, err := fs.ReadFile(archive, name); !bytes.Contains(content, []byte(part)) {
			t.Errorf("%s lacks %q: %v", name, part, err)
		}
	}

	second := fmt.Sprintf(`"id":%d,"status":`, s.arm())
	if list, _, _ := askMissions(t, data, "list", "--json"); !strings.Contains(list, second+`"running"`) {
		t.Errorf("beside the server: %s", list)
	}
	s.interrupt()
	if status, failure := s.awaitStatusAndError(); status != 0 {
		t.Errorf("status %d: %s", status, failure)
	}
	if list, _, _ := askMissions(t, data, "list", "--json"); !strings.Contains(list, second+`"finished"`) {
		t.Errorf("after the server: %s", list)
	}
}

// blankRecording writes a KITTI folder of black pictures.
func blankRecording(t *testing.T, frames int) string {
	dir := t.TempDir()
	var picture bytes.Buffer
	errs := []error{
		png.Encode(&picture, image.NewGray(image.Rect(0, 0, 160, 120))),
		os.WriteFile(filepath.Join(dir, "calib.txt"),
			[]byte("P0: 100 0 80 0 0 100 60 0 0 0 1 0\nP1: 100 0 80 -10 0 100 60 0 0 0 1 0\n"), 0o600),
	}
	for _, side := range []string{"image_0", "image_1"} {
		errs = append(errs, os.Mkdir(filepath.Join(dir, side), 0o700))
		for i := range frames {
			errs = append(errs, os.WriteFile(filepath.Join(dir, side, fmt.Sprintf("%06d.png", i)), picture.Bytes(), 0o600))
		}
	}
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestARecordingIsPlannedOnAfterItEnds(t *testing.T) {
	s := startServing(t, "serve", "--data", t.TempDir(), "--log", blankRecording(t, 3))
	s.operate(func(servedState) {}, func(now servedState) bool { return now.Ended })
	s.arm()
	if answer, _ := s.call("POST", "/preview", `{"x": 1, "y": 0}`); !bytes.Contains(answer, []byte(`"reachable":true`)) {
		t.Errorf("the preview is %s", answer)
	}
}

func TestACutRecordingEndsTheServer(t *testing.T) {
	dir := blankRecording(t, 60)
	cut := filepath.Join(dir, "image_1", "000058.png") // later than the survey looks
	if err := os.Truncate(cut, 50); err != nil {
		t.Fatal(err)
	}
	status, failure := startServing(t, "serve", "--data", t.TempDir(), "--log", dir, "--speed", "100").awaitStatusAndError()
	if status != 2 || !strings.Contains(failure, cut) || strings.Count(failure, "\n") != 1 {
		t.Errorf("status %d: %s", status, failure)
	}
}

func TestServeRefusesBadUsage(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	for args, want := range map[string]string{
		"serv":                              `unknown command "serv"`,
		"serve testbed":                     "unknown command",
		"--listen " + taken.Addr().String(): "cannot listen on " + taken.Addr().String(),
		"--listen 8080":                     "HOST:PORT",
		"--speed 0":                         "--speed",
		"--speed NaN":                       "--speed",
		"--robot go2 --seed 2":              "real robot",
		"--world moon":                      "moon",
		"--log nowhere":                     "nowhere",
		"--log nowhere --world testbed":     "--world",
		"--data " + os.DevNull:              os.DevNull,
	} {
		var stdout, stderr strings.Builder
		status := run(t.Context(), append([]string{"--listen", "127.0.0.1:0", "--data", t.TempDir()}, strings.Fields(args)...), &stdout, &stderr)
		if status != 2 || stdout.Len() > 0 || !strings.Contains(stderr.String(), want) || strings.Count(stderr.String(), "\n") != 1 {
			t.Errorf("cairn %s: status %d, %q, %q", args, status, stdout.String(), stderr.String())
		}
	}

	other, _, err := listen.Open(listen.Options{Address: taken.Addr().String(), AnyPort: true})
	if err != nil {
		t.Fatalf("no other port was picked: %v", err)
	}
	_ = other.Close()
}
