package intake

import (
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// fixTally is what a GNSS receiver has reported.
type fixTally struct {
	reports, fixes int
	changes        int // of position
	last, lastFix  sensor.Fix
}

func (t *fixTally) add(r sensor.Fix) {
	if t.reports, t.last = t.reports+1, r; r.Status == sensor.NoFix {
		return
	}
	if t.fixes++; r.Lat != t.lastFix.Lat || r.Lon != t.lastFix.Lon {
		t.changes++
	}
	t.lastFix = r
}

// checkFixes only ever warns, since a robot can be driven without its receiver.
func (f *pipeline) checkFixes(found *findings) {
	const sky, many = "give its antenna a clear view of the sky, and a few minutes to find the satellites", 50
	l, t := f.input(hardware.GNSS), f.fixes
	switch {
	case l == nil:
	case t.reports == 0:
		found.add(checkGNSS, hardware.Warn, "%s has reported nothing: start its driver, and %s", l.name, sky)
	case t.fixes == 0, f.in.live && t.last.Status == sensor.NoFix:
		found.add(checkGNSS, hardware.Warn, "%s has no fix: %s", l.name, sky)
	case !f.in.live && t.fixes < t.reports/2:
		found.add(checkGNSS, hardware.Warn, "%s has a fix in only %d of %d messages: %s", l.name, t.fixes, t.reports, sky)
	case t.changes == 1 && t.fixes >= many:
		found.add(checkGNSS, hardware.Warn, "%s has given the same position %d times: check that the receiver is not set to a fixed position, as a base station is", l.name, t.fixes)
	default:
		accuracy := "states no accuracy, so Cairn measures it"
		if v := t.lastFix.Variance; v.X > 0 && v.Y > 0 {
			accuracy = fmt.Sprintf("states %.2g m", math.Sqrt((v.X+v.Y)/2))
		}
		found.add(checkGNSS, hardware.OK, "%s has a fix, and %s", l.name, accuracy)
	}
}
