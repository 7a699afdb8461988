package web_test

import (
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// TestTheConsoleTellsTheTruthAndLosesNoWork runs test/truth.mjs.
func TestTheConsoleTellsTheTruthAndLosesNoWork(t *testing.T) {
	testenv.NeedBrowser(t)
	link, _ := serve(t, build(t))
	testenv.Browse(t, "truth.mjs", link)
}

func TestRandomMissionsHaveOneMapForAMoment(t *testing.T) {
	testenv.NeedBrowser(t)
	if !*long {
		t.Skip("this drives several missions: pass -long")
	}
	link, _ := serve(t, build(t), "--speed", "2")
	testenv.Browse(t, "wanderings.mjs", link)
}
