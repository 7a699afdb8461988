package server

import (
	"math"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/session"
)

// The Husky's fixes are no truth: they wander by about 2 m, and by 10 m in the first half minute, which is why
// the first minute is never hidden.
func TestHuskyBridgesAMinuteWithoutFixes(t *testing.T) {
	onlyIfLong(t)
	log, played, err := session.OpenRecording(testenv.Data(t, "bags", "robot-localization", "test1.bag"), "")
	if err != nil {
		t.Fatal(err)
	}
	// The world frame never sees a fix, so one pass gives the poses for every outage.
	var all []gnss.Observation
	posed, n := 0, played.Navigator
	for reading, err := range log.Readings() {
		if fix, ok := reading.(sensor.Fix); ok {
			all = append(all, gnss.Observation{Time: fix.Time, Fix: fix})
		}
		if err != nil || n.Step(reading) != nil {
			t.Fatal(err)
		}
		for ; posed < len(all) && reading.Stamp().Sub(all[posed].Time) > time.Second; posed++ {
			if pose, known := n.PoseAt(all[posed].Time); known {
				all[posed].WorldFromBody = pose
			} else {
				all[posed].WorldFromBody = geom.Identity() // before the filter began
			}
		}
	}
	for from := time.Minute; from <= 5*time.Minute; from += time.Minute {
		rms, worst := bridge(n.Config(), all[:posed], from)
		if t.Logf("hidden from %v: %.2f m RMS and %.2f m at worst", from, rms, worst); !(rms <= 3) {
			t.Fail()
		}
	}
}

// bridge hides a minute of fixes, and returns how far the track lies from them.
func bridge(cfg nav.Config, all []gnss.Observation, from time.Duration) (rms, worst float64) {
	tracker := gnss.NewTracker(gnss.Config{Sensors: cfg.Sensors, KeepAll: true})
	var hidden []gnss.Observation
	for _, o := range all {
		if since := o.Time.Sub(all[0].Time) - from; since >= 0 && since < time.Minute {
			hidden, o.Fix = append(hidden, o), sensor.Fix{}
		}
		tracker.Add(o)
	}
	track := tracker.Smooth()
	for _, o := range hidden {
		at, _ := gnss.Placement{Anchor: track.At(o.Time)}.Locate(o.WorldFromBody)
		miss := at.Distance(geodesy.Position{Lat: o.Fix.Lat, Lon: o.Fix.Lon})
		rms, worst = rms+miss*miss/float64(len(hidden)), max(worst, miss)
	}
	return math.Sqrt(rms), worst
}
