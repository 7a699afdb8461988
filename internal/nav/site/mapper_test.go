package site

import (
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

func mapRing() *Site {
	r := newRobot(nil, 0, false)
	r.drive(lap + 5)
	return r.finish()
}

func cellAt(m *terrain.Map, at geom.Vec2) terrain.Cell { return m.At(m.Lattice().IndexOf(at)) }

func TestALoopIsClosedWithNoSeam(t *testing.T) {
	r := newRobot(nil, 0, false)
	r.drive(lap + 5)
	if drift := r.world.T.Sub(r.truth.T).Norm(); r.Solution().Loops != 1 || drift < 0.4 || r.positionError() > 0.03 {
		t.Errorf("after %d loops, a drift of %.2f m has become %.3f m", r.Solution().Loops, drift, r.positionError())
	}
	m := r.finish().Map(0)
	for i := range m.Bounds().Cells() {
		if at := m.Lattice().Centre(i); m.At(i).Untraversable() && fromWall(at) > 0.3 {
			t.Fatalf("there is a second wall at %.2f", at)
		}
	}
	for distance := 0.0; distance < lap; distance += 0.1 {
		road := onRoad(distance).T.XY()
		if cell := cellAt(m, road); !cell.Assessed() || cell.Untraversable() {
			t.Fatalf("the road is closed at %.2f: %+v", road, cell)
		}
	}
}

func TestASiteStopsGrowing(t *testing.T) {
	r := newRobot(nil, 0, false)
	r.drive(2 * lap)
	keyframes, edges := len(r.site.keyframes), len(r.site.edges)
	r.drive(2 * lap)
	if len(r.site.keyframes) > keyframes || len(r.site.edges) > edges || r.Solution().Status != Localized || r.positionError() > 0.1 {
		t.Errorf("%d keyframes and %d edges have become %d and %d, and the robot is %s, %.3f m off",
			keyframes, edges, len(r.site.keyframes), len(r.site.edges), r.Solution().Status, r.positionError())
	}
}

func TestARobotFindsItselfStanding(t *testing.T) {
	ring := mapRing()
	for _, start := range []float64{0, 17.3, 40} {
		r := newRobot(ring, start, false)
		if r.Solution().Status != Searching {
			t.Errorf("at %g m, one match has been enough", start)
		}
		if r.stand(2); r.Solution().Status != Localized || r.positionError() > 0.1 {
			t.Errorf("at %g m, it is %s and %.3f m off", start, r.Solution().Status, r.positionError())
		}
	}
}

func TestLookAlikesMeanSearchingUntilAHint(t *testing.T) {
	ring := mapRing()
	r := newRobot(ring, 40, true)
	r.stand(5)
	if r.drive(10); r.Solution().Status != Searching || r.finish().Keyframes() != ring.Keyframes() {
		t.Fatalf("it is %s, with %d keyframes", r.Solution().Status, r.Solution().Site.Keyframes())
	}
	r.Hint(floors.Spot{At: onRoad(35).T})
	if r.stand(5); r.Solution().Status != Searching {
		t.Fatal("a wrong hint gives a fix")
	}
	r.Hint(floors.Spot{At: r.truth.T.Add(geom.Vec3{X: 1})})
	if r.stand(3); r.Solution().Status != Localized || r.positionError() > 0.1 {
		t.Errorf("after a hint it is %s, and %.3f m off", r.Solution().Status, r.positionError())
	}
}

func TestACarriedRobotIsLostAndFindsItselfAgain(t *testing.T) {
	ring := mapRing()
	r := newRobot(ring, 5, false)
	r.drive(5)
	r.carry(35)
	wasLost := false
	for range 24 {
		r.drive(0.25)
		wasLost = wasLost || r.Solution().Status == Lost
	}
	if !wasLost || r.Solution().Status != Localized || r.positionError() > 0.1 {
		t.Fatalf("it was lost: %t; it is %s, and %.3f m off", wasLost, r.Solution().Status, r.positionError())
	}
	after := r.finish()
	if after.Keyframes() > ring.Keyframes() {
		t.Errorf("%d keyframes have become %d", ring.Keyframes(), after.Keyframes())
	}
}

func TestWhatACarriedRobotSeesStaysOutOfTheSite(t *testing.T) {
	r := newRobot(mapRing(), 5, false)
	r.drive(5)
	r.carry(35)
	r.blocked = func(at geom.Vec2) bool { return at.Sub(onRoad(35).T.XY()).Norm() < 4 }
	r.drive(8)
	m := r.finish().Map(0)
	for distance := 5.0; distance < 20; distance += 0.1 {
		if cellAt(m, onRoad(distance).T.XY()).Untraversable() {
			t.Fatalf("an obstacle at 35 m along the road is stored at %.1f m", distance)
		}
	}
}

func TestWhatHasChangedReplacesTheOld(t *testing.T) {
	crate, s := onRoad(12).T.XY().Add(geom.Vec2{X: 0.8}), mapRing()
	for _, present := range []bool{true, false} {
		r := newRobot(s, 5, false)
		r.blocked = func(at geom.Vec2) bool { return present && at.Sub(crate).Norm() < 0.3 }
		r.drive(15)
		if s = r.finish(); cellAt(s.Map(0), crate).Untraversable() != present {
			t.Errorf("the crate is there: %t; the site has %+v", present, cellAt(s.Map(0), crate))
		}
		if far := onRoad(45).T.XY(); !cellAt(s.Map(0), far).Assessed() {
			t.Error("ground that this run has not seen is forgotten")
		}
	}
}

func TestWhatAStoppedRobotHasSeenIsInTheSiteWithoutAFlush(t *testing.T) {
	r := newRobot(nil, 0, false)
	r.drive(0.75)
	r.stand(4)
	if ahead := onRoad(2.4).T.XY(); !cellAt(r.Solution().Map, ahead).Assessed() {
		t.Error("the ground ahead is missing")
	}
}
