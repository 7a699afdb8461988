package pilot

import (
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
)

func TestChangesAreToldInWords(t *testing.T) {
	goal := func(status nav.GoalStatus, reason string) nav.State {
		return nav.State{Goal: &nav.Goal{At: geom.Vec2{X: 2.8, Y: 0.3}, Status: status, Reason: reason}}
	}
	active, waiting := goal(nav.GoalActive, ""), nav.State{Mode: nav.ModeWait, Reason: "no fresh pictures"}
	for _, c := range []struct {
		before, now nav.State
		want        string
	}{
		{active, goal(nav.GoalActive, ""), ""},
		{waiting, waiting, ""},
		{nav.State{}, active, "goal: Goal (2.80, 0.30) set"},
		{active, goal(nav.GoalReached, ""), "reached: Goal (2.80, 0.30) reached"},
		{active, goal(nav.GoalUnreachable, "walled in"), "unreachable: Goal (2.80, 0.30) is unreachable: walled in"},
		{nav.State{}, waiting, "wait: Waiting: no fresh pictures"},
		{waiting, nav.State{Mode: nav.ModeHold, Reason: waiting.Reason}, "hold: Holding: no fresh pictures"},
		{waiting, nav.State{Mode: nav.ModeGoal}, "resumed: Moving on"},
		{nav.State{}, nav.State{Command: body.Command{Gait: body.RoughGround}}, "gait: Changed to the rough-ground gait"},
		{nav.State{}, nav.State{Params: plan.Params{DMax: 0.15, Beta: 3}}, "params: d_max is 0.15 and β is 3"},
		{nav.State{EStop: true}, nav.State{}, "estop: Emergency stop cleared"},
	} {
		var got string
		for _, change := range changes(c.before, c.now) {
			got += change.kind + ": " + change.text
		}
		if got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestABacklogKeepsItsLastItems(t *testing.T) {
	b := backlog[int]{limit: 3}
	for i := range 100 {
		b.add(i)
	}
	for n, want := range map[int][]int{0: {97, 98, 99}, 98: {98, 99}, 100: nil} {
		if got, next := b.since(n); !slices.Equal(got, want) || next != 100 {
			t.Errorf("since(%d) = %v, %d", n, got, next)
		}
	}
}
