package web_test

import (
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

func TestOperatorWorksInDegrees(t *testing.T) {
	testenv.NeedBrowser(t)
	link, _ := serve(t, build(t), "--data", t.TempDir(), "--world", "gravel", "--gnss", "rtk")
	testenv.Browse(t, "gnss.mjs", link)
}
