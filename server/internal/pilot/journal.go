package pilot

import (
	"slices"
	"sync"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
)

// How much of the past a console that connects late is shown.
const (
	maxEvents = 100
	maxTrail  = 10_000 // points, at least a map cell apart
)

// commandLookback is how long before arming a command is still recorded in the mission.
const commandLookback = 10 * time.Second

// journal holds the pilot's events, trail and alarms. It has its own lock, so that readers do not delay
// control, and can still read while the control loop is stalled.
type journal struct {
	mu       sync.Mutex
	events   backlog[mission.Event]
	trail    backlog[geom.Vec2]
	alarms   []Alarm
	counts   Counts
	recorder *recorder.Recorder // nil between missions
	recorded int                // how many events had come when the last mission ended
}

// Alarm is a problem that stays active until it is fixed, and does not stop the robot.
type Alarm struct {
	Name string // what it concerns, such as "storage"
	Code code.Code
	Text string
	// causes identifies the problems that Text describes, without their figures. An active alarm logs a new
	// event only when causes changes.
	causes string
}

func (j *journal) add(event mission.Event) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.events.add(event)
	if j.recorder != nil {
		j.recorder.Event(event)
	}
}

// recordReading hands a reading to the mission, if there is one.
func (j *journal) recordReading(reading sensor.Reading) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.recorder != nil {
		j.recorder.Reading(reading)
	}
}

// open starts recording a mission. It first copies in the recent commands and the active alarms, because a goal
// that was set just before arming is driven in this mission.
func (j *journal) open(r *recorder.Recorder, now sensor.Time) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.recorder = r
	earlier, _ := j.events.since(j.recorded)
	for _, event := range earlier {
		if event.Kind == "command" && now.Sub(event.Time) <= commandLookback {
			r.Event(event)
		}
	}
	for _, alarm := range j.alarms {
		r.Event(mission.Event{Time: now, Kind: "alarm", Code: alarm.Code, Text: capitalise(alarm.Text)})
	}
}

func (j *journal) close() {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.recorder != nil {
		j.recorder, j.recorded = nil, j.events.total
	}
}

func (j *journal) extendTrail(here geom.Vec2, spacing float64) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if trail := j.trail.items; len(trail) == 0 || here.Sub(trail[len(trail)-1]).Norm() >= spacing {
		j.trail.add(here)
	}
}

func (j *journal) restartTrail() {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.trail.items = nil
}

// setAlarm raises, rewords or clears an alarm, and reports whether the change deserves an event.
func (j *journal) setAlarm(alarm Alarm) (changed bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	switch i := slices.IndexFunc(j.alarms, func(a Alarm) bool { return a.Name == alarm.Name }); {
	case i >= 0 && alarm.Text == "":
		j.alarms = slices.Delete(j.alarms, i, i+1)
		changed = true
	case i >= 0:
		changed = j.alarms[i].causes != alarm.causes
		j.alarms[i] = alarm
	case alarm.Text != "":
		j.alarms = append(j.alarms, alarm)
		changed = true
	}
	return changed
}

func (j *journal) activeAlarms() []Alarm {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clone(j.alarms)
}

// Events returns the recent events after the first n, and the next n to ask for.
func (p *Pilot) Events(n int) ([]mission.Event, int) {
	p.journal.mu.Lock()
	defer p.journal.mu.Unlock()
	return p.journal.events.since(n)
}

// Trail returns the recent points of the robot's trail after the first n, and the next n to ask for.
func (p *Pilot) Trail(n int) ([]geom.Vec2, int) {
	p.journal.mu.Lock()
	defer p.journal.mu.Unlock()
	return p.journal.trail.since(n)
}

// observe takes in the navigator's newest state.
func (p *Pilot) observe(now nav.State) {
	before := p.state
	if p.state = now; now.Level != before.Level || now.LevelSerial != before.LevelSerial {
		p.changeLevel()
	}
	if now.LevelSerial != before.LevelSerial {
		p.journal.restartTrail() // that of another floor would mislead
	}
	p.followCorrection(p.cfg.Setup.Lattice.Cell)
	p.observeRoutines()
	p.followEarth()
	p.publish()
	p.relayEvents()
	if !now.Located {
		return
	}
	p.journal.extendTrail(now.WorldFromBody.T.XY(), p.cfg.Setup.Lattice.Cell)
	if p.mission == nil {
		return
	}
	p.mission.Pose(mission.Sample{Time: now.Time, WorldFromBody: now.WorldFromBody, Speed: now.Speed, Uncertainty: now.Uncertainty})
	p.mission.Observe(now, p.Map())
	if now.Geo != nil {
		p.mission.Anchor(now.Time, now.Geo.Anchor, now.WorldFromBody.T)
	}
	p.mission.Zones(now.Time, p.zones)
	p.recordAnnotations(now)
}
