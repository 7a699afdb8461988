package nav

import (
	"fmt"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// gnssStage joins the receiver's tracker to the navigator. The navigator's lock guards all but the tracker, which
// belongs to the worker that calls UpdateGNSS.
type gnssStage struct {
	tracker *gnss.Tracker

	inbox    []sensor.Fix
	observed sensor.Time // the time of the last observation; zero before the first
	receiver gnss.Receiver
	lost     bool // an outage has been announced
}

func newGNSSStage(has sensor.Suite) *gnssStage {
	if has.GNSS == nil {
		return nil
	}
	return &gnssStage{tracker: gnss.NewTracker(gnss.Config{Sensors: has})}
}

// KeepTrack has the navigator keep all that Track needs, which grows with time. Call it before the first reading.
func (n *Navigator) KeepTrack() {
	if n.gnss != nil {
		n.gnss.tracker = gnss.NewTracker(gnss.Config{Sensors: n.cfg.Sensors, KeepAll: true})
	}
}

// Track places the whole run on the Earth, with hindsight. It needs KeepTrack, and returns nil if there was no fix.
func (n *Navigator) Track() *gnss.Track {
	if n.gnss == nil {
		return nil
	}
	n.updateGNSS(0)
	return n.gnss.tracker.Smooth()
}

// add queues a fix. A fast receiver's are thinned, since their errors are much the same.
func (s *gnssStage) add(fix sensor.Fix) {
	const period, maxWaiting = 180 * time.Millisecond, 64
	if s == nil {
		return
	}
	s.receiver.Report = fix
	if fix.Status != sensor.NoFix && fix.Time.Sub(s.receiver.Fixed).Abs() >= period {
		s.receiver.Fixed = fix.Time
		s.inbox = append(s.inbox[max(0, len(s.inbox)+1-maxWaiting):], fix)
	}
}

// UpdateGNSS takes the fixes that have come since the last call, and places the world frame on the Earth. Call it a
// few times a second, also while there is no fix. It may be slow. Only one goroutine at a time may call it or Track.
func (n *Navigator) UpdateGNSS() {
	const lag = 500 * time.Millisecond // by which a camera or a LIDAR has measured the pose
	if n.gnss != nil {
		n.updateGNSS(lag)
	}
}

func (n *Navigator) updateGNSS(lag time.Duration) {
	s := n.gnss
	for {
		n.mu.Lock()
		o, due := s.next(n.localiser, lag)
		n.mu.Unlock()
		if !due {
			return
		}
		s.tracker.Add(o)
		n.mu.Lock()
		s.publish(o, s.tracker.Solution(), &n.events)
		n.mu.Unlock()
	}
}

// next returns the oldest fix that is due, with its pose. Between fixes that are far apart it returns poses alone.
func (s *gnssStage) next(l *localiser, lag time.Duration) (o gnss.Observation, due bool) {
	const period, lateness, unmeasuredAfter = 1200 * time.Millisecond, time.Second, time.Second
	now, located := l.filter.Estimate()
	if located && s.observed > now.Time { // the clock has gone back
		s.observed, s.inbox = now.Time, nil
	}
	for located {
		switch {
		case len(s.inbox) > 0 && now.Time.Sub(s.inbox[0].Time) >= lag:
			o.Fix, s.inbox = s.inbox[0], s.inbox[1:]
			o.Time = o.Fix.Time
		case len(s.inbox) == 0 && now.Time.Sub(s.observed) >= period+lateness:
			o.Fix, o.Time = sensor.Fix{}, now.Time.Add(-lateness)
		default:
			return o, false
		}
		if o.Time > s.observed {
			s.observed, o.Unmeasured = o.Time, now.Unaided > unmeasuredAfter
			if o.WorldFromBody, due = l.filter.PoseAt(o.Time); due {
				return o, true
			}
		}
	}
	return o, false
}

// publish announces what the tracker has found.
func (s *gnssStage) publish(o gnss.Observation, now gnss.Solution, events *eventLog) {
	const outage = 5 * time.Second
	before := s.receiver.Solution
	s.receiver.Solution = now
	at, _ := now.Locate(o.WorldFromBody)
	switch lost := now.Located && o.Time.Sub(s.receiver.Fixed) > outage; {
	case now.Oriented && !before.Oriented:
		events.emit("gnss", code.GNSSPlaced, fmt.Sprintf("Placed on the Earth at %v, to within %.2f m", at, now.Uncertainty))
	case now.Shifts > before.Shifts:
		was, _ := before.Locate(o.WorldFromBody)
		events.emit("gnss", code.GNSSShifted, fmt.Sprintf("The fixes have jumped and not come back, so the robot's place on the Earth moved by %.2f m", at.Distance(was)))
	case lost && !s.lost:
		s.lost = true
		events.emit("gnss", code.GNSSLost, "The receiver has no fix, so odometry carries the robot's place on the Earth")
	case !lost && s.lost:
		s.lost = false
		events.emit("gnss", code.GNSSRegained, "The receiver has a fix again")
	}
}

// solution returns what the tracker has found, which is zero without a receiver.
func (s *gnssStage) solution() gnss.Solution {
	if s == nil {
		return gnss.Solution{}
	}
	return s.receiver.Solution
}

// PlaceSite places the open site on the Earth by hand, from the next call of UpdateSite. The zero value undoes that.
func (n *Navigator) PlaceSite(g site.Georeference) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.site != nil {
		n.site.byHand = &g
	}
}

// placement returns where the world frame lies on the Earth, or nil, for a robot that is at a point of that frame.
// A site that knows more than this run's fixes is preferred unless the receiver is clearly better, since the two
// would otherwise take turns.
func (n *Navigator) placement(robot geom.Vec3) *gnss.Placement {
	byFixes := n.gnss.solution()
	if s := n.site; s != nil && n.planning.level.number == 0 {
		if earth, _ := s.solution.Site.Georeference(); s.remembered || earth.ByHand {
			if bySite, known := s.solution.Placement(robot); known && (!byFixes.Oriented || byFixes.Uncertainty > 0.7*bySite.Uncertainty) {
				return &bySite
			}
		}
	}
	if !byFixes.Oriented {
		return nil
	}
	return new(byFixes.Placement)
}

// reportEarth gives a state the receiver's status, and the world frame's place on the Earth.
func (n *Navigator) reportEarth(state *State) {
	if state.Geo = n.placement(state.WorldFromBody.T); n.gnss != nil {
		state.Receiver = new(n.gnss.receiver)
	}
}
