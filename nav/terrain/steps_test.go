package terrain

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

// stepByDefinition tries every neighbour, as the paper does.
func stepByDefinition(ground *window[float32], i geom.Index, reach int, cfg Config) (step float32) {
	for near := range geom.BoxAt(i).Grow(reach).Cells() {
		rise := float32(math.Abs(float64(*ground.at(near) - *ground.at(i))))
		run := cfg.Cell * math.Hypot(float64(near.X-i.X), float64(near.Y-i.Y))
		if rise > float32(cfg.Body.Limits.Step) && rise > float32(run*math.Tan(cfg.Body.Limits.Slope)) {
			step = max(step, rise)
		}
	}
	return step
}

func TestStepsAreThoseOfTheDefinition(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		cfg := DefaultConfig(crawler, rapid.SampledFrom([]float64{0.02, 0.033, 0.05, 0.3}).Draw(t, "cell"))
		cfg.Body.Limits.Step = rapid.SampledFrom([]float64{0.05, 0.01}).Draw(t, "step")
		f, box := newFootprint(cfg), geom.BoxAt(geom.Index{X: -3, Y: 7})
		var ground window[float32]
		ground.reset(box.Grow(f.influence()+1), nan())
		tilt, noise, holes := 0.5*random.Float64(), 0.03*random.Float64(), random.Float64()
		for i := range ground.box.Cells() {
			if random.Float64() > holes {
				*ground.at(i) = float32(tilt*cfg.Cell*float64(i.X) + noise*random.NormFloat64())
			}
		}
		var field stepField
		field.find(&ground, box.Grow(f.under.radius), f, cfg)

		var highest float32
		var count int
		for i := range field.heights.box.Cells() {
			want := stepByDefinition(&ground, i, f.stepReach, cfg)
			if got := *field.heights.at(i); got != want {
				t.Fatalf("the step at %v is %g, not %g", i, got, want)
			}
			if want > 0 && math.Hypot(float64(i.X-box.Min.X), float64(i.Y-box.Min.Y)) <= cfg.radius()+1e-6 {
				highest, count = max(highest, want), count+1
			}
		}
		if gotHighest, gotCount := field.within(box.Min, f.under); gotHighest != float64(highest) || gotCount != count {
			t.Fatalf("under the robot are %d steps up to %g, not %d up to %g", gotCount, gotHighest, count, highest)
		}
	})
}
