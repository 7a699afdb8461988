package nav_test

import (
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/keepout"
)

func TestACommandBeyondTheLimitsIsCheckedAsItWillBeDriven(t *testing.T) {
	r := readyRig(t)
	b := r.Config().Body
	edge := b.Diameter/2 + 0.01
	r.do(r.SetZones([]keepout.Zone{{{X: edge, Y: -2}, {X: 2, Y: -2}, {X: 2, Y: 2}, {X: edge, Y: 2}}}))
	r.do(r.Arm())
	for _, override := range []bool{false, true} {
		// Asked for, the second is a turn on the spot. Driven, it is the first.
		for _, turn := range []float64{b.Limits.TurnRate, 1000} {
			r.do(r.BeginTeleop(body.Command{Forward: b.Limits.Speed, Turn: turn}, override))
			if moves := r.run(40 * time.Millisecond); moves || r.State().Mode != nav.ModeWait {
				t.Errorf("with a turn of %g and override %v, it drives at the zone: %+v", turn, override, r.State().Command)
			}
		}
	}
}
