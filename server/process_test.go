package server

import (
	"bufio"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// TestMain lets the test binary stand in for cairn, for tests that send signals.
func TestMain(m *testing.M) {
	if os.Getenv("CAIRN_TEST_AS_PROGRAM") != "" {
		os.Exit(Main(os.Args[1:], os.Stdout, os.Stderr))
	}
	testenv.ClearSettings()
	os.Exit(m.Run())
}

// process is a cairn that serves from a process of its own.
type process struct {
	*exec.Cmd
	printed *bufio.Reader
}

func startProcess(t *testing.T, args ...string) process {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), os.Args[0], append(args, "--listen", "127.0.0.1:0")...)
	cmd.Env = append(os.Environ(), "CAIRN_TEST_AS_PROGRAM=1", "CAIRN_TOKEN=")
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	return process{cmd, bufio.NewReader(stdout)}
}

// operator waits for the link, and returns the one who opened it.
func (p process) operator(t *testing.T) *served {
	t.Helper()
	link, err := p.printed.ReadString('\n')
	if err != nil {
		t.Fatalf("cairn printed no link: %v", p.Wait())
	}
	address, token, _ := strings.Cut(strings.TrimSpace(link), "/link/")
	return &served{t: t, api: address + "/api/v1", token: token}
}
