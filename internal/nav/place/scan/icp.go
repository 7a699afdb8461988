package scan

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/cairn-nav/cairn/nav/geom"
)

// alignment is symmetric point-to-plane ICP: each signature's surfels are drawn to the other's planes, so it
// does not matter which of the two is the sparser.
type alignment struct {
	query, reference *Signature
	pose             geom.Pose // of the query's level frame, in the reference's
	lever            float64   // the length that makes a turn comparable with a shift
	constraints      []constraint
	axes             [6]axis // of the last step
}

// constraint is one surfel's distance from a plane. Its Jacobian is for a shift along the reference's axes, and
// for a turn about them through the query's origin, times the lever.
type constraint struct {
	jacobian         [6]float64
	arm              geom.Vec3 // from the query's origin to the surfel, in levers
	residual, weight float64
	inlier           float64 // the robust kernel's part of the weight, from 0 to 1
}

// axis is an eigenvector of the normal equations.
type axis struct {
	direction [6]float64
	// information is from the surfaces that face along the axis. Noise tilts the normals of all the others, and
	// would make even a bare corridor seem to fix the position along it.
	information float64
	support     float64 // how many such surfaces there are
}

// minSupport is the least support of an axis that is not degenerate.
const minSupport = 6

func (a *axis) degenerate() bool { return a.support < minSupport }

func newAlignment(query, reference *Signature, pose geom.Pose) *alignment {
	return &alignment{query: query, reference: reference, pose: pose, lever: float64(query.extent) / 2}
}

func (a *alignment) resolution() float32 {
	return float32(max(a.query.resolution, a.reference.resolution))
}

// approach brings the pose from within a distance of the truth to within a fraction of a voxel.
func (a *alignment) approach(distance float32) {
	const probes, steps = 200, 2
	for scale := distance; ; scale /= 2 {
		for range steps {
			a.step(probes, scale)
		}
		if scale < a.resolution()/2 {
			return
		}
	}
}

// refine makes a pose that is nearly right as accurate as it can be.
func (a *alignment) refine() {
	const probes, maxSteps = 900, 6
	for n := range maxSteps {
		if moved := a.step(probes, a.resolution()/8); n > 0 && moved < float64(a.resolution())/100 {
			return
		}
	}
}

// step is one iteration of Gauss-Newton, with a robust kernel of the given scale. It returns how far it moved.
func (a *alignment) step(probes int, scale float32) float64 {
	a.constraints = a.constraints[:0]
	a.associate(a.query, a.reference, probes, scale, false)
	a.associate(a.reference, a.query, probes, scale, true)
	var hessian [36]float64
	var gradient, update [6]float64
	for n := range a.constraints {
		c := &a.constraints[n]
		for i := range 6 {
			weighted := c.weight * c.jacobian[i]
			gradient[i] += weighted * c.residual
			for j := i; j < 6; j++ {
				hessian[6*i+j] += weighted * c.jacobian[j]
			}
		}
	}
	var eigen mat.EigenSym
	if a.axes = [6]axis{}; !eigen.Factorize(mat.NewSymDense(6, hessian[:]), true) {
		return 0
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, value := range eigen.Values(nil) {
		x := &a.axes[k]
		mat.Col(x.direction[:], k, &vectors)
		if x.gather(a.constraints); !x.degenerate() {
			length := -dot(&x.direction, &gradient) / value
			for i := range update {
				update[i] += length * x.direction[i]
			}
		}
	}
	shift, turn := split(update)
	a.pose = geom.Pose{R: geom.Exp(turn.Scale(1 / a.lever)).Mul(a.pose.R).Unit(), T: a.pose.T.Add(shift)}
	return math.Sqrt(dot(&update, &update))
}

func (a *axis) gather(constraints []constraint) {
	const minCosine = 0.35
	shift, turn := split(a.direction)
	for n := range constraints {
		c := &constraints[n]
		motion, across := shift.Add(turn.Cross(c.arm)), dot(&c.jacobian, &a.direction)
		// The constant keeps a surfel that hardly moves from counting.
		if squaredCosine := across * across / (motion.Dot(motion) + 0.01); squaredCosine > minCosine*minCosine {
			a.information += c.weight * across * across
			a.support += c.inlier * squaredCosine
		}
	}
}

func split(v [6]float64) (shift, turn geom.Vec3) {
	return geom.Vec3{X: v[0], Y: v[1], Z: v[2]}, geom.Vec3{X: v[3], Y: v[4], Z: v[5]}
}

func join(shift, turn geom.Vec3) [6]float64 {
	return [6]float64{shift.X, shift.Y, shift.Z, turn.X, turn.Y, turn.Z}
}

func dot(a, b *[6]float64) float64 {
	return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3] + a[4]*b[4] + a[5]*b[5]
}

