package mission

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

const mostBuckets = 900

// Plots are a mission's figures against time, in even steps from its first
// pose. Each step has its value of greatest size, so that no peak is lost, or NaN.
type Plots struct {
	Step   time.Duration
	Series map[string][]float64
}

// Plots returns the speed, roll, pitch and uncertainty, and every series.
func (s *Store) Plots(ctx context.Context, id int64) (Plots, error) {
	return view(ctx, s, id, snapshot.plots)
}

func (s snapshot) plots() (Plots, error) {
	start, err := s.start()
	if err != nil {
		return Plots{}, err
	}
	duration := time.Duration(s.mission.Duration * 1e9)
	p := Plots{Step: max(seriesPeriod, duration/mostBuckets), Series: map[string][]float64{}}
	last := int(duration / p.Step)
	bucket := func(t sensor.Time) int { return min(max(0, int(t.Sub(start)/p.Step)), last) }
	// A value stands until the next, so a slow series has gaps only where it was unknown.
	filled := map[string]int{}
	add := func(name string, i int, value float64) {
		values := p.Series[name]
		if values == nil {
			values = slices.Repeat([]float64{math.NaN()}, last+1)
			p.Series[name], filled[name] = values, i
		}
		for j := filled[name] + 1; j < i; j++ {
			values[j] = values[j-1]
		}
		if filled[name] = i; math.IsNaN(values[i]) || math.Abs(value) > math.Abs(values[i]) {
			values[i] = value
		}
	}
	for sample, err := range s.samples() {
		if err != nil {
			return p, err
		}
		i := bucket(sample.Time)
		roll, pitch, _ := sample.WorldFromBody.R.Euler()
		add("speed", i, sample.Speed)
		add("roll", i, roll)
		add("pitch", i, pitch)
		add("uncertainty", i, sample.Uncertainty)
	}
	for m, err := range s.measures() {
		if err != nil {
			return p, err
		}
		add(m.name, bucket(m.time), m.value)
	}
	return p, nil
}
