package pilot

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	controlPeriod = 20 * time.Millisecond
	planPeriod    = 200 * time.Millisecond
	// finalZeros is how often the last stop is sent: a base may hold its last
	// command for ever, and one message may be lost.
	finalZeros = 3
)

// Run runs the robot until the context ends or a part fails. Either way it
// first stops the robot, and then finishes the mission. A recording that runs
// out does not end it.
func (p *Pilot) Run(ctx context.Context) error {
	// The link to the robot outlives the rest, to carry the last zeros.
	link, hangUp := context.WithCancel(context.WithoutCancel(ctx))
	workers, ctx := errgroup.WithContext(ctx)
	start := func(name string, work func() error) {
		workers.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("%s panicked: %v\n%s", name, cause, debug.Stack())
				}
			}()
			return work()
		})
	}
	start("the robot's link", func() error { return p.listen(link) })
	start("stereo", func() error { return p.see(ctx) })
	start("mapping", func() error { return p.chart(ctx) })
	start("planning", func() error { return repeat(ctx, planPeriod, p.replan, p.cfg.Navigator.Plan) })
	start("the control loop", func() error { return repeat(ctx, controlPeriod, nil, p.tick) })

	<-ctx.Done()
	p.halt()
	hangUp()
	err := workers.Wait()
	return errors.Join(err, p.Disarm())
}

// halt takes no lock, as a part that has failed may have left one held.
func (p *Pilot) halt() {
	p.halted.Store(true)
	for range finalZeros {
		_ = p.cfg.Robot.Send(body.Command{}) // there is nothing better to try than the next
		time.Sleep(controlPeriod)
	}
}

func (p *Pilot) listen(link context.Context) error {
	err := p.cfg.Robot.Run(link, func(r sensor.Reading) {
		if sight, heavy := r.(sensor.Sight); heavy {
			p.pairs.put(sight)
		} else {
			p.cfg.Navigator.Sense(r)
		}
	})
	if err == nil && link.Err() == nil {
		p.do(func() {
			p.ended = true
			p.announce("ended", "The recording has ended")
		})
		close(p.ranOut)
	}
	return err
}

func (p *Pilot) see(ctx context.Context) error {
	for {
		select {
		case <-ctx.Done():
			return nil
		case pair := <-p.pairs.slot:
			view, err := p.cfg.Navigator.See(pair)
			if err != nil {
				return err
			}
			if view != nil {
				p.view.Store(view)
				p.views.put(view)
			}
		}
	}
}

func (p *Pilot) chart(ctx context.Context) error {
	for ranOut := p.ranOut; ; p.wakePlanner() {
		select {
		case <-ctx.Done():
			return nil
		case view := <-p.views.slot:
			p.cfg.Navigator.Chart(view)
		case <-ranOut:
			ranOut = nil
		}
		if ranOut == nil { // and again after a last view that stereo was still at
			p.cfg.Navigator.Flush()
		}
	}
}

func (p *Pilot) wakePlanner() {
	select {
	case p.replan <- struct{}{}:
	default:
	}
}

// tick is one pass of the control loop.
func (p *Pilot) tick() { p.do(func() {}) }

// do makes a change, and lets the robot and the journal know of it at once.
func (p *Pilot) do(change func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.expireLease()
	change()
	p.step()
}

// step sends the robot its command, and notes what has changed.
func (p *Pilot) step() {
	command := p.cfg.Navigator.Command(p.cfg.Clock())
	if !p.halted.Load() {
		if err := p.cfg.Robot.Send(command); err != nil {
			p.cfg.Navigator.Hold("the robot is not taking commands: " + err.Error())
		}
	}
	p.observe(p.cfg.Navigator.State())
}

// repeat works once a period, and whenever it is woken.
func repeat(ctx context.Context, period time.Duration, wake <-chan struct{}, work func()) error {
	ticks := time.Tick(period)
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-ticks:
		case <-wake:
		}
		work()
	}
}
