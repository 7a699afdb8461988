package sim

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// These tests run on synctest's clock, on which only sleeping takes time.

// arrivals lists when readings came, on the wall clock, and their stamps.
type arrivals struct {
	at     []time.Time
	stamps []sensor.Time
}

func (a *arrivals) longestGap() (wall, robot time.Duration) {
	for i := 1; i < len(a.at); i++ {
		wall, robot = max(wall, a.at[i].Sub(a.at[i-1])), max(robot, a.stamps[i].Sub(a.stamps[i-1]))
	}
	return wall, robot
}

// runLive runs for 10 s, with a renderer that takes the given times in turn and
// then the last of them. It returns how far the robot's clock got.
func runLive(t *testing.T, speed float64, renderTimes ...time.Duration) (elapsed time.Duration, samples arrivals) {
	var pairs arrivals
	s := must(New(crawler, sharedTestbed(), 1))
	start := s.Truth().Time
	synctest.Test(t, func(t *testing.T) {
		s.SetSpeed(speed)
		robot := live{s, func(e pendingFrame) sensor.Reading {
			time.Sleep(renderTimes[0])
			renderTimes = renderTimes[min(1, len(renderTimes)-1):]
			return sensor.StereoPair{Time: e.time}
		}}
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second+time.Millisecond)
		defer cancel()
		err := robot.Run(ctx, func(r sensor.Reading) {
			to := &samples
			if _, ok := r.(sensor.StereoPair); ok {
				to = &pairs
			}
			to.at, to.stamps = append(to.at, time.Now()), append(to.stamps, r.Stamp())
		})
		if err != nil {
			t.Error(err)
		}
	})
	if _, gap := pairs.longestGap(); gap != framePeriod || !slices.IsSorted(pairs.stamps) {
		t.Errorf("pairs were dropped or swapped: the longest gap is %v", gap)
	}
	return s.Truth().Time.Sub(start), samples
}

func TestLiveFollowsTheWallClock(t *testing.T) {
	for _, speed := range []float64{0.5, 1, 4} {
		if elapsed, _ := runLive(t, speed, 10*time.Millisecond); elapsed.Seconds() != 10*speed {
			t.Errorf("at speed %g, 10 s took the robot %v", speed, elapsed)
		}
	}
}

func TestSlowRenderingDoesNotDelayTheIMU(t *testing.T) {
	elapsed, samples := runLive(t, 1, 190*time.Millisecond)
	if gap, _ := samples.longestGap(); elapsed != 10*time.Second || gap != Tick {
		t.Errorf("the robot ran for %v, with samples up to %v apart", elapsed, gap)
	}
}

func TestTheClockSlowsWhenRenderingCannotKeepUp(t *testing.T) {
	if elapsed, _ := runLive(t, 1, 400*time.Millisecond); (elapsed - 5*time.Second).Abs() > 300*time.Millisecond {
		t.Errorf("with half the power that it needs, the robot ran for %v of 10 s", elapsed)
	}
	if elapsed, _ := runLive(t, 1, 2200*time.Millisecond, 0); (elapsed - 8*time.Second).Abs() > 100*time.Millisecond {
		t.Errorf("after a stall of 2 s, the robot had run for %v of 10 s", elapsed)
	}
}

func TestLiveWalksAndSeesWhatLockstepDoes(t *testing.T) {
	stepped, running := must(New(crawler, sharedTestbed(), 1)), must(New(crawler, sharedTestbed(), 1))
	send(t, stepped, body.Command{Forward: 0.1})
	want, _ := nextPair(stepped)

	robot := running.Live(10)
	if err := robot.Send(body.Command{Forward: 0.1}); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	var got []uint8
	err := robot.Run(ctx, func(r sensor.Reading) {
		if pair, ok := r.(sensor.StereoPair); ok && got == nil {
			got = pair.Left.Pix
			cancel()
		}
	})
	if err != nil || !slices.Equal(got, want.Pix) || running.Truth().Distance == 0 {
		t.Errorf("got another picture, or %v, after %+v", err, running.Truth())
	}
	if running.Live(0).Run(t.Context(), nil) == nil {
		t.Error("a speed of 0 was accepted")
	}
}
