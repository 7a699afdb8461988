package server

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

func robotFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "robot.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTheConsoleComesUpWithoutTheBridgeAndSaysWhy(t *testing.T) {
	bridge := testenv.NewRelay(t, "")
	bridge.Cut()
	s := startServing(t, "--data", t.TempDir(), "--robot", robotFile(t, fmt.Sprintf("kind: wheeled\nros: {url: \"ws://%s\"}", bridge.Address)))
	s.operate(func(servedState) {}, func(now servedState) bool {
		return s.lease != "" && strings.Contains(strings.Join(now.NotReady, ""), "cannot be reached")
	})
	answer, armed := s.call("POST", "/arm", "")
	for _, want := range []string{bridge.Address, "ros2 launch foxglove_bridge", "must state diameter"} {
		if armed || !strings.Contains(string(answer), want) {
			t.Errorf("want a refusal with %q, got %s", want, answer)
		}
	}
	s.interrupt()
	if status, failure := s.awaitStatusAndError(); status != 0 {
		t.Errorf("status %d: %s", status, failure)
	}
}

func TestARobotWithNoBridgeIsNotQuietlySimulated(t *testing.T) {
	var stdout, stderr strings.Builder
	args := []string{"--listen", "127.0.0.1:0", "--data", t.TempDir(), "--robot", robotFile(t, "kind: hexapod")}
	if status := run(t.Context(), args, &stdout, &stderr); status != 2 || !strings.Contains(stderr.String(), "no ros.url") {
		t.Errorf("status %d: %s", status, &stderr)
	}
}
