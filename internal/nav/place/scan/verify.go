package scan

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// verdict is what one signature says of another's surfel.
type verdict int

const (
	unobserved  verdict = iota // it is hidden, or out of view
	agreeing                   // there is a surface there
	conflicting                // it is in plain view, and there is no surface there
)

// judge checks a surfel, which has been moved into the target's frame. side is the resolution of its source.
func judge(f *surfel, p, normal point, side float32, target *Signature) verdict {
	// The tolerances are in voxels. That of two parallel surfaces is tighter, since both are known to be planes.
	const tolerance, parallelTolerance, parallelCosine = 0.3, 0.15, 0.8
	side = max(side, target.resolution.at(p))
	if onto := target.surfels.nearest(p, 2*side); onto != nil {
		across, offset, rough := onto.normal(), p.sub(onto.at), float32(onto.roughness)/256
		if across.dot(normal) > parallelCosine {
			across = across.add(normal)
			if abs(across.dot(offset)) < across.norm()*side*(parallelTolerance+1.5*(rough+float32(f.roughness)/256)) {
				return agreeing
			}
			return conflicting
		}
		if !onto.oriented() {
			across = normal
		}
		if f.wall == onto.wall && abs(across.dot(offset)) < side*(tolerance+rough) {
			return agreeing
		}
	}
	if f.wall {
		side = -side / 2 // a wall just behind the visible surface should have had a match too
	}
	if target.free.seesThrough(p, side) {
		return conflicting
	}
	return unobserved
}

// tally counts surfels by verdict.
type tally [conflicting + 1]float64

// agreement is the share that agree, of the surfels that both signatures should show. A handful of conflicts
// prove nothing, so the count starts with a few that agree.
func (t tally) agreement() float64 {
	const prior = 20
	return (t[agreeing] + prior) / (t[agreeing] + t[conflicting] + prior)
}

// evidence is what two signatures say of each other, under one pose.
type evidence struct {
	walls, ground tally
	// byDirection weighs the walls by how squarely they face along each of four horizontal axes.
	byDirection [4]tally
	// overlap is the share of a signature's walls that agree, for the signature where that is greater.
	overlap float64
}

// compare checks a sample of each signature's surfels against the other signature.
func compare(query, reference *Signature, pose geom.Pose, probes int) (e evidence) {
	e.add(query, reference, pose, probes, false)
	e.add(reference, query, pose.Inverse(), probes, true)
	return e
}

// add judges the source's surfels. It is reversed if the source is the reference.
func (e *evidence) add(source, target *Signature, targetFromSource geom.Pose, probes int, reversed bool) {
	move := transformOf(targetFromSource)
	probes = min(probes, len(source.surfels))
	stride := float64(len(source.surfels)) / float64(probes)
	var walls, shared float64
	for n := range probes {
		f := &source.surfels[n*len(source.surfels)/probes]
		normal, side := move.rotate(f.normal()), source.resolution.at(f.at)
		v := judge(f, move.apply(f.at), normal, side, target)
		// Far surfels are larger. Counting them for more keeps a car alongside from outvoting the buildings.
		weight := stride * float64(side) / float64(source.resolution)
		if !f.wall {
			e.ground[v] += weight
			continue
		}
		e.walls[v] += weight
		if walls += weight; v == agreeing {
			shared += weight
		}
		if reversed {
			normal = f.normal()
		}
		for i, cosine := range [...]float32{normal.x, (normal.x + normal.y) / math.Sqrt2, normal.y, (normal.y - normal.x) / math.Sqrt2} {
			e.byDirection[i][v] += weight * float64(cosine*cosine*cosine*cosine)
		}
	}
	e.overlap = max(e.overlap, shared/max(walls, 1))
}

// worstDirection is the agreement of the walls that face the way in which they agree least. The long walls of a
// corridor agree wherever along it the pose is, and only the few across it can object.
func (e *evidence) worstDirection() float64 {
	worst := 1.0
	for _, t := range e.byDirection {
		worst = min(worst, t.agreement())
	}
	return worst
}

// score leaves out the overlap. A true match from some way off would otherwise lose to a look-alike nearby.
func (e *evidence) score() float64 {
	return math.Sqrt(e.walls.agreement() * e.worstDirection() * e.ground.agreement())
}

// convincing reports whether the two signatures show one place. Things get moved, so some conflict is allowed:
// more, the more they overlap. One corner of two walls fits any other, but then little else is shared. A pose
// that was searched for has had many chances to fit by accident, so it is allowed less.
func (e *evidence) convincing(searched bool) bool {
	const maxConflict, maxGroundConflict, minDirection = 0.25, 0.13, 0.55
	minOverlap, tolerance := 0.3, 1.0
	if searched {
		minOverlap, tolerance = 0.4, 0.7
	}
	// Tall walls fit at any height, so only the ground tells a bridge from the street below it.
	walls, ground := 1-e.walls.agreement(), 1-e.ground.agreement()
	return e.overlap >= minOverlap && e.walls[agreeing] >= minWallSurfels && e.worstDirection() >= minDirection &&
		walls <= tolerance*e.overlap*e.overlap*e.overlap && ground <= maxGroundConflict && walls+ground <= maxConflict
}
