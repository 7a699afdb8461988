package pilot_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/pilot/pilottest"
)

func TestLosingTheLeaseHoldsTheRobot(t *testing.T) {
	for reason, lose := range map[string]func(*bench){
		"lapsed":  func(*bench) { pass(2 * time.Second) },
		"gave up": func(b *bench) { b.must(b.ReleaseControl(b.lease)) },
		"another operator": func(b *bench) {
			_, err := b.TakeControl(true)
			b.must(err)
		},
	} {
		t.Run(reason, func(t *testing.T) {
			onBench(t, mission.Simulation, func(t *testing.T, b *bench) {
				lose(b)
				b.expectMoving(false)
				if s := b.Status(); s.Mode != nav.ModeHold || !strings.Contains(s.Reason, reason) {
					t.Errorf("mode %q, reason %q", s.Mode, s.Reason)
				}
				if _, ok := errors.AsType[*pilot.Conflict](b.SetGoal(b.lease, geom.Vec2{X: 2})); !ok {
					t.Error("the old lease still gives orders")
				}

				lease, err := b.TakeControl(true)
				b.must(err)
				pass(time.Second)
				b.expectMoving(false) // control alone resumes nothing
				b.must(b.SetGoal(lease, geom.Vec2{X: 2}))
				b.expectMoving(true)
			})
		})
	}
}

func TestARenewedLeaseLasts(t *testing.T) {
	onBench(t, mission.Simulation, func(t *testing.T, b *bench) {
		for range 5 {
			pass(1990 * time.Millisecond)
			b.must(b.RenewControl(b.lease))
		}
		if _, err := b.TakeControl(false); err == nil {
			t.Error("a held lease was taken without force")
		}
		b.expectMoving(true)
	})
}

func TestARecordingIsNeverHeld(t *testing.T) {
	onBench(t, mission.Recording, func(t *testing.T, b *bench) {
		pass(3 * time.Second)
		if s := b.Status(); s.Controlled || s.Mode == nav.ModeHold {
			t.Errorf("controlled %t, mode %q", s.Controlled, s.Mode)
		}
	})
}

func TestASuccessorInheritsTheLeaseAndItsTerm(t *testing.T) {
	onBench(t, mission.RealRobot, func(t *testing.T, b *bench) {
		cfg, _ := pilottest.Config(t)
		next := pilot.New(cfg)
		next.InheritControl(b.Pilot)
		b.must(next.CheckControl(b.lease))
		if pass(time.Minute); next.CheckControl(b.lease) == nil {
			t.Error("the lease did not lapse")
		}
	})
}
