package web_test

import (
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// TestOperatorUsesMaps runs test/maps.mjs, with a real orthophoto under the simulated robot.
func TestOperatorUsesMaps(t *testing.T) {
	testenv.NeedBrowser(t)
	link, _ := serve(t, build(t), "--basemap", testenv.Data(t, "geo", "orthophoto-utm.tif"))
	testenv.Browse(t, "maps.mjs", link)
}
