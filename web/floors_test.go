package web_test

import (
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

func TestOperatorSendsTheRobotToAnotherFloor(t *testing.T) {
	testenv.NeedBrowser(t)
	if !*long {
		t.Skip("this climbs a whole flight: pass -long")
	}
	link, _ := serve(t, build(t), "--robot", "tracked", "--world", "building", "--site", "house")
	testenv.Browse(t, "floors.mjs", link)
}
