package sim

import (
	"math"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestTheCampusLapIsLongAndEndsAtTheStart(t *testing.T) {
	w := must(NewWorld(Campus, 1))
	var at geom.Vec2
	var length float64
	for _, goal := range w.Patrol {
		if z := w.surface.Elevation(goal); !(math.Abs(z) < 0.3) {
			t.Errorf("the goal %v is at a height of %g m", goal, z)
		}
		at, length = goal, length+goal.Sub(at).Norm()
	}
	if length < 150 || at.Norm() > 1e-9 {
		t.Errorf("the lap is %.0f m long, and ends at %v", length, at)
	}
}

func TestTheTruthBeginsAtEachStartOfTheCampus(t *testing.T) {
	for start := range 8 {
		w := must(NewCampus(2, Visit{Day: 1, Start: start}))
		s := must(New(crawler, w, 2))
		if pose := s.Truth().WorldFromBody; pose.T.Norm() > 1e-6 || pose.R.Angle() > 1e-6 {
			t.Errorf("start %d: the robot is at %v", start, pose)
		}
		send(t, s, body.Command{Forward: 0.1})
		for range 200 {
			s.StepUnseen()
		}
		truth, onCampus := s.Truth().WorldFromBody, s.stateAt(s.now).WorldFromBody
		if truth.T.X < 0.2 || math.Abs(truth.T.Y) > 0.1 || w.Start().Mul(truth).T.Sub(onCampus.T).Norm() > 1e-9 {
			t.Errorf("start %d: it walked ahead to %v, which is %v on the campus", start, truth.T, onCampus.T)
		}
	}
	for _, v := range []Visit{{Day: -1}, {Start: -1}, {Start: 8}} {
		if _, err := NewCampus(1, v); err == nil {
			t.Errorf("%+v was accepted", v)
		}
	}
}

func TestTheCourtsAreAlike(t *testing.T) {
	a, b := must(NewCampus(3, Visit{Start: 6})), must(NewCampus(3, Visit{Start: 7}))
	for i := range (geom.Box{Min: geom.Index{X: -40, Y: -30}, Max: geom.Index{X: 40, Y: 30}}).Cells() {
		p := geom.Vec3{X: float64(i.X) + 0.5, Y: float64(i.Y) + 0.5}.Scale(0.1)
		height := func(w *World) float32 { return w.Heights.At(w.Heights.IndexOf(w.Start().Apply(p).XY())) }
		if height(a) != height(b) {
			t.Fatalf("at %v, one court is %g m high and the other %g m", p, height(a), height(b))
		}
	}
}

func TestAnotherDayMovesCratesAndChangesTheLight(t *testing.T) {
	first, later := must(NewCampus(1, Visit{})), must(NewCampus(1, Visit{Day: 2}))
	var moved float64
	for n, was := range first.Heights.Values {
		if now := later.Heights.Values[n]; now != was {
			moved += first.Heights.Cell * first.Heights.Cell
			if max(now, was) > 2 {
				t.Fatal("a building has changed")
			}
		}
	}
	before, _ := nextPair(must(New(crawler, first, 1)))
	after, _ := nextPair(must(New(crawler, later, 1)))
	if moved < 3 || slices.Equal(before.Pix, after.Pix) {
		t.Errorf("%.1f m² have changed, or the picture has not", moved)
	}
}
