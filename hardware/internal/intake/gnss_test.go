package intake_test

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// addReceiver sends a sound fix five times a second, after a change.
func (r *robot) addReceiver(change func(*rosmsg.NavSatFix)) *robot {
	return r.every("/gps/fix", 5, func(t float64) any {
		m := &rosmsg.NavSatFix{Header: head(t, "gps"), Latitude: 47 + t*1e-6, Longitude: 8, Altitude: 400, PositionCovariance: [9]float64{0: 4, 4: 4, 8: 9}}
		change(m)
		return m
	})
}

func TestFixesAreJudgedByTheirNumbers(t *testing.T) {
	nan := math.NaN()
	sound := sensor.Fix{Status: sensor.PlainFix, Lat: 47, Lon: 8, Alt: 400, Variance: geom.Vec3{X: 4, Y: 4, Z: 9}}
	unstated, western := sound, sound
	unstated.Variance, western.Lon = geom.Vec3{}, -10
	for name, c := range map[string]struct {
		change func(*rosmsg.NavSatFix)
		want   sensor.Fix
		check  string
	}{
		"sound":             {func(*rosmsg.NavSatFix) {}, sound, "states 2 m"},
		"status unset":      {func(m *rosmsg.NavSatFix) { m.Status.Status = -2 }, sound, "has a fix"},
		"no covariance":     {func(m *rosmsg.NavSatFix) { m.PositionCovariance = [9]float64{0: -1, 4: nan} }, unstated, "states no accuracy"},
		"longitude to 360°": {func(m *rosmsg.NavSatFix) { m.Longitude = 350 }, western, "has a fix"},
		"no fix":            {func(m *rosmsg.NavSatFix) { m.Status.Status = rosmsg.StatusNoFix }, sensor.Fix{}, "has no fix"},
		"zeros":             {func(m *rosmsg.NavSatFix) { m.Latitude, m.Longitude = 0, 0 }, sensor.Fix{}, "has no fix"},
		"not a number":      {func(m *rosmsg.NavSatFix) { m.Latitude = nan }, sensor.Fix{}, "has no fix"},
	} {
		t.Run(name, func(t *testing.T) {
			o := newRobot(t, 2).spins(0).addReceiver(c.change).replay()
			got, status := all[sensor.Fix](o)[0], hardware.OK
			if got.Time = 0; got != c.want {
				t.Errorf("got %+v", got)
			}
			if c.want.Status == sensor.NoFix {
				status = hardware.Warn
			}
			o.expectCheck("gnss", status, "/gps/fix", c.check)
		})
	}
}

func TestTheAntennaIsPlacedOrNamed(t *testing.T) {
	receiver := func() *robot {
		return newRobot(t, 12).spins(0).addReceiver(func(m *rosmsg.NavSatFix) { m.Latitude = 47 })
	}
	o := receiver().link("base_link", "gps", pose(-0.2, 0.1, 0.5, 0, 0, 0)).replay()
	o.near(o.suite.GNSS.Antenna, geom.Vec3{X: -0.2, Y: 0.1, Z: 0.5})
	o.expectCheck("gnss", hardware.Warn, "the same position")

	o = receiver().file("mounts: {gnss: {xyz: [0.3, 0, 1]}}").replay()
	o.near(o.suite.GNSS.Antenna, geom.Vec3{X: 0.3, Z: 1})

	receiver().replay().expectCheck("frames", hardware.Warn, "antenna of /gps/fix", "mounts.gnss")
}
