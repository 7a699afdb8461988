package intake

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/internal/series"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// hearing is long enough that two sensors' delays hardly matter.
const hearing = 500 * time.Millisecond

// witness tests the gyro against whatever else can tell how the body turned: the
// odometry's heading, and the direction of gravity. All is in the body's frame.
type witness struct {
	body    history     // of the IMU
	latest  sensor.Time // its latest sample
	heading float64     // the sum of its turns about z

	since        sensor.Wheels // the start of this hearing
	sinceHeading float64
	sinceFelt    bool

	// Each is a figure for every recent hearing that could show it.
	turns figures // the gyro's turn over the odometry's
	rests figures // the gyro's rate while the odometry stood
	tilts figures // gravity's turn over the gyro's
	spins figures // the gyro's rate, where no legs could turn a body so fast
	stuck figures // 1 if the odometry's pose stood while it reported a speed, or else 0
}

type figures []float64

func (f *figures) add(value float64) {
	const most = 64
	*f = series.Push(*f, value, most)
}

// usual returns the median, once there are enough to go by.
func (f figures) usual() (float64, bool) { return series.Median(f), len(f) >= 4 }

func (w *witness) felt(t sensor.Time, turn, force geom.Vec3) {
	if step := t.Sub(w.latest); step < hearing {
		w.heading += turn.Z * step.Seconds()
	}
	w.latest = t
	w.body.felt(t, turn, force)
	n := len(w.body)
	if n < 3 || w.body[n-1].count > 1 || w.body[n-1].index != w.body[n-3].index+2 {
		return
	}
	const brisk = 1  // rad/s: far above any bias
	const dizzy = 15 // rad/s, for a whole spell
	a, b := w.body[n-3], w.body[n-2]
	if rate := b.turn.Norm(); rate > dizzy {
		w.spins.add(rate)
	}
	if rate := toward(a.turn, b.turn, 0.5).Cross(a.force.Unit()).Norm(); rate > brisk {
		w.tilts.add(a.force.AngleTo(b.force) / (rate * spellLength.Seconds()))
	}
}

func (w *witness) drove(now sensor.Wheels, twist rosmsg.Twist) {
	span := now.Time.Sub(w.since.Time)
	if span < hearing {
		return
	}
	felt := now.Time.Sub(w.latest).Abs() < hearing/4
	if span < 2*hearing {
		moved := w.since.OdomFromBody.Inverse().Mul(now.OdomFromBody)
		turn, stood := moved.R.Yaw(), moved.T.Norm() < 0.001 && moved.R.Angle() < 0.001
		switch compared := felt && w.sinceFelt; {
		case compared && math.Abs(turn) > 0.05:
			w.turns.add((w.heading - w.sinceHeading) / turn)
		case compared && stood:
			w.rests.add(w.body[len(w.body)-1].turn.Norm())
		}
		if moving := twist.Linear.Norm() > 0.05; moving && stood {
			w.stuck.add(1)
		} else if moving {
			w.stuck.add(0)
		}
	}
	w.since, w.sinceHeading, w.sinceFelt = now, w.heading, felt
}

// checkGyro reports on the gyro's unit and sign.
func (w *witness) checkGyro(found *findings, gyro string, walks bool) {
	const inDegrees = "have its driver send rad/s, or set ros.gyro_unit to degrees"
	ratio, compared := w.turns.usual()
	tilt, tilted := w.tilts.usual()
	rest, rested := w.rests.usual()
	spin, spun := w.spins.usual()
	switch {
	case walks && spun:
		found.add(checkUnits, hardware.Fail, "%s reads %.0f rad/s, which is more than legs can turn a body, so its rates are in degrees: %s", gyro, spin, inDegrees)
	case compared && math.Abs(ratio) > 15:
		found.add(checkUnits, hardware.Fail, "%s turns %.0f times as far as the odometry, so its rates are in degrees: %s", gyro, math.Abs(ratio), inDegrees)
	case compared && ratio < -0.2:
		found.add(checkUnits, hardware.Fail, "%s turns right when the odometry turns left: correct the IMU's mounting, or the sign of the wheels", gyro)
	case compared && (ratio < 0.3 || ratio > 3):
		found.add(checkUnits, hardware.Warn, "%s turns %.2f times as far as the odometry: unless the wheels skid that much, check the IMU's mounting, ros.gyro_unit, and the base's wheel separation", gyro, ratio)
	case compared:
		found.add(checkUnits, hardware.OK, "%s turns %.2f times as far as the odometry", gyro, ratio)
	case tilted && tilt < 0.1:
		found.add(checkUnits, hardware.Fail, "%s tilts %.0f times as far as gravity does, so its rates are in degrees: %s", gyro, 1/max(tilt, 0.001), inDegrees)
	case rested && rest > 0.15:
		found.add(checkUnits, hardware.Warn, "%s reads %.2f rad/s while the robot stands, which is too much for a bias: %s", gyro, rest, inDegrees)
	case tilted:
		found.add(checkUnits, hardware.OK, "%s tilts as gravity does", gyro)
	default:
		found.add(checkUnits, hardware.OK, "no turn has yet tested the unit of %s", gyro)
	}
}
