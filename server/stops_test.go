//go:build unix

package server

import (
	"os"
	"os/signal"
	"syscall"
	"testing"
)

// What the robot is sent is checked on the rig. Here each signal must take the
// orderly way out, which the pilot's tests show to begin with zeros.
func TestASignalEndsTheMissionAndARestartIsDisarmed(t *testing.T) {
	data := t.TempDir()
	for _, ending := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if ending == syscall.SIGHUP && signal.Ignored(ending) { // the tests run under nohup
			continue
		}
		p := startProcess(t, "--data", data)
		s := p.operator(t)
		var now servedState
		if s.decode("GET", "/state", &now); now.Armed {
			t.Fatal("it started armed")
		}
		s.arm()
		for _, sent := range []os.Signal{syscall.SIGTSTP, ending} {
			if err := p.Process.Signal(sent); err != nil {
				t.Fatal(err)
			}
		}
		if err := p.Wait(); err != nil {
			t.Fatalf("after %v: %v", ending, err)
		}
	}

	var stored struct{ Missions []struct{ Status string } }
	startProcess(t, "--data", data).operator(t).decode("GET", "/missions", &stored)
	for _, m := range stored.Missions {
		if m.Status != "finished" {
			t.Errorf("a mission is %s", m.Status)
		}
	}
	if len(stored.Missions) < 2 {
		t.Errorf("%d missions were kept", len(stored.Missions))
	}
}
