package web_test

import (
	"archive/zip"
	"bufio"
	"bytes"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// programFolder holds the program, which all the tests share.
var programFolder string

func TestMain(m *testing.M) {
	testenv.ClearSettings()
	var err error
	if programFolder, err = os.MkdirTemp("", "cairn-web-test"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(programFolder)
	m.Run()
}

// TestOperatorDrivesToAGoal runs test/operator.mjs, which works the console in
// Chromium, against the real program.
func TestOperatorDrivesToAGoal(t *testing.T) {
	testenv.NeedBrowser(t)
	download := filepath.Join(t.TempDir(), "mission.zip")
	link, _ := serve(t, build(t))
	testenv.Browse(t, "operator.mjs", link, download)
	checkZip(t, download)
}

// build returns the path of the program, which it links for the first test that asks.
func build(t *testing.T) string {
	t.Helper()
	// Go reuses a test's result until a file that the test looked at changes,
	// and it cannot see what the compiler reads.
	for _, dir := range []string{"../hardware", "../internal", "../migrations", "../nav", "../server"} {
		if err := filepath.WalkDir(dir, func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			t.Fatal(err)
		}
	}
	program := filepath.Join(programFolder, "cairn")
	if _, err := os.Stat(program); err == nil {
		return program
	}
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", program, "..").CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, output)
	}
	return program
}

// serve runs the default simulation until the test ends, and returns the link that it prints.
func serve(t *testing.T, program string, flags ...string) (link string, pid int) {
	t.Helper()
	flags = append([]string{"serve", "--listen", "127.0.0.1:0", "--data", t.TempDir()}, flags...) // the last of a flag counts
	server := exec.CommandContext(t.Context(), program, flags...)
	server.Cancel = func() error { return server.Process.Signal(os.Interrupt) }
	server.WaitDelay = 10 * time.Second
	var log bytes.Buffer
	server.Stderr = &log
	stdout, err := server.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = server.Wait() // reports the interruption
		if t.Failed() {
			t.Logf("the server's log:\n%s", &log)
		}
	})

	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if at := strings.Index(lines.Text(), "http://"); at >= 0 {
			return lines.Text()[at:], server.Process.Pid
		}
	}
	t.Fatal("the server ended without printing a link")
	return "", 0
}

func checkZip(t *testing.T, path string) {
	t.Helper()
	archive, err := zip.OpenReader(path)
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()

	found := map[string]bool{}
	for _, file := range archive.File {
		content, err := file.Open()
		if err != nil {
			t.Fatal(err)
		}
		size, err := io.Copy(io.Discard, content) // verifies the checksum
		if err != nil {
			t.Fatalf("%s: %v", file.Name, err)
		}
		found[filepath.Base(file.Name)] = size > 0
	}
	for _, name := range []string{"trajectory.tum", "elevation.asc", "danger.asc", "map.png"} {
		if !found[name] {
			t.Errorf("the download has no %s, or an empty one: %v", name, found)
		}
	}
}
