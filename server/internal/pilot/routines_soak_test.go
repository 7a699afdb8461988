package pilot_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/schedule"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

var roundsFor = flag.Float64("rounds", 0, "run scheduled rounds of the simulated plant for this many metres, such as 2000")

// plantRound returns two laps of the plant, on straight paths that lead through its crate and across its people.
func plantRound(stations []sim.Station) routines.Bundle {
	b := routines.Bundle{Routine: routines.Routine{Name: "round", Schedule: &schedule.Schedule{Every: 1}}}
	path := [][2]float64{{}}
	for i, s := range append(stations, stations...) {
		if path = append(path, [2]float64{s.At.X, s.At.Y}); s.Name == "" {
			continue
		}
		b.Routine.Steps = append(b.Routine.Steps, routines.RoutineStep{Path: path}, routines.RoutineStep{GoTo: &s.Name}, routines.RoutineStep{Wait: new(0.5)})
		if path = path[len(path)-1:]; i < len(stations) {
			b.Places = append(b.Places, sites.Place{Name: s.Name, X: s.At.X, Y: s.At.Y, Yaw: &s.Yaw})
		}
	}
	b.Routine.Steps = append(b.Routine.Steps, routines.RoutineStep{Path: path})
	return b
}

func TestScheduledRoundsNeedNobody(t *testing.T) {
	if *roundsFor == 0 {
		t.Skip("give -rounds 2000")
	}
	synctest.Test(t, func(t *testing.T) {
		b, world := must(hardware.Load("quadruped")).Body, must(sim.NewPlant(1, sim.Visit{Day: 1}))
		b.Limits.Speed = 0.9
		robot := must(sim.New(b, world, 1))
		sensors := must(kinds.Omission{"stereo"}.Sensors(robot.Sensors()))
		robot.Keep(sensors)
		time.Sleep(55 * time.Second)
		o := startHarness(t, "", func(cfg *pilot.Config) {
			navigator := must(nav.New(nav.DefaultConfig(b, sensors)))
			cfg.Robot, cfg.Navigator, cfg.Site = robot.Live(1), navigator, must(sites.Store{DB: cfg.Store.DB}.Open(t.Context(), navigator, "", "quadruped"))
			cfg.Setup, cfg.Routines.Unattended = mission.Setup{Source: mission.Simulation, Body: b, Lattice: navigator.Map().Lattice()}, true
			t.Cleanup(cfg.Site.Close)
		})
		o.pass(2 * time.Second)
		o.must(o.EditRoutines(t.Context(), func(s routines.Store) error { return s.Save(t.Context(), plantRound(world.Round)) }))
		o.must(o.Arm(t.Context(), o.lease))
		o.must(o.ArmSchedules(o.lease))
		o.away = true

		var settled footprint
		for run, last := 1, int64(0); robot.Truth().Distance < *roundsFor; run++ {
			s := o.Status()
			for ; s.Run == nil || s.Run.Mission == last || !s.RunClosed; s = o.Status() {
				if o.pass(time.Second); s.Mode == nav.ModeHold || len(s.Alarms) > 0 || !s.SchedulesArmed {
					events, _ := o.Events(0)
					t.Fatalf("at %v it needs an operator: %s %v\n%s", robot.Truth().WorldFromBody.T, s.Reason, s.Alarms, strings.ReplaceAll(fmt.Sprint(events), "} {", "\n"))
				}
			}
			now, truth := o.footprint(), robot.Truth()
			t.Logf("run %d: %.0f m, %d collisions, %d keyframes, %d goroutines, %.1f MB", run, truth.Distance, truth.Collisions, s.Site.Site.Keyframes(), now.goroutines, float64(now.heap)/1e6)
			if last = s.Run.Mission; run <= 2 {
				settled = now
			}
			if s.Routine.Count(routine.Done) < len(s.Routine.Results) || truth.Collisions > 0 || now.heap > settled.heap*5/4 || now.goroutines > settled.goroutines+2 {
				t.Fatalf("the run is %+v, and the process once had %+v", s.Routine, settled)
			}
		}
	})
}
