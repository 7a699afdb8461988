package web_test

import (
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

func TestOperatorStartsAndAbortsAClimb(t *testing.T) {
	testenv.NeedBrowser(t)
	link, _ := serve(t, build(t))
	testenv.Browse(t, "stairs.mjs", link)
}
