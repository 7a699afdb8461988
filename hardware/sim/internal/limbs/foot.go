package limbs

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/walker"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Besides sliding with the rest, each foot skids its own way, by a share of the
// body's travel. These are for gravel; a hard floor has a fifth of the skid, and
// none of the rest.
const (
	skid        = 0.025 // the deviation of that share
	looseStones = 0.03  // the chance that a foot lands on one
	looseSkid   = 0.2   // the deviation then
	sinkage     = 0.5   // how far a foot beds in for good, against how far it gives
)

type phase int

const (
	standing phase = iota
	leaving
	swinging
)

type foot struct {
	phase phase
	at    geom.Vec3 // the middle of its ball, in the world
	grip  float64   // from 0 in the air to 1 when it takes its full part
	// force is the ground's, in the world. knock is the part that an impact will add.
	force, knock geom.Vec3
	skid         geom.Vec2
	sunk         float64

	// In a swing:
	from              geom.Vec3 // in the body frame
	progress, raised  float64
	stretched, lifted bool

	angles  [3]float64
	posture body.Posture
	turned  geom.Quat // worldFromFoot
	sensors [3]jointSensor
}

// touching returns the height of a ball that just touches the ground.
func (l *Limbs) touching(at geom.Vec3) float64 {
	height, lowest := l.ground.Elevation(at.XY()), l.pose.T.Z-2*l.reach
	if math.IsNaN(height) {
		height = lowest
	}
	return max(height, lowest) + l.legs.FootRadius
}

// resting returns its height under its load.
func (l *Limbs) resting(f *foot) float64 {
	give := l.give * f.force.Z / l.weight()
	f.sunk = max(f.sunk, sinkage*give*l.ground.Looseness(f.at.XY()))
	return l.touching(f.at) - give - f.sunk
}

func (l *Limbs) move(i int, work walker.Work) {
	f := &l.feet[i]
	if f.phase == swinging {
		l.swing(i, work)
		return
	}
	arm := f.at.Sub(l.pose.T)
	travel := math.Abs(work.Forward) + math.Abs(work.Turn)*arm.XY().Norm()
	slide := work.Slide.Add(geom.Vec2{X: -arm.Y, Y: arm.X}.Scale(work.Twist)).Add(f.skid.Scale(travel))
	f.at = f.at.Add(geom.Vec3{X: slide.X, Y: slide.Y}.Scale(l.tick))

	change := l.tick / l.pattern.shift
	if f.phase == standing {
		f.grip = min(f.grip+change, 1)
	} else if f.grip -= change; f.grip < 1e-9 {
		f.phase, f.grip, f.from = swinging, 0, l.pose.Inverse().Apply(f.at)
		f.progress, f.raised, f.stretched, f.lifted = 0, 0, false, false
	}
}

// swing carries a foot through an arch, to where level ground would be. Past its
// end the stretch reflex takes it on down.
func (l *Limbs) swing(i int, work walker.Work) {
	const falling = 0.65 // the progress from which a touch is a landing, and not a stumble
	f, p, neutral := &l.feet[i], l.pattern, l.neutral[i]
	to := neutral.Add(geom.Vec2{X: work.Forward - work.Turn*neutral.Y, Y: work.Turn * neutral.X}.Scale(p.stance() / 2))
	place := func(progress float64) geom.Vec3 {
		at := f.from.Add(geom.Vec3{X: to.X, Y: to.Y, Z: l.legs.FootRadius}.Sub(f.from).Scale(ground.Smoothstep(0.05, 0.8, progress)))
		at.Z += (p.lift+f.raised)*math.Sin(math.Pi*min(progress, 1)) - 2*p.lift*max(progress-1, 0)
		return l.pose.Apply(at)
	}
	progress := f.progress + l.tick/p.swing
	at := place(progress)
	switch floor := l.touching(at); {
	case at.Z > floor || progress < 0.2: // it is still drawing out of its print
		if progress > 1.2 && !f.stretched {
			f.stretched, l.stretches = true, l.stretches+1
		}
	case progress >= falling:
		l.land(f, at)
	default:
		f.knock = f.at.Sub(at).Unit().Scale(0.05 * l.weight())
		if at.Z = floor; p.elevator && f.raised < l.reach {
			// The elevator reflex draws it back and up, to try again.
			if !f.lifted {
				f.lifted, l.elevations = true, l.elevations+1
			}
			progress, f.raised = max(f.progress-l.tick/p.swing/2, 0.2), f.raised+p.lift/4
			at = place(progress)
			at.Z = max(at.Z, l.touching(at))
		}
	}
	f.progress, f.at = progress, at
}

func (l *Limbs) land(f *foot, at geom.Vec3) {
	looseness := l.ground.Looseness(at.XY())
	deviation := skid * (1 + 4*looseness) / 5
	if l.chance.Float64() < looseStones*looseness {
		deviation = looseSkid
	}
	f.phase, f.sunk, f.skid = standing, 0, l.chance.Normal3(deviation).XY()
	// The blow stops the leg's own mass, and more of the body's the faster it comes.
	speed := max(f.at.Z-at.Z, 0) / l.tick
	f.knock = l.chance.Normal3(0.2).Add(geom.Vec3{Z: 1}).Scale(0.1 * l.mass * speed / l.tick)
	f.turned = geom.Quat{}
}

// settle rests a foot on the ground, and rolls it as its shank turns.
func (l *Limbs) settle(i int) {
	f := &l.feet[i]
	before, start := f.turned, f.at
	if f.phase == swinging {
		l.bend(i)
		return
	}
	f.at.Z = l.resting(f)
	l.bend(i)
	for pass := 0; pass < 3 && before != (geom.Quat{}); pass++ {
		f.at = start.Add(f.turned.Mul(before.Inverse()).Log().Cross(geom.Vec3{Z: l.legs.FootRadius}))
		f.at.Z = l.resting(f)
		l.bend(i)
	}
}

func (l *Limbs) bend(i int) {
	f := &l.feet[i]
	f.angles = l.angles(i, l.pose.Inverse().Apply(f.at))
	f.posture.Set(&l.legs.Each[i], f.angles[:])
	f.turned = l.pose.R.Mul(f.posture.BodyFromFoot.R)
}
