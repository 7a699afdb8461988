package keepout

import (
	"math"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func TestAFenceClosesWhatIsOutsideOrTooNearItsEdge(t *testing.T) {
	const radius = 0.5
	ell := []geom.Vec2{{X: 10}, {X: 10, Y: 4}, {X: 4, Y: 4}, {X: 4, Y: 10}, {Y: 10}, {}}
	for range 2 {
		slices.Reverse(ell)
		zone, err := Fence(ell)
		if err != nil {
			t.Fatal(err)
		}
		zones, err := New([]Zone{zone}, radius)
		if err != nil {
			t.Fatal(err)
		}
		for at, want := range map[geom.Vec2]float64{
			{X: 2, Y: 2}: 0, {X: 9, Y: 3}: 0, {X: 0.6, Y: 9.4}: 0, {X: 0.6, Y: 0.6}: 0,
			{X: 0.2, Y: 5}: 0.3, {X: 7, Y: 6}: 2.5, {X: 13, Y: 2}: 3.5, {X: 2, Y: 11}: 1.5,
		} {
			if got := zones.Depth(at); math.Abs(got-want) > 1e-9 {
				t.Errorf("the depth at %v is %g, and should be %g", at, got, want)
			}
		}
	}
	if _, err := Fence(make([]geom.Vec2, maxFenceCorners+1)); err == nil {
		t.Error("too many corners are taken")
	}
}
