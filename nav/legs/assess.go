package legs

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	// memory is the seconds for which a random error of speed lasts.
	memory = 0.05
	// paceTime is the seconds over which the pace is averaged.
	paceTime = 0.25
)

// pace is how the body has lately moved. Errors are sized by it, and not by the
// stride in hand, whose own error would then bias its weight.
type pace struct {
	velocity geom.Vec3
	turnRate float64
}

// match finds the motion that best carries the holds from their new places to
// their old ones (eq. 1–11), and the root mean square of what is left over.
func (o *Odometer) match() (thenFromNow geom.Pose, miss float64) {
	var then, now [body.MostLegs]geom.Vec3
	var weights [body.MostLegs]float64
	n := 0
	for _, h := range o.stride.Holds {
		if h.Weight > 0 {
			then[n], now[n], weights[n] = h.Then, h.Now, h.Weight
			n++
		}
	}
	thenFromNow, _ = geom.Align(now[:n], then[:n], weights[:n])
	for i := range n {
		off := thenFromNow.Apply(now[i]).Sub(then[i])
		miss += off.Dot(off) / float64(n)
	}
	return thenFromNow, math.Sqrt(miss)
}

// assess tells how far the stride may be wrong.
func (o *Odometer) assess(dt float64) {
	s, c, centre := &o.stride, &o.cfg, o.stride.Centre()
	way, swept := o.pace.velocity.Scale(dt), o.pace.turnRate*dt
	travel := way.Norm() + math.Abs(swept)*o.length

	if !s.Still {
		o.feelGrip(travel)
	}
	slip := o.grip.slip()

	s.Memory, s.Noise = memory, math.Hypot(s.Noise, c.Noise*o.length+c.Jitter*slip*travel/dt)
	// The feet tell a turn as well as they are spread about its axis.
	leverage := geom.Diagonal(1e-6 * o.length * o.length)
	if len(o.feet) == 2 {
		leverage = geom.Diagonal(sole * sole * o.length * o.length)
	}
	for i := range o.feet {
		if h := s.Holds[i]; h.Weight > 0 {
			arm := geom.Skew(h.Now.Sub(centre.Now))
			leverage = leverage.Add(arm.Transpose().Mul(arm).Scale(h.Weight))
			s.Impact += c.Impact * o.length * math.Abs(o.feet[i].load-o.feet[i].loadThen) / dt * h.Weight / centre.Weight
		}
	}
	s.TurnCovariance = leverage.Inverse().Scale((s.Noise*s.Noise + s.Impact*s.Impact) * memory * dt)

	ahead, up, veer := geom.Vec3{X: way.X, Y: way.Y}, geom.Vec3{Z: 1}, c.Veer/o.length
	s.Creep = [2]geom.Mat3{
		geom.Columns(ahead.Scale(slip), up.Cross(ahead).Scale(slip/2), up.Scale(slip*c.Sink*travel)),
		geom.Columns(up.Scale(c.Skid*swept), up.Cross(ahead).Scale(sag*veer), up.Scale(veer*travel)),
	}
	s.Keep = math.Exp(-travel / (c.Persistence * o.length))

	share := dt / (dt + paceTime)
	if s.Still = s.Still && centre.Weight > 0; s.Still {
		o.pace = pace{o.pace.velocity.Scale(1 - share), o.pace.turnRate * (1 - share)}
	} else if centre.Weight > 0 {
		o.pace.velocity = o.pace.velocity.Add(centre.Step(s.Turn).Scale(1 / dt).Sub(o.pace.velocity).Scale(share))
		o.pace.turnRate += (s.Turn.Log().Z/dt - o.pace.turnRate) * share
	}
}

// sag is how much faster pitch drifts than heading. A front leg shortens as it
// takes the weight and a hind leg lengthens, which looks like tipping (section 4.2).
const sag = 5

func (o *Odometer) tiltNoise(dt float64) float64 {
	density := o.cfg.Tilt
	if c, ok := o.style.(*crawler); ok {
		density *= c.gait().tiltDoubt
	}
	return density / math.Sqrt(dt)
}
