package pilot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/webhook"
)

// routineNavigator is the part of a Navigator that runs routines.
type routineNavigator interface {
	RunRoutine(p routine.Plan, ifIdle bool) error
	AnswerRoutine(routine.Request, routine.Answer, code.Reason)
	PreviewRoutine(context.Context, routine.Plan) ([]routine.Preview, error) // which is heavy
}

// RoutineConfig is what the robot's owner lets routines do.
type RoutineConfig struct {
	Unattended bool            // they may run without the lease
	Webhook    *webhook.Sender // may be nil
	// Services lists those that Trigger may call. Trigger is nil for a robot that has no bridge.
	Services []string
	Trigger  func(ctx context.Context, service string) (success bool, message string, err error)
}

// RoutineStatus is the pilot's part in routines.
type RoutineStatus struct {
	Run *routines.Run // that the state's Routine is the progress of; nil if there has been none
	// RunClosed says that the run is over, and that its report and its mission are stored.
	RunClosed      bool
	SchedulesArmed bool
	Teaching       *Teaching // nil unless a routine is being taught
}

// RoutineConfig tells what routines may do on this robot.
func (p *Pilot) RoutineConfig() RoutineConfig { return p.cfg.Routines }

// Routines returns the routines of the run's site.
func (p *Pilot) Routines() routines.Store { return routines.Store{DB: p.cfg.Store.DB, Site: p.Site()} }

func (p *Pilot) reports() routines.Reports { return routines.Reports{DB: p.cfg.Store.DB} }

// EditRoutines makes a change to the site's routines, and tells the consoles. A run that has no site becomes one.
func (p *Pilot) EditRoutines(ctx context.Context, edit func(routines.Store) error) error {
	if p.Site().ID == 0 {
		if err := p.beginSite(ctx, p.Status().State); err != nil {
			return err
		}
	}
	return classified(p.editPlaces(ctx, func(context.Context) error { return edit(p.Routines()) }))
}

// DeleteRoutine removes a routine, and returns it. A run that is under way goes on.
func (p *Pilot) DeleteRoutine(ctx context.Context, name string) (routines.Routine, error) {
	defer p.do(func() { p.revision++ })
	return p.Routines().Delete(ctx, name)
}

// classified marks the errors that a routine itself causes, to tell them from those of the disk.
func classified(err error) error {
	switch code.Of(err) {
	case code.InvalidValue:
		return Invalid{err}
	case code.LimitReached:
		return conflictOf(err)
	}
	return err
}

// SaveRoutine stores a routine in the site. A run that is under way keeps the steps that it began with.
func (p *Pilot) SaveRoutine(ctx context.Context, r routines.Routine) error {
	if err := cmp.Or(r.Check(), p.checkServices(r)); err != nil {
		return Invalid{err}
	}
	return p.EditRoutines(ctx, func(s routines.Store) error { return s.Save(ctx, routines.Bundle{Routine: r}) })
}

func (p *Pilot) checkServices(r routines.Routine) error {
	for i, s := range r.Steps {
		if s.Call != nil && !slices.Contains(p.cfg.Routines.Services, hardware.ServiceName(*s.Call)) {
			return code.InvalidValue.Errorf("step %d: the robot file does not list the service %.80q under ros.services", i+1, *s.Call)
		}
	}
	return nil
}

func (p *Pilot) planRoutine(ctx context.Context, name string) (routine.Plan, error) {
	r, err := p.Routines().Find(ctx, name)
	if err != nil {
		return routine.Plan{}, err
	}
	plan, err := p.Routines().Plan(ctx, r)
	return plan, classified(cmp.Or(err, p.checkServices(r)))
}

// PreviewRoutine returns what each step of a routine would take from where the robot stands. It may be slow.
func (p *Pilot) PreviewRoutine(ctx context.Context, name string) ([]routine.Preview, error) {
	plan, err := p.planRoutine(ctx, name)
	if err != nil {
		return nil, err
	}
	return p.cfg.Navigator.PreviewRoutine(ctx, plan)
}

var errAttendedOnly = &Conflict{Why: code.UnattendedNotAllowed, Text: "this robot may not run unattended: its robot file needs failsafe.unattended: true"}

// RunRoutine starts a routine in place of whatever the robot is doing, as a mission of its own. An unattended run
// needs the lease only to start.
func (p *Pilot) RunRoutine(ctx context.Context, key, name string, unattended bool) error {
	return p.startRun(ctx, name, routines.Run{Unattended: unattended}, func() error {
		if unattended && !p.cfg.Routines.Unattended {
			return errAttendedOnly
		}
		return p.lease.check(key)
	})
}

