package gnss

import (
	"cmp"
	"math"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// epoch is one node of the chain: the antenna's motion since the node before, and any fix.
type epoch struct {
	time    sensor.Time
	antenna geom.Vec3 // in the world frame

	seconds, turn float64
	move          geom.Vec3 // of the antenna, in the world frame
	unmeasured    bool

	fixed     bool
	fix       geom.Vec3 // east, north and up; up is NaN without an altitude
	deviation geom.Vec3 // of the newest fix: as stated, or as is usual for its status
	stated    bool
	// regraded says that the receiver has changed to a solution of another accuracy, whose error is a new one.
	regraded bool
}

// chain turns observations into epochs, in the east-north-up frame of the first fix.
type chain struct {
	antenna geom.Vec3 // on the body
	enu     geodesy.Frame
	// extent is the furthest that odometry has taken the base from where it had its first fix.
	extent    float64
	travelled geom.Vec2

	last      *Observation
	lastFix   sensor.Fix
	altitude  float64   // the last that a fix gave
	deviation geom.Vec3 // the last fix's
}

func (c *chain) link(o Observation) epoch {
	e := epoch{time: o.Time, antenna: o.WorldFromBody.Apply(c.antenna), unmeasured: o.Unmeasured, deviation: c.deviation}
	if last := c.last; last != nil {
		e.seconds = max(0, o.Time.Sub(last.Time).Seconds())
		e.move = e.antenna.Sub(last.WorldFromBody.Apply(c.antenna))
		e.turn = geom.WrapAngle(o.WorldFromBody.R.Yaw() - last.WorldFromBody.R.Yaw())
		if c.lastFix.Status != sensor.NoFix && !o.Unmeasured {
			c.travelled = c.travelled.Add(o.WorldFromBody.T.Sub(last.WorldFromBody.T).XY())
			c.extent = max(c.extent, c.travelled.Norm())
		}
	}
	c.last = &o
	// A receiver that has frozen, or that holds its position at rest, repeats itself exactly, which tells nothing new.
	if o.Fix.Status != sensor.NoFix && (o.Fix.Lat != c.lastFix.Lat || o.Fix.Lon != c.lastFix.Lon) {
		c.addFix(&e, o.Fix)
	}
	return e
}

// isRemote reports whether a fix is further from the last than a robot could have driven.
func (c *chain) isRemote(fix sensor.Fix) bool {
	const furthest = 20_000 // metres
	from, to := geodesy.Position{Lat: c.lastFix.Lat, Lon: c.lastFix.Lon}, geodesy.Position{Lat: fix.Lat, Lon: fix.Lon}
	return fix.Status != sensor.NoFix && c.lastFix.Status != sensor.NoFix && from.Distance(to) > furthest
}

func (c *chain) addFix(e *epoch, fix sensor.Fix) {
	if !math.IsNaN(fix.Alt) {
		c.altitude = fix.Alt
	}
	at := geodesy.Position{Lat: fix.Lat, Lon: fix.Lon, Alt: c.altitude}
	if c.lastFix.Status == sensor.NoFix {
		c.enu = geodesy.ENU(at)
	}
	if e.fixed, e.fix = true, c.enu.Local(at); math.IsNaN(fix.Alt) {
		e.fix.Z = math.NaN()
	}
	e.deviation, e.stated = deviationOf(fix)
	e.regraded = max(e.deviation.X, c.deviation.X) > 2*min(e.deviation.X, c.deviation.X)
	c.lastFix, c.deviation = fix, e.deviation
}

// deviationOf returns a fix's standard deviations, and whether the receiver stated them.
func deviationOf(fix sensor.Fix) (deviation geom.Vec3, stated bool) {
	const best, worst = 0.005, 1000.0 // metres
	root := func(variance float64) float64 { return min(max(math.Sqrt(variance), best), worst) }
	usual := 2.0
	if fix.Status == sensor.GBASFix {
		usual = 0.5
	}
	v := fix.Variance
	if stated = v.X > 0 && v.Y > 0; !stated {
		v.X, v.Y = usual*usual, usual*usual
	}
	return geom.Vec3{X: root(v.X), Y: root(v.Y), Z: root(cmp.Or(v.Z, 2*(v.X+v.Y)))}, stated
}

// orients reports whether a filter over the chain knows the heading.
func (c *chain) orients(f *filter) bool {
	return c.extent >= minExtent && math.Sqrt(f.p[heading][heading]) < maxHeadingDeviation
}

// enuFromWorld returns the transform that puts an epoch's antenna where a state has it.
func enuFromWorld(x *vector, e *epoch) geom.Pose {
	turn := geom.FromEuler(0, 0, x[heading])
	return geom.Pose{R: turn, T: geom.Vec3{X: x[east], Y: x[north], Z: x[up]}.Sub(turn.Apply(e.antenna))}
}
