package server

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/ros"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/server/internal/session"
)

// session builds the simulation, playback or real-robot session that the flags ask for. given reports whether a
// flag was given.
func (f *serveFlags) session(given func(flag string) bool) (session.Session, error) {
	if !(f.speed >= 0.01 && f.speed <= 1000) {
		return session.Session{}, fmt.Errorf("--speed must be from 0.01 to 1000, not %g", f.speed)
	}
	if f.record != "results" && f.record != "raw" {
		return session.Session{}, fmt.Errorf("--record must be results or raw, not %q", f.record)
	}
	if (given("day") || given("start")) && sim.Visitable(f.world) == nil {
		return session.Session{}, fmt.Errorf("--day and --start need --world %s or %s", sim.Campus, sim.Plant)
	}
	if err := hardware.CheckWebhook(f.webhook); err != nil {
		return session.Session{}, fmt.Errorf("--webhook %w", err)
	}
	if given("log") {
		return f.recording(given)
	}
	profile, err := hardware.Load(cmp.Or(f.robot, "hexapod"))
	if err != nil {
		return session.Session{}, err
	}
	profile.Routines.Webhook = cmp.Or(f.webhook, profile.Routines.Webhook)
	if profile.Simulated || given("world") {
		s, err := session.Simulate(profile, session.SimulatorOptions{
			World: f.world, Scale: sim.Scale{Cell: f.cell, Low: f.heights.X, High: f.heights.Y}, Seed: f.seed, Speed: f.speed, Defects: f.defects,
			Visit: f.visit,
		})
		return s, withScaleHint(err, "--")
	}
	// A user who gives one of these flags expects a simulation, so a real robot must not start.
	for _, flag := range []string{"cell", "heights", "seed", "speed", "flaws", "gnss", "fault"} {
		if given(flag) {
			return session.Session{}, fmt.Errorf("%s is a real robot, which takes no --%s: to simulate it, give --world", f.robot, flag)
		}
	}
	s, err := session.Real(profile, f.data)
	if errors.Is(err, ros.ErrNoURL) {
		err = fmt.Errorf("%s: %w; to simulate it, give --world", f.robot, err)
	}
	return s, err
}

func (f *serveFlags) recording(given func(flag string) bool) (session.Session, error) {
	for _, flag := range []string{"world", "cell", "heights", "seed", "flaws", "gnss", "fault"} {
		if given(flag) {
			return session.Session{}, fmt.Errorf("--%s is for the simulator, and cannot go with --log", flag)
		}
	}
	return session.Playback(f.log, f.robot, f.speed)
}
