package web_test

import (
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// TestOperatorUsesASite runs test/sites.mjs twice on one data folder. The second robot
// stands on a bare floor, where it can never find itself in the first one's site.
func TestOperatorUsesASite(t *testing.T) {
	testenv.NeedBrowser(t)
	program, data := build(t), t.TempDir()
	t.Run("begins", func(t *testing.T) {
		link, _ := serve(t, program, "--data", data)
		testenv.Browse(t, "sites.mjs", link, "begins")
	})
	t.Run("searches", func(t *testing.T) {
		link, _ := serve(t, program, "--data", data, "--site", "Site 1", "--world", "floor", "--speed", "0.3",
			"--map", "1", "--map-yaw-deg", "60")
		testenv.Browse(t, "sites.mjs", link, "searches")
	})
}
