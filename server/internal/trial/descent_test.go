package trial

import (
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/nav/geom"
)

func runStairs(t *testing.T, name string, seed uint64) *run {
	t.Helper()
	t.Parallel()
	s, err := Find(name)
	if err != nil {
		t.Fatal(err)
	}
	s.without = kinds.Omission{"stereo"} // which is most of the cost
	r, err := s.newRun(seed)
	if err != nil {
		t.Fatal(err)
	}
	if failure, err := r.drive(t.Context(), s, func(float64) {}); failure != "" || err != nil {
		t.Fatal(failure, err)
	}
	r.measure()
	return r
}

func TestTheRobotDescendsAFlightThatItHasMeasured(t *testing.T) {
	if r := runStairs(t, "descent", 4).result; r.Collisions > 0 || !r.AtFoot || r.EndError > 0.1 || r.SideGap < 0.1 {
		t.Errorf("%+v\n%+v", r, r.Descent)
	}
}

func TestTheRobotRefusesALoadingDockAndGoesElsewhere(t *testing.T) {
	r := runStairs(t, "ledges", 2)
	if d := r.result.Descent; !strings.Contains(d.Refusal, "a ledge or a pit") || d.EdgeGap < 0.1 {
		t.Errorf("%+v", d)
	}
	if failure, err := r.driveTo(t.Context(), Scenario{}, geom.Vec2{X: -0.3}, func(float64) {}); failure != "" || err != nil {
		t.Error(failure, err)
	}
}
