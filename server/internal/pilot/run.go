package pilot

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/cairn-nav/cairn/internal/code"
)

const (
	controlPeriod  = 20 * time.Millisecond
	planPeriod     = 200 * time.Millisecond
	estimatePeriod = time.Second
	checkPeriod    = 250 * time.Millisecond
	// finalZeros is how often the last stop is repeated: a base may hold its
	// last command for ever, and one message may be lost.
	finalZeros = 3
	// shutdownTimeout is how long the workers and the disk have to finish, once the robot has stopped.
	shutdownTimeout = 15 * time.Second
)

// Run runs the robot until the context ends or a part fails. Either way it
// first stops the robot, and then finishes the mission. A recording that runs
// out does not end it.
func (p *Pilot) Run(outer context.Context) error {
	// The link to the robot outlives the rest, to carry the last zeros.
	link, disconnect := context.WithCancel(context.WithoutCancel(outer))
	workers, ctx := errgroup.WithContext(outer)
	start := func(name string, work func() error) {
		workers.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					p.gate.close()
					err = fmt.Errorf("%s panicked: %v\n%s", name, cause, debug.Stack())
				}
			}()
			return work()
		})
	}
	start("the robot's link", func() error { return p.runRobot(link) })
	for _, l := range p.pipelines {
		start(l.name, func() error { return p.processFrames(ctx, l) })
	}
	start("mapping", func() error { return p.runMapping(ctx) })
	if p.cfg.Site != nil {
		start("the site", func() error { return p.runSite(ctx) })
		start("the routines", func() error { return p.runRoutines(ctx) })
		start("the schedules", func() error { return p.runSchedules(ctx) })
	}
	if p.cfg.Routines.Webhook != nil {
		start("the webhook", func() error { return p.runWebhook(ctx) })
	}
	start("the ground's colours", func() error { return p.runMosaic(ctx) })
	start("the GNSS tracker", func() error { return p.runGNSS(ctx) })
	start("planning", func() error { return repeat(ctx, planPeriod, p.replan, func() { p.plan(ctx) }) })
	start("the preflight", func() error { return repeat(ctx, checkPeriod, nil, p.refreshChecks) })
	start("the calibration's report", func() error { return repeat(ctx, estimatePeriod, nil, p.publishEstimates) })
	start("the load monitor", func() error { return repeat(ctx, checkPeriod, nil, p.updateLoad) })
	start("the control loop", func() error { return repeat(ctx, controlPeriod, p.controlWake, p.tick) })
	start("the watchdog", func() error { return p.runWatchdog(ctx) })

	<-ctx.Done()
	p.gate.close()
	p.sendFinalZeros()
	disconnect()

	// A part that has failed may have left a lock held, and a disk may never answer.
	ended := make(chan error, 1)
	go func() {
		err := workers.Wait()
		p.Disarm()
		ended <- err
	}()
	select {
	case err := <-ended:
		return err
	case <-time.After(shutdownTimeout):
		return fmt.Errorf("the robot has stopped, but its mission could not be closed within %v: %w", shutdownTimeout, context.Cause(ctx))
	}
}

// sendFinalZeros repeats the zero command, and gives it time to leave the process.
func (p *Pilot) sendFinalZeros() {
	for range finalZeros {
		p.gate.sendZero()
		time.Sleep(controlPeriod)
	}
}

func (p *Pilot) runRobot(link context.Context) error {
	err := p.cfg.Robot.Run(link, p.deliver)
	if err == nil && link.Err() == nil {
		p.do(func() {
			p.ended = true
			p.logEvent("ended", code.RecordingEnded, "The recording has ended")
		})
		close(p.recordingEnded)
	}
	return err
}

func wake(worker chan<- struct{}) {
	select {
	case worker <- struct{}{}:
	default:
	}
}

// repeat works once a period, and whenever it is woken.
func repeat(ctx context.Context, period time.Duration, woken <-chan struct{}, work func()) error {
	ticks := time.Tick(period)
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-ticks:
		case <-woken:
		}
		work()
	}
}
