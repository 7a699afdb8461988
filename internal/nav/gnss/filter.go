package gnss

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// The elements of the state.
const (
	east = iota // the antenna's position
	north
	up
	heading     // of the world frame's x axis, anticlockwise from east
	scale       // the true distance over the odometry's, less one
	headingRate // how fast the world frame turns while the robot moves, as a gyro's bias makes it
	turnScale   // the true turn over the odometry's, less one
	delay       // how much later a fix is stamped than it was taken
	wanderEast  // the receiver's error, in standard deviations
	wanderNorth
	wanderUp
	errorEast // that error after the receiver's own filter, as the fixes show it
	errorNorth
	errorUp
	stateSize
)

type (
	vector [stateSize]float64
	matrix [stateSize]vector
)

func (v *vector) dot(w *vector) (sum float64) {
	for i := range v {
		sum += v[i] * w[i]
	}
	return sum
}

func (v *vector) addScaled(k float64, w *vector) {
	for i := range v {
		v[i] += k * w[i]
	}
}

func (m *matrix) apply(v *vector) (out vector) {
	for i, k := range v {
		if k != 0 {
			out.addScaled(k, &m[i]) // the matrix is symmetric
		}
	}
	return out
}

// filter is an extended Kalman filter over the chain.
type filter struct {
	x vector
	p matrix
}

// newFilter returns a filter that knows only that the antenna is somewhere near a fix.
func newFilter(near geom.Vec3, m *model) (f filter) {
	f.x[east], f.x[north], f.x[heading] = near.X, near.Y, m.heading
	for i, deviation := range (vector{
		east: 1e3, north: 1e3, up: 1e3, heading: 45 * geom.Degree, scale: 0.03,
		headingRate: rateDeviation * m.factor(headingDrift), turnScale: 0.005 * m.factor(headingDrift), delay: 0.05,
	}) {
		f.p[i][i] = deviation * deviation
	}
	f.renewError(1)
	return f
}

// renewError adds to the receiver's error a new one, of some variance.
func (f *filter) renewError(variance float64) {
	for axis := range 3 {
		for _, i := range []int{wanderEast + axis, errorEast + axis} {
			f.p[i][wanderEast+axis] += variance
			f.p[i][errorEast+axis] += variance
		}
	}
}

// transition is the Jacobian of a prediction, as row operations in the order that they apply. Each adds a multiple
// of one element to another, or to itself.
type transition [16]rowOperation

type rowOperation struct {
	to, from int
	by       float64
}

func (m *matrix) transform(operations []rowOperation) {
	for _, op := range operations {
		m[op.to].addScaled(op.by, &m[op.from])
		for i := range m {
			m[i][op.to] += op.by * m[i][op.from]
		}
	}
}

// The odometry's drift, before the model's factors. These are for fair odometry by camera or LIDAR.
const (
	rateDeviation, rateMemory = 0.01 * geom.Degree, 300.0 // radians a second, and seconds

	positionPerMetre, positionPerRadian, positionPerSecond = 0.007, 0.007, 0.001 // each per root unit
	headingPerMetre, headingPerRadian, headingPerSecond    = 0.04 * geom.Degree, 0.1 * geom.Degree, 0.01 * geom.Degree
	scalePerMetre                                          = 0.0005
	// Without odometry, the position is hardly known from one second to the next.
	unmeasuredPerSecond = 0.5
)

// predict takes the filter to an epoch, before its fix.
func (f *filter) predict(e *epoch, m *model, n noise) (t transition) {
	motion, wander := f.move(e, m), f.wander(e, n)
	copy(t[copy(t[:], motion[:]):], wander[:])
	return t
}

// move moves the antenna by the odometry.
func (f *filter) move(e *epoch, m *model) [7]rowOperation {
	const creep = 0.02 // metres a second
	distance, turn, moving := e.move.Norm(), math.Abs(e.turn), 0.0
	if distance+turn > creep*e.seconds {
		moving = e.seconds
	}
	x, rateKept := &f.x, math.Exp(-e.seconds/rateMemory)
	along := turned(e.move.XY(), x[heading])
	move := along.Scale(1 + x[scale])
	x[east], x[north], x[up] = x[east]+move.X, x[north]+move.Y, x[up]+e.move.Z
	x[heading] += moving*x[headingRate] + e.turn*x[turnScale]
	x[headingRate] *= rateKept
	jacobian := [...]rowOperation{
		{east, heading, -move.Y}, {north, heading, move.X}, {east, scale, along.X}, {north, scale, along.Y},
		{heading, headingRate, moving}, {heading, turnScale, e.turn}, {headingRate, headingRate, rateKept - 1},
	}
	f.p.transform(jacobian[:])

	position := square(positionPerMetre)*distance + square(positionPerRadian)*turn + square(positionPerSecond)*e.seconds
	if e.unmeasured {
		position += square(unmeasuredPerSecond) * e.seconds
	}
	position *= square(m.factor(positionDrift))
	turning := square(m.factor(headingDrift))
	f.p[east][east] += position
	f.p[north][north] += position
	f.p[up][up] += 4 * position // an error of tilt adds to the height's
	f.p[heading][heading] += turning * (square(headingPerMetre)*distance + square(headingPerRadian)*turn + square(headingPerSecond)*e.seconds)
	f.p[headingRate][headingRate] += turning * square(rateDeviation) * (1 - square(rateKept))
	f.p[scale][scale] += square(scalePerMetre) * distance
	return jacobian
}

