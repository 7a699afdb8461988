package pilot

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/routines"
)

const (
	routinePeriod  = 100 * time.Millisecond
	serviceTimeout = time.Minute
	// standbyTerm is how long a standby mission records a robot that does nothing, before it gives way to another.
	standbyTerm = 10 * time.Minute
)

// standby is a mission that follows a run, because an armed robot is always recorded. It is thrown away unless something
// happens in it, so that a robot may wait for days between runs and fill neither the disk nor the list of missions.
type standby struct {
	since  time.Duration
	at     geom.Vec2
	photos int
}

// watchStandby makes a standby mission an ordinary one, once something has happened in it.
func (p *Pilot) watchStandby() {
	s, now := p.standby, p.state
	if s != nil && (now.Behaviour != nav.ModeIdle || now.EStop || p.photos != s.photos || now.WorldFromBody.T.XY().Sub(s.at).Norm() > p.cfg.Setup.Body.Diameter/2) {
		p.standby = nil
	}
}

// routineWorker is what the routines' worker remembers.
type routineWorker struct {
	taken routine.Request // the last that it has taken up
	saved routine.Progress
	calls sync.WaitGroup
}

// runRoutines is the worker that does for a run whatever may wait: its photos, its calls, its report and its mission.
func (p *Pilot) runRoutines(ctx context.Context) error {
	var w routineWorker
	defer w.calls.Wait()
	defer p.keepRun(ctx, &w)
	return repeat(ctx, routinePeriod, p.routineWake, func() {
		if now := p.Status(); now.Request != nil && *now.Request != w.taken && now.Mode != nav.ModeHold {
			p.takeUp(ctx, &w, now)
		}
		p.keepRun(ctx, &w)
	})
}

func (p *Pilot) takeUp(ctx context.Context, w *routineWorker, now Status) {
	request := *now.Request
	answer := func(a routine.Answer, failure code.Reason) {
		p.do(func() { p.cfg.Navigator.AnswerRoutine(request, a, failure) })
	}
	if request.Kind == routine.Call {
		w.taken = request
		w.calls.Go(func() { answer(p.call(ctx, request.Name)) })
		return
	}
	if picture := p.photoPicture(now); (picture == nil || picture.Time < request.After) && now.Time.Sub(request.After) <= maxPhotoAge {
		return // a picture from after the robot came to rest is still to come
	}
	w.taken = request
	photo, err := p.Photograph()
	if err != nil {
		answer(routine.Answer{}, cmp.Or(code.Of(err), code.StorageFailed).Because(err.Error()))
		return
	}
	_ = p.Routines().OfferReference(now.Run.Plan.Name, routines.ViewAt(now.Run.Plan.Steps, now.Routine.Step), photo.ID) // the next run offers another
	answer(routine.Answer{Photo: photo.ID}, code.Reason{})
}

func (p *Pilot) call(ctx context.Context, service string) (routine.Answer, code.Reason) {
	const longest = 500 // characters of a service's message
	if p.cfg.Routines.Trigger == nil {
		return routine.Answer{}, code.ServiceFailed.Because("this robot has no ROS bridge to call a service through")
	}
	ctx, cancel := context.WithTimeout(ctx, serviceTimeout)
	defer cancel()
	success, message, err := p.cfg.Routines.Trigger(ctx, hardware.ServiceName(service))
	if runes := []rune(strings.TrimSpace(message)); len(runes) > longest {
		message = string(runes[:longest]) + "…"
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return routine.Answer{}, code.ServiceSilent.Becausef("the service did not answer within %v", serviceTimeout)
	case err != nil:
		return routine.Answer{}, cmp.Or(code.Of(err), code.ServiceFailed).Because(err.Error())
	case !success:
		return routine.Answer{}, code.ServiceFailed.Because("the service reported a failure: " + cmp.Or(message, "it gave no reason"))
	}
	return routine.Answer{Message: message}, code.Reason{}
}

// keepRun stores the report when it has changed, and ends the mission of a run that is over.
func (p *Pilot) keepRun(ctx context.Context, w *routineWorker) {
	if p.Status().Run == nil {
		return
	}
	p.arming.Lock()
	defer p.arming.Unlock()
	now := p.Status()
	if now.RunClosed {
		p.standBy(ctx, func() bool { return p.standby != nil && p.cfg.Clock()-p.standby.since >= standbyTerm })
		return
	}
	if progress := *now.Routine; progress.Over || progress.Status != w.saved.Status || !slices.Equal(progress.Results, w.saved.Results) {
		if !p.saveReport(now) {
			return
		}
		w.saved = progress
	}
	if now.Routine.Over {
		p.standBy(ctx, func() bool { return p.mission != nil && p.mission.ID == now.Run.Mission })
		p.do(func() { p.routines.RunClosed, p.revision = true, p.revision+1 })
	}
}

func (p *Pilot) saveReport(now Status) (saved bool) {
	err := p.reports().Save(now.Run.Report(*now.Routine))
	p.routineAlarm(reportAlarm, err)
	return err == nil
}

// standBy replaces the mission with a standby mission, if that is due. If the disk refuses one, the old mission goes on.
// The caller holds p.arming, and due is called under the pilot's lock.
func (p *Pilot) standBy(ctx context.Context, due func() bool) {
	p.mu.Lock()
	wanted := due()
	p.mu.Unlock()
	if !wanted || ctx.Err() != nil {
		return
	}
	next, err := p.beginMission(ctx)
	if err != nil {
		return
	}
	last := endedMission{next, true}
	p.do(func() {
		if due() {
			last = p.switchMission(next)
			p.standby = &standby{p.cfg.Clock(), p.state.WorldFromBody.T.XY(), p.photos}
		}
	})
	last.close(ctx)
}
