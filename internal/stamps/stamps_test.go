package stamps

import (
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/sensor"
)

type moment sensor.Time

func (m moment) Stamp() sensor.Time { return sensor.Time(m) }

func TestNearestAgreesWithLookingAtAll(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		moments := rapid.Map(rapid.IntRange(-50, 50), func(i int) moment { return moment(i) })
		given, at := rapid.SliceOf(moments).Draw(t, "list"), moments.Draw(t, "at").Stamp()
		const tolerance = 5
		least := time.Duration(tolerance + 1)
		for _, m := range given {
			least = min(least, m.Stamp().Sub(at).Abs())
		}
		list := Order(slices.Clone(given))
		if i, ok := Nearest(list, at, tolerance); ok != (least <= tolerance) || ok && list[i].Stamp().Sub(at).Abs() != least {
			t.Fatalf("got item %d of %v (%v), but the nearest is %v away", i, list, ok, least)
		}
	})
}
