package plan_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
)

func TestCostToGoIsTheCostOfAFreshRoute(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	field := &rasterField{geom.Raster{Width: 40, Height: 40}}
	for range 40 * 40 {
		field.Values = append(field.Values, []float32{0, 0.3, 0.9, float32(math.NaN()), float32(math.Inf(1))}[random.IntN(5)])
	}
	field.Values[0], field.Values[20*40+30] = 0, 0
	for _, goal := range []geom.Index{{X: 30, Y: 20}, {X: 90, Y: 10}} {
		guide, err := plan.New(field, goal, plan.DefaultParams(), plan.DefaultConfig())
		if err == nil {
			_, err = guide.Route(geom.Index{})
		}
		if err != nil {
			t.Fatal(err)
		}
		for range 60 {
			cell := geom.Index{X: random.IntN(40), Y: random.IntN(40)}
			fresh, _ := plan.New(field, goal, plan.DefaultParams(), plan.DefaultConfig())
			want := math.Inf(1)
			if path, err := fresh.Route(cell); err == nil {
				want = path.Cost
			}
			if got := guide.CostToGo(cell); got != want && !(math.Abs(got-want) < 1e-4) {
				t.Errorf("from %v to %v: %g, want %g", cell, goal, got, want)
			}
		}
	}
}
