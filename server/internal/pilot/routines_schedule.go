package pilot

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/webhook"
)

// maxLateness is how long after its time a scheduled run may still start.
const maxLateness = time.Minute

// ArmSchedules lets scheduled routines start by themselves, unattended. That lasts until DisarmSchedules, a disarm, an
// emergency stop or the end of the pilot. It is never stored, so a restart never moves the robot.
func (p *Pilot) ArmSchedules(key string) error {
	return p.withLeaseUnlessStopped(key, func() error {
		switch now := p.cfg.Navigator.State(); {
		case !p.cfg.Routines.Unattended:
			return errAttendedOnly
		case now.EStop:
			return nav.ErrStopped
		case !now.Armed:
			return nav.ErrDisarmed
		case !p.routines.SchedulesArmed:
			p.routines.SchedulesArmed = true
			p.logEvent("routine", code.SchedulesArmed, "Armed for schedules: the robot will set off by itself")
		}
		return nil
	})
}

// DisarmSchedules undoes ArmSchedules, and leaves alone a run that is under way. It needs no lease.
func (p *Pilot) DisarmSchedules() { p.do(p.disarmSchedules) }

func (p *Pilot) disarmSchedules() {
	if p.routines.SchedulesArmed {
		p.routines.SchedulesArmed = false
		p.logEvent("routine", code.SchedulesOff, "No longer armed for schedules")
	}
}

// runSchedules is the worker that starts the routines that are due, and records those that cannot start.
func (p *Pilot) runSchedules(ctx context.Context) error {
	p.reportInterrupted(ctx)
	var checked time.Time
	return repeat(ctx, time.Second, nil, func() {
		now := time.Now()
		if minute := now.Truncate(time.Minute); !minute.Equal(checked) && p.Site().ID != 0 {
			all, err := p.Routines().TakeDue(ctx, now)
			if err == nil {
				checked = minute
				for _, due := range all {
					err = cmp.Or(p.startDue(ctx, due, now), err)
				}
			}
			if ctx.Err() == nil {
				p.routineAlarm(scheduleAlarm, err)
			}
		}
	})
}

func (p *Pilot) startDue(ctx context.Context, due routines.Due, now time.Time) error {
	past := due
	past.Times = slices.DeleteFunc(slices.Clone(due.Times), func(t time.Time) bool { return now.Sub(t) < maxLateness })
	err := p.miss(past, code.ServerNotRunning.Because("Cairn was not running with this site open, or its clock has jumped"))
	if due.Times = due.Times[len(past.Times):]; len(due.Times) == 0 {
		return err
	}
	refusal := p.startRun(ctx, due.Routine, routines.Run{Unattended: true, Scheduled: true}, func() error {
		switch cause, now := p.gate.blockedReason(), p.cfg.Navigator.State(); {
		case !p.routines.SchedulesArmed:
			return code.SchedulesOff.Errorf("the robot was not armed for schedules")
		case now.Mode == nav.ModeHold:
			return code.RobotBusy.Errorf("the robot was held: %s", now.Reason)
		case now.Behaviour != nav.ModeIdle:
			return code.RobotBusy.Errorf("the robot had something else to do")
		default:
			return cause.Err()
		}
	})
	if refusal == nil {
		return err
	}
	return cmp.Or(p.miss(due, cmp.Or(code.Of(refusal), code.RoutineMissed).Because(refusal.Error())), err)
}

// miss records some runs as missed, with one event and one message for them all.
func (p *Pilot) miss(due routines.Due, why code.Reason) error {
	n := len(due.Times)
	if n == 0 {
		return nil
	}
	runs := "its run"
	if n > 1 {
		runs = fmt.Sprintf("%d runs, up to that", n)
	}
	text := fmt.Sprintf("The routine %q missed %s of %s: %s", due.Routine, runs, due.Times[n-1].Format("2006-01-02 15:04 MST"), why.Text)
	p.notify(webhook.Message{Event: webhook.Missed, Code: why.Code, Text: text, Routine: due.Routine})
	defer p.do(func() {
		p.revision++
		p.logEvent("routine", code.RoutineMissed, text)
	})
	return p.Routines().AddMisses(due, why)
}
