package pilot

import (
	"cmp"
	"context"
	"fmt"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/webhook"
)

// runWebhook is the worker that posts the messages.
func (p *Pilot) runWebhook(ctx context.Context) error {
	p.cfg.Routines.Webhook.Run(ctx, func(err error) { p.routineAlarm(webhookAlarm, err) })
	return nil
}

// notify never blocks.
func (p *Pilot) notify(m webhook.Message) {
	m.Robot, m.Site = p.cfg.Setup.Body.Name, p.Site().Name
	p.cfg.Routines.Webhook.Send(m)
}

// announce tells the webhook of an event of the navigator's, if it is one that a run's owner must hear of.
func (p *Pilot) announce(e nav.Event) {
	run, progress := p.routines.Run, p.state.Routine
	if run == nil || progress == nil {
		return
	}
	m := webhook.Message{
		Code: cmp.Or(progress.Why.Code, e.Code), Text: e.Text,
		Routine: progress.Name, Mission: run.Mission, Step: new(progress.Step), FailedSteps: progress.Count(routine.Failed),
	}
	switch {
	case e.Code == code.RoutineDone:
		m.Event = webhook.Done
	case e.Code == code.RoutineFailed:
		m.Event = webhook.Failed
	case e.Code == code.RoutineGoingHome && m.Code == code.BatteryLow:
		m.Event = webhook.LowBattery
	case e.Kind == "hold" && !progress.Over && progress.Status == routine.Running: // the hold after a failure is no more news
		m.Event, m.Code = webhook.Held, e.Code
	default:
		return
	}
	p.notify(m)
}

// watchBattery warns once when a robot that waits for its schedules can no longer set out.
func (p *Pilot) watchBattery() {
	const recharged = 0.05 // so that a gauge that wavers does not warn again
	battery, limit := p.state.Battery, p.cfg.Setup.Body.Failsafe.LowBattery
	low := routine.CheckBattery(battery, limit)
	switch {
	case p.warnedOfBattery:
		p.warnedOfBattery = routine.CheckBattery(battery, limit+recharged).IsSet()
	case low.IsSet() && p.routines.SchedulesArmed && p.state.Behaviour != nav.ModeRoutine:
		p.warnedOfBattery = true
		p.notify(webhook.Message{Event: webhook.LowBattery, Code: low.Code, Text: capitalise(low.Text)})
	}
}

// reportInterrupted closes the reports of runs that a kill cut short, and tells the webhook, which could not be told then.
func (p *Pilot) reportInterrupted(ctx context.Context) {
	if p.Site().ID == 0 {
		return
	}
	failed, err := p.reports().Interrupt(ctx, p.Site())
	if ctx.Err() == nil {
		p.routineAlarm(reportAlarm, err)
	}
	for _, r := range failed {
		text := fmt.Sprintf("The routine %q has failed: %s", r.Routine, r.Reason)
		p.logEvent("routine", r.Code, text)
		p.notify(webhook.Message{Event: webhook.Failed, Code: r.Code, Text: text, Routine: r.Routine, Mission: *r.Mission, FailedSteps: r.FailedSteps})
	}
}

// observeRoutines is the routines' part of each control step.
func (p *Pilot) observeRoutines() {
	p.watchStandby()
	p.watchBattery()
	if p.lesson != nil && localized(p.state) {
		p.lesson.Observe(routine.Sample{Time: p.state.Time, WorldFromBody: p.state.WorldFromBody, Level: p.state.Level})
	}
}
