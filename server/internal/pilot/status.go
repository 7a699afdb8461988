package pilot

import (
	"slices"
	"strings"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
)

// Status is the robot and its pilot at one moment.
type Status struct {
	nav.State
	RoutineStatus
	Mission       int64  // 0 when there is none
	Frame         string // names the world frame
	Revision      int    // changes with the annotations and photos
	Controlled    bool   // someone holds the lease
	Ended         bool   // the recording has run out
	SkippedFrames int64  // frames and scans that their pipelines had no time for
	SkippedViews  int64  // views that mapping had no time for

	Checks       []hardware.Check
	SensorFaults []selfcal.Fault       // from the same moment as Checks, which has a check for each
	Estimates    []selfcal.Calibration // as of the last second
	Alarms       []Alarm
	PeriodP99    time.Duration // of the control loop over the last 10 s; zero during the first second
	Load         *Load         // as of the last second

	appliedStops stopCounts  // the stops that State already reflects
	sitePlane    *site.Plane // by which the site's zones are in force, or nil
}

// Status returns the state as of the last control step or command. It never waits for either, and shows a stop
// as soon as the stop has been sent to the robot.
func (p *Pilot) Status() Status {
	s := *p.published.Load()
	raised := p.gate.counts()
	for _, kind := range []stopKind{panicked, stalled, emergency} {
		if raised[kind] != s.appliedStops[kind] {
			s.Mode, s.Reason, s.ReasonCode = nav.ModeHold, stopReasons[kind].Text, stopReasons[kind].Code
		}
	}
	found := p.lastPreflight.Load()
	s.Checks, s.SensorFaults, s.Estimates, s.Alarms = found.checks, found.faults, *p.estimates.Load(), p.journal.activeAlarms()
	notReady := p.notReady(s.State, s.Checks)
	if raised[emergency] != s.appliedStops[emergency] && !s.EStop {
		s.EStop, notReady = true, append(notReady, stopReasons[emergency])
	}
	s.NotReady, s.NotReadyCodes = code.Split(notReady)
	for _, l := range p.pipelines {
		s.SkippedFrames += l.meter.read().Skipped
		s.SkippedViews += l.skippedViews.Load()
	}
	s.Load = p.load.Load()
	return s
}

func (p *Pilot) publish() {
	s := Status{State: p.state, RoutineStatus: p.routines, Controlled: p.lease.held(), Ended: p.ended, PeriodP99: p.periods.p99, appliedStops: p.appliedStops}
	if cause := p.holdCause(); cause.IsSet() && s.WayOut != nil && !s.EStop {
		s.WayOut = &nav.WayOut{Advice: "it cannot move while " + cause.Text + ": put that right, and resume", Remedies: []nav.Remedy{nav.RemedyRepair}}
	}
	s.Frame, s.Revision, s.sitePlane = p.frame(), p.revision, p.placement.plane
	if p.mission != nil {
		s.Mission = p.mission.ID
	}
	p.published.Store(&s)
}

// notReady adds the pilot's own arming checks to the navigator's.
func (p *Pilot) notReady(s nav.State, checks []hardware.Check) (reasons []code.Reason) {
	if blocked := p.gate.blockedReason(); blocked.IsSet() {
		reasons = append(reasons, blocked)
	}
	for _, check := range checks {
		if check.Status == hardware.Fail {
			reasons = append(reasons, code.CheckFailed.Because(check.Name+": "+check.Message))
		}
	}
	for i, text := range s.NotReady {
		reasons = append(reasons, s.NotReadyCodes[i].Because(text))
	}
	return reasons
}

// refreshChecks brings the checks and the storage alarm up to date.
func (p *Pilot) refreshChecks() {
	p.preflight()
	texts, kinds := p.cfg.Store.Alarms()
	p.alarm(Alarm{Name: "storage", Code: code.StorageAlarm, Text: strings.Join(texts, "; "), causes: strings.Join(kinds, " ")})
}

// preflight asks for the checks afresh. It is never called under the pilot's lock.
func (p *Pilot) preflight() []hardware.Check {
	var checks []hardware.Check
	if p.cfg.Checks != nil {
		checks = p.cfg.Checks()
	}
	faults := p.cfg.Setup.Described.Faults(p.cfg.Navigator.State().Faults)
	checks = slices.Concat(checks, selfcal.Checks(faults))
	p.lastPreflight.Store(&preflightResult{checks, faults})
	return checks
}
