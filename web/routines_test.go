package web_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

var long = flag.Bool("long", false, "also run the tests that take minutes")

// TestOperatorTeachesARoutineAndReadsItsReport runs test/routines.mjs twice on one data folder. The second server has
// the robot elsewhere in the plant, on another day.
func TestOperatorTeachesARoutineAndReadsItsReport(t *testing.T) {
	testenv.NeedBrowser(t)
	if !*long {
		t.Skip("this drives a whole routine at two sizes: pass -long")
	}
	program, download := build(t), filepath.Join(t.TempDir(), "report.html")
	flags := []string{"--data", t.TempDir(), "--robot", "../examples/simulated/inspection.yaml", "--world", "plant"}
	t.Run("teaches", func(t *testing.T) {
		link, _ := serve(t, program, flags...)
		testenv.Browse(t, "routines.mjs", link, "teaches")
	})
	t.Run("runs", func(t *testing.T) {
		link, _ := serve(t, program, append(flags, "--day", "1", "--start", "4")...)
		testenv.Browse(t, "routines.mjs", link, "runs", download)
	})
	page, err := os.ReadFile(download)
	if photos := strings.Count(string(page), "data:image/jpeg"); photos != 6 || regexp.MustCompile(`<b>|<script|(src|href)="[^d]`).Match(page) {
		t.Errorf("want three photos and their references, with no markup of the user's and nothing to load; got %d photos, %v", photos, err)
	}
}
