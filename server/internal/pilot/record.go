package pilot

import (
	"context"
	"errors"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
)

// inMission runs step within a mission: the running one, or else a new one that is kept only if step succeeds.
// The caller holds p.arming.
//
// Starting a mission may wait for the disk. step runs afterwards, under the pilot's lock, and must check its
// preconditions again. known holds the stop counts as of when the command arrived.
func (p *Pilot) inMission(ctx context.Context, known stopCounts, step func() error) (err error) {
	var live *recorder.Live
	if p.Status().Mission == 0 {
		if live, err = p.beginMission(ctx); err != nil {
			return err
		}
	}
	p.preflight()
	p.do(func() {
		if live == nil && p.mission == nil || p.gate.counts()[disarmed] != known[disarmed] {
			err = errStoppedMeanwhile
		} else if err = step(); err == nil && live != nil {
			p.switchMission(live)
		}
	})
	if err != nil && live != nil {
		return errors.Join(err, live.Discard(ctx))
	}
	return err
}

// beginMission starts recording a mission, which is not yet the pilot's. It may wait for the disk.
func (p *Pilot) beginMission(ctx context.Context) (*recorder.Live, error) {
	setup := p.cfg.Setup
	setup.Body.Limits = p.Status().Limits
	live, err := recorder.Begin(ctx, p.cfg.Store, setup)
	if err != nil {
		return nil, refusedBy("the robot is not ready", code.StorageFailed.Because("its mission cannot be stored: "+err.Error()))
	}
	return live, nil
}

// switchMission records into another mission from this control step on, and returns the one before.
func (p *Pilot) switchMission(next *recorder.Live) endedMission {
	last := endedMission{p.mission, p.standby != nil}
	p.journal.close()
	p.mission, p.standby = next, nil
	p.journal.open(next.Recorder, p.state.Time)
	for _, e := range p.cfg.Setup.Described.Standing(p.state) {
		next.Event(mission.EventOf(e))
	}
	return last
}

// endedMission is a mission that has yet to be closed, outside the pilot's lock.
type endedMission struct {
	live *recorder.Live // may be nil
	idle bool           // it is a standby mission, in which nothing has happened
}

func (m endedMission) close(ctx context.Context) {
	switch {
	case m.live == nil:
	case m.idle:
		_ = m.live.Discard(context.WithoutCancel(ctx)) // at worst an empty mission stays in the list
	default:
		m.live.Finish()
	}
}

// Record begins a mission without arming, for a robot that something else
// drives. Arming goes on with that mission, and Disarm ends it. Recording twice
// is harmless.
func (p *Pilot) Record(ctx context.Context) error {
	known := p.gate.counts()
	p.arming.Lock()
	defer p.arming.Unlock()
	if p.Status().Mission != 0 {
		return nil
	}
	if err := p.inMission(ctx, known, func() error { return nil }); err != nil {
		return err
	}
	p.do(func() {
		if p.mission != nil {
			p.mission.Outcome(mission.Recorded)
			p.logEvent("recording", code.RecordingStarted, "Recording, without arming")
		}
	})
	return nil
}
