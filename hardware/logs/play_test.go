package logs

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// A synctest bubble has a clock of its own, and fails if a goroutine is left behind.
func TestPlayKeepsPaceAndStopsCleanly(t *testing.T) {
	log, err := Open(kittiOdometry().write(t), hardware.Profile{})
	if err != nil {
		t.Fatal(err)
	}
	for _, count := range []int{1, fixtureFrames} {
		synctest.Test(t, func(t *testing.T) {
			ctx, stop := context.WithCancel(t.Context())
			defer stop()
			start := time.Now()
			var got []int64
			err := log.Play(2).Run(ctx, func(sensor.Reading) {
				if got = append(got, time.Since(start).Milliseconds()); len(got) == count {
					stop()
				}
			})
			if want := []int64{0, 50, 100, 150, 200, 250}[:count]; err != nil || !slices.Equal(got, want) {
				t.Errorf("delivered at %v ms, then %v; want %v", got, err, want)
			}
		})
	}
}