// associate pairs a sample of the source's surfels with the target's nearest. It is reversed if the source is
// the reference.
func (a *alignment) associate(source, target *Signature, probes int, scale float32, reversed bool) {
	const minCosine = 0.7
	toReference := transformOf(a.pose)
	toTarget := toReference
	if reversed {
		toTarget = transformOf(a.pose.Inverse())
	}
	probes = min(probes, len(source.surfels))
	for n := range probes {
		from := &source.surfels[n*len(source.surfels)/probes]
		p := toTarget.apply(from.at)
		fromSide, side := source.resolution.at(from.at), target.resolution.at(p)
		onto := target.surfels.nearest(p, 2*(side+scale))
		if onto == nil || !onto.oriented() {
			continue
		}
		normal, offset := onto.normal(), p.sub(onto.at)
		if from.oriented() {
			own := toTarget.rotate(from.normal())
			if own.dot(normal) < minCosine {
				continue
			}
			// The mean normal cancels the curvature, as in Rusinkiewicz's symmetric objective.
			normal = normal.add(own)
			normal = normal.scale(1 / normal.norm())
		}
		residual := normal.dot(offset)
		rough, fromRough := side*float32(onto.roughness)/256, fromSide*float32(from.roughness)/256
		variance := scale*scale + rough*rough + fromRough*fromRough + (side*side+fromSide*fromSide)/400
		arm := p.sub(toReference.shift)
		if reversed {
			normal, arm = toReference.rotate(normal).scale(-1), toReference.rotate(p)
		}
		kernel := 1 / (1 + float64(residual*residual/variance)/4) // Geman-McClure
		levers := arm.vec().Scale(1 / a.lever)
		a.constraints = append(a.constraints, constraint{
			jacobian: join(normal.vec(), levers.Cross(normal.vec())), arm: levers,
			residual: float64(residual), weight: kernel * kernel / float64(variance), inlier: kernel * kernel,
		})
	}
}

// freedom counts the degenerate axes: one in a corridor.
func (a *alignment) freedom() (count int) {
	for i := range a.axes {
		if a.axes[i].degenerate() {
			count++
		}
	}
	return count
}

// covariance returns that of the pose between the two bodies, in the convention of place.Match.
func (a *alignment) covariance() (c geom.Mat6) {
	// Neighbouring surfels share their errors, which come from the poses of the sweeps and from the LIDAR's
	// calibration. However many there are, they are worth only this many independent measurements.
	const independent = 20
	// Along a degenerate axis nothing is known, to this many metres.
	const unknown = 100
	var squares, inliers float64
	for _, k := range a.constraints {
		squares, inliers = squares+k.weight*k.residual*k.residual, inliers+k.inlier
	}
	inflation := max(squares, 0.05*inliers) / independent
	for _, x := range a.axes {
		variance := float64(unknown * unknown)
		if !x.degenerate() {
			variance = inflation / x.information
		}
		shift, turn := split(x.direction)
		d := join(a.reference.levelFromBody.Inverse().Apply(shift), a.pose.R.Mul(a.query.levelFromBody).Inverse().Apply(turn).Scale(1/a.lever))
		for i := range d {
			for j := range d {
				c[i][j] += variance * (d[i] * d[j])
			}
		}
	}
	return c
}
