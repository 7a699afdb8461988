package web_test

import (
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// TestOperatorParksACar runs test/shapes.mjs against the real program.
func TestOperatorParksACar(t *testing.T) {
	testenv.NeedBrowser(t)
	link, _ := serve(t, build(t))
	testenv.Browse(t, "shapes.mjs", link)
}