// wander lets the receiver's error change: a Gauss-Markov process, and then a low-pass filter.
func (f *filter) wander(e *epoch, n noise) (jacobian [9]rowOperation) {
	kept, lagging := math.Exp(-e.seconds/n.memory), math.Exp(-e.seconds/n.smoothing)
	if e.regraded {
		kept, lagging = 0, 0
	}
	for axis := range 3 {
		w, shown, ops := wanderEast+axis, errorEast+axis, jacobian[3*axis:3*axis+3]
		ops[0], ops[1], ops[2] = rowOperation{w, w, kept - 1}, rowOperation{shown, shown, lagging - 1}, rowOperation{shown, w, 1 - lagging}
		f.x[w] *= kept
		f.x[shown] = lagging*f.x[shown] + (1-lagging)*f.x[w]
		f.p.transform(ops[:1])
		f.p[w][w] += 1 - square(kept)
		f.p.transform(ops[1:])
	}
	return jacobian
}

// measurement is one axis of a fix, linearised.
type measurement struct {
	h               vector
	value, variance float64
}

// measure returns an epoch's fix, east, north and up.
func (f *filter) measure(e *epoch, n noise) (axes [3]measurement) {
	var velocity geom.Vec2
	if e.seconds > 0 {
		velocity = turned(e.move.XY(), f.x[heading]).Scale(1 / e.seconds)
	}
	for i, a := range [3]struct{ value, wander, speed float64 }{
		{e.fix.X, n.wander.X, velocity.X}, {e.fix.Y, n.wander.Y, velocity.Y}, {e.fix.Z, n.wander.Z, 0},
	} {
		const poseJitter = 0.005 // metres
		z := &axes[i]
		z.h[east+i], z.h[errorEast+i], z.h[delay] = 1, a.wander, -a.speed
		z.value, z.variance = a.value, square(n.whiteShare*a.wander)+square(poseJitter)
	}
	return axes
}

// innovation is what a measurement tells a filter.
type innovation struct {
	residual, variance float64
	covariance         vector // of the state with the measurement
}

func (f *filter) innovation(z *measurement) innovation {
	c := f.p.apply(&z.h)
	return innovation{residual: z.value - z.h.dot(&f.x), variance: z.h.dot(&c) + z.variance, covariance: c}
}

// update takes a measurement. One that lies more than a few deviations off counts as if it lay at that limit.
func (f *filter) update(z *measurement) innovation {
	const limit = 5
	in := f.innovation(z)
	in.variance = max(in.variance, square(in.residual/limit))
	f.x.addScaled(in.residual/in.variance, &in.covariance)
	root := 1 / math.Sqrt(in.variance)
	var scaled vector // so that the covariance stays exactly symmetric
	scaled.addScaled(root, &in.covariance)
	for i := range f.p {
		f.p[i].addScaled(-scaled[i], &scaled)
	}
	return in
}

// surprise is how a fix's horizontal position compares with a filter's prediction.
type surprise struct {
	offset geom.Vec2
	nis    float64 // the normalised innovation squared
	spread float64 // half the log determinant of the offset's covariance
}

func (f *filter) surprise(axes *[3]measurement) surprise {
	e, n := f.innovation(&axes[0]), f.innovation(&axes[1])
	both := axes[1].h.dot(&e.covariance)
	determinant := e.variance*n.variance - both*both
	return surprise{
		offset: geom.Vec2{X: e.residual, Y: n.residual},
		nis:    (square(e.residual)*n.variance - 2*e.residual*n.residual*both + square(n.residual)*e.variance) / determinant,
		spread: math.Log(determinant) / 2,
	}
}

// cost is the fix's negative log likelihood, less a constant.
func (s surprise) cost() float64 { return s.nis/2 + s.spread }

func square(v float64) float64 { return v * v }

func turned(v geom.Vec2, angle float64) geom.Vec2 {
	sin, cos := math.Sincos(angle)
	return geom.Vec2{X: cos*v.X - sin*v.Y, Y: sin*v.X + cos*v.Y}
}
