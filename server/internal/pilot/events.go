package pilot

import (
	"maps"
	"strings"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// FaultClass is a kind of fault in one sensor.
type FaultClass struct {
	Sensor string
	Kind   nav.FaultKind
}

// Counts tells how often things have happened since the pilot was made.
type Counts struct {
	Faults map[FaultClass]int // that have begun
	Holds  map[code.Code]int  // by their cause
}

// Counts returns a copy of the counts.
func (p *Pilot) Counts() Counts {
	j := &p.journal
	j.mu.Lock()
	defer j.mu.Unlock()
	return Counts{maps.Clone(j.counts.Faults), maps.Clone(j.counts.Holds)}
}

func (j *journal) count(e nav.Event) {
	j.mu.Lock()
	defer j.mu.Unlock()
	switch {
	case e.Kind == "hold":
		j.counts.Holds[e.Code]++
	case e.Kind == "fault" && !e.Continues:
		j.counts.Faults[FaultClass{e.Fault.Sensor, e.Fault.Kind}]++
	}
}

// relayEvents passes the navigator's new events on to the consoles and the mission.
func (p *Pilot) relayEvents() {
	var events []nav.Event
	events, p.eventCursor = p.cfg.Navigator.Events(p.eventCursor)
	for _, e := range events {
		if e.Kind == "site" && p.Site().Name == "" { // the operator knows of no site yet
			continue
		}
		if e.Code == code.SiteLost {
			p.hold(code.SiteLost.Because("the robot is lost in its site, so the site's zones and places may be misplaced"))
		}
		p.journal.add(mission.EventOf(p.cfg.Setup.Described.Describe(e)))
		p.journal.count(e)
		p.announce(e)
		if outcome, changes := mission.OutcomeOf(e.Code, p.state.EStop); changes && p.mission != nil && !p.withinRun(e) {
			p.mission.Outcome(outcome)
		}
	}
}

// logEvent adds an event of the pilot's own.
func (p *Pilot) logEvent(kind string, c code.Code, text string) {
	p.journal.add(mission.Event{Time: p.published.Load().Time, Kind: kind, Code: c, Text: text})
}

// LogCommand records a command and who sent it, in the events and in any mission.
func (p *Pilot) LogCommand(who, what string, refused bool) {
	c := code.Command
	if refused {
		c = code.CommandRefused
	}
	p.logEvent("command", c, who+": "+what)
}

// alarm raises an alarm or, if it has no text, clears the alarm of its name.
func (p *Pilot) alarm(a Alarm) {
	switch changed := p.journal.setAlarm(a); {
	case changed && a.Text == "":
		p.logEvent("mended", code.AlarmCleared, "The alarm about "+a.Name+" has cleared")
	case changed:
		p.logEvent("alarm", a.Code, capitalise(a.Text))
		p.cfg.Log.Error(a.Text)
	}
}

// capitalise gives a reason a capital first letter. The reason must begin with an ASCII character.
func capitalise(reason string) string { return strings.ToUpper(reason[:1]) + reason[1:] }
