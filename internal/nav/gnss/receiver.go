package gnss

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

// Receiver is the state of a robot's receiver, and what has been made of its fixes.
type Receiver struct {
	Report sensor.Fix  // the newest, which is zero before the first
	Fixed  sensor.Time // when it last had a fix
	Solution
}

// Status names what a receiver is delivering.
type Status string

// The statuses.
const (
	Silent       Status = "silent"
	NoFix        Status = "no_fix"
	Plain        Status = "plain"
	Differential Status = "differential" // corrected, as by SBAS or an RTK float solution
	RTK          Status = "rtk"          // corrected from the ground, and stated to be good to centimetres
	Jumped       Status = "jumped"       // its fixes have left the track, and are left out
)

// Status returns the receiver's status at a time.
func (r Receiver) Status(now sensor.Time) Status {
	const silence = 3 * time.Second
	switch fix, stated := r.Report, r.Stated(); {
	case fix == sensor.Fix{} || now.Sub(fix.Time) > silence:
		return Silent
	case fix.Status == sensor.NoFix:
		return NoFix
	case r.Jumped:
		return Jumped
	case fix.Status == sensor.PlainFix:
		return Plain
	case fix.Status == sensor.GBASFix && stated > 0 && stated < preciseBelow:
		return RTK
	}
	return Differential
}

// Stated returns the horizontal standard deviation on each axis that the newest report states, or zero.
func (r Receiver) Stated() float64 { return math.Sqrt((r.Report.Variance.X + r.Report.Variance.Y) / 2) }
