package web_test

import (
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// TestOperatorSetsTasks runs test/tasks.mjs against the real program.
func TestOperatorSetsTasks(t *testing.T) {
	testenv.NeedBrowser(t)
	link, _ := serve(t, build(t))
	testenv.Browse(t, "tasks.mjs", link)
}