// startRun starts a run if allowed, which is called under the pilot's lock, has no objection.
func (p *Pilot) startRun(ctx context.Context, name string, run routines.Run, allowed func() error) (err error) {
	known := p.gate.counts()
	defer wake(p.routineWake)
	p.arming.Lock()
	defer p.arming.Unlock()
	if run.Plan, err = p.planRoutine(ctx, name); err != nil {
		return err
	}
	check := func() error { return cmp.Or(allowed(), p.checkNoStopSince(known), p.checkCanRun()) }
	if p.do(func() { err = check() }); err != nil {
		return err
	}
	next, err := p.beginMission(ctx)
	if err != nil {
		return err
	}
	run.Site, run.Mission, run.Started = p.Site(), next.ID, time.Now()
	var replaced *routines.Report
	var last endedMission
	p.do(func() {
		if err = check(); err != nil {
			return
		}
		if !run.Scheduled && p.state.Behaviour == nav.ModeRoutine {
			p.cfg.Navigator.Cancel()
			p.step() // while its own mission is there to record it
		}
		if refusal := p.cfg.Navigator.RunRoutine(run.Plan, run.Scheduled); refusal != nil {
			err = conflictOf(refusal)
			return
		}
		if before := p.routines; before.Run != nil && !before.RunClosed {
			replaced = new(before.Run.Report(*p.state.Routine))
		}
		run.Time = p.state.Time
		p.routines.Run, p.routines.RunClosed, last = &run, false, p.switchMission(next)
	})
	if err != nil {
		return errors.Join(err, next.Discard(ctx))
	}
	if replaced != nil {
		p.routineAlarm(reportAlarm, p.reports().Save(*replaced))
	}
	p.saveReport(p.Status())
	last.close(ctx)
	_, _ = p.cfg.Store.Label(ctx, run.Mission, mission.Labels{Name: &name}) // the report has the name too
	return nil
}

func (p *Pilot) checkCanRun() error {
	s := p.cfg.Navigator.State()
	switch low := routine.CheckBattery(s.Battery, p.cfg.Setup.Body.Failsafe.LowBattery); {
	case s.EStop:
		return nav.ErrStopped
	case !s.Armed || p.mission == nil:
		return nav.ErrDisarmed
	case p.lesson != nil:
		return &Conflict{Why: code.RobotBusy, Text: "a routine is being taught: finish or discard that first"}
	case !localized(s):
		return nav.ErrNotLocalized
	case low.IsSet():
		return conflictOf(low.Err())
	}
	return nil
}

// unattended reports whether a run is under way that sets aside the lease.
func (p *Pilot) unattended() bool {
	return p.routines.Run != nil && p.routines.Run.Unattended && p.cfg.Navigator.State().Behaviour == nav.ModeRoutine
}

// Report returns the report of a mission. That of the latest run is as new as the state.
func (p *Pilot) Report(ctx context.Context, id int64) (routines.Report, error) {
	if now := p.Status(); now.Run != nil && now.Run.Mission == id && !now.RunClosed {
		return now.Run.Report(*now.Routine), nil
	}
	return p.reports().Find(ctx, id)
}

// The alarms of routines. The text is what comes before the cause.
var (
	reportAlarm   = Alarm{Name: "report", Code: code.RoutineAlarm, Text: "the routine's report cannot be stored: "}
	scheduleAlarm = Alarm{Name: "schedules", Code: code.RoutineAlarm, Text: "the schedules cannot be kept: "}
	webhookAlarm  = Alarm{Name: "webhook", Code: code.WebhookAlarm, Text: "a message to the webhook has been given up: "}
)

// routineAlarm raises an alarm for an error, and clears it for nil.
func (p *Pilot) routineAlarm(a Alarm, err error) {
	if err == nil {
		p.alarm(Alarm{Name: a.Name})
		return
	}
	a.Text = fmt.Sprint(a.Text, err)
	p.alarm(a)
}

// withinRun reports whether an event is of one of a routine's own goals, which is not the outcome of its mission.
func (p *Pilot) withinRun(e nav.Event) bool {
	return p.state.Behaviour == nav.ModeRoutine && e.Kind != "routine" && e.Code != code.EmergencyStop
}
