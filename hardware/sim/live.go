package sim

import (
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Live returns the robot running in its own time, at a multiple of the wall
// clock. If the machine cannot keep up, the robot's clock slows: no frame is
// dropped, and lost time is not made up.
func (s *Sim) Live(speed float64) hardware.Robot {
	s.SetSpeed(speed)
	return live{s, func(taken pendingFrame) sensor.Reading { return taken.render() }}
}

// SetSpeed changes the multiple of the wall clock at which a live robot runs. It must be above zero.
func (s *Sim) SetSpeed(speed float64) { s.speed.Store(math.Float64bits(speed)) }

// Speed returns the multiple that was last set.
func (s *Sim) Speed() float64 { return math.Float64frombits(s.speed.Load()) }

type live struct {
	*Sim
	render func(pendingFrame) sensor.Reading
}

// Run ticks the simulation until the context ends.
func (l live) Run(ctx context.Context, deliver func(sensor.Reading)) error {
	var rendering sync.WaitGroup
	defer rendering.Wait()
	type awaited struct {
		arrival  sensor.Time
		reading  sensor.Reading
		rendered chan struct{}
	}
	var queues [imagerCount][]*awaited
	// collect delivers the frames that are rendered and due.
	collect := func(by imager) {
		for len(queues[by]) > 0 && queues[by][0].arrival <= l.now {
			select {
			case <-queues[by][0].rendered:
				deliver(queues[by][0].reading)
				queues[by] = queues[by][1:]
			default:
				return
			}
		}
	}

	for pace := (pacer{due: time.Now()}); ; {
		speed := l.Speed()
		if !(speed > 0) {
			return fmt.Errorf("the simulation's speed must be above zero, not %g", speed)
		}
		if pace.period = time.Duration(min(float64(Tick)/speed, float64(time.Hour))); !pace.wait(ctx) {
			return nil
		}
		samples, shots := l.advance()
		for _, sample := range samples {
			deliver(sample)
		}
		// Slow rendering only delays its own frame, until the same imager captures the next. The clock then has
		// to wait for it.
		for _, taken := range shots {
			if queue := queues[taken.imager]; len(queue) > 0 {
				<-queue[len(queue)-1].rendered
			}
			a := &awaited{arrival: taken.arrival, rendered: make(chan struct{})}
			queues[taken.imager] = append(queues[taken.imager], a)
			rendering.Go(func() {
				a.reading = l.render(taken)
				close(a.rendered)
			})
		}
		for by := range imagerCount {
			collect(by)
		}
	}
}

// pacer ticks at a fixed period on the wall clock.
type pacer struct {
	period time.Duration
	due    time.Time
}

// wait sleeps until the next beat, and reports false if the context ends first.
func (p *pacer) wait(ctx context.Context) bool {
	// Lateness up to this much is the scheduler's jitter, and is made up.
	const jitter = 30 * time.Millisecond
	p.due = p.due.Add(p.period)
	if now := time.Now(); now.Sub(p.due) > jitter {
		p.due = now
	}
	select {
	case <-ctx.Done():
	case <-time.After(time.Until(p.due)):
	}
	return ctx.Err() == nil
}
