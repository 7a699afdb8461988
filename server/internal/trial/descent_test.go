package trial

import (
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/kinds"
)

func runStairs(t *testing.T, name string, seed uint64) Result {
	t.Helper()
	t.Parallel()
	s, err := Find(name)
	if err != nil {
		t.Fatal(err)
	}
	s.without = kinds.Omission{"stereo"} // which is most of the cost
	runs, err := s.Run(t.Context(), Options{First: seed, Last: seed, Progress: func(uint64, float64) {}})
	if err != nil {
		t.Fatal(err)
	}
	return runs[0]
}

func TestTheRobotDescendsAFlightThatItHasMeasured(t *testing.T) {
	if r := runStairs(t, "descent", 4); !r.Success || !r.AtFoot || r.EndError > 0.1 || r.SideGap < 0.1 {
		t.Errorf("%+v\n%+v", r, r.Descent)
	}
}

func TestTheRobotRefusesALoadingDock(t *testing.T) {
	if r := runStairs(t, "ledges", 2); !r.Success || !strings.Contains(r.Refusal, "a ledge or a pit") || r.EdgeGap < 0.1 {
		t.Errorf("%+v\n%+v", r, r.Descent)
	}
}
