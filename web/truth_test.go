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
