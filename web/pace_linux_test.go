package web_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

var pace = flag.Bool("pace", false, "measure the demo's speed and memory with a browser attached; needs a quiet machine")

func TestDemoKeepsPace(t *testing.T) {
	if !*pace {
		t.Skip("this measures time: give -pace")
	}
	testenv.NeedBrowser(t)
	link, pid := serve(t, build(t))
	testenv.Browse(t, "pace.mjs", link)

	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if err != nil {
		t.Fatal(err)
	}
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	var kib float64
	if _, err := fmt.Sscan(peak, &kib); err != nil {
		t.Fatal(err)
	}
	megabytes := kib * 1024 / 1e6
	if t.Logf("%.0f MB resident at most", megabytes); megabytes > 200 {
		t.Error("want 200 MB at most")
	}
}

func TestConsoleIsQuickOnAPoorLink(t *testing.T) {
	if !*pace {
		t.Skip("this measures time: give -pace")
	}
	testenv.NeedBrowser(t)
	link, _ := serve(t, build(t))
	testenv.Browse(t, "link.mjs", link)
}

func TestSlowPagesShowNothingOldAsLive(t *testing.T) {
	if !*pace {
		t.Skip("this measures time: give -pace")
	}
	testenv.NeedBrowser(t)
	link, _ := serve(t, build(t), "--speed", "0.5")
	testenv.Browse(t, "slow.mjs", link)
}
