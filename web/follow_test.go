package web_test

import (
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

func TestOperatorLooksAtAPointAndFollowsAPerson(t *testing.T) {
	testenv.NeedBrowser(t)
	link, _ := serve(t, build(t), "--robot", "rover", "--world", "field", "--seed", "2")
	testenv.Browse(t, "follow.mjs", link)
}
