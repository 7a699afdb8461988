package posegraph

import "github.com/cairn-nav/cairn/nav/geom"

// axes is a set of a node's degrees of freedom. Bit i stands for element i of its step.
type axes uint8

const (
	noAxes             axes = 0
	rotationAxes       axes = 0b111000
	positionAndHeading axes = 0b100111
	allAxes            axes = 0b111111
)

func (a axes) has(i int) bool { return a>>i&1 != 0 }

// fixGauge holds the fixed nodes, and anchors each component that has none.
func (p *problem) fixGauge(fixed []bool) {
	n := len(p.poses)
	components := newPartition(n)
	for k := range p.edges {
		components.join(p.edges[k].from, p.edges[k].to)
	}
	p.held, p.anchor = make([]axes, n), make([]int, n)
	for node := range n {
		p.anchor[node] = components.lowest(node)
		p.held[p.anchor[node]] = allAxes
	}
	for _, g := range p.gravities {
		p.held[p.anchor[g.Node]] = positionAndHeading
	}
	for node, isFixed := range fixed {
		if isFixed {
			if anchor := p.anchor[node]; !fixed[anchor] {
				p.held[anchor] = noAxes
			}
			p.held[node] = allAxes
		}
	}
}

// turnComponents turns each component that gravity may level about its anchor, by the rotation at the anchor's index.
func (p *problem) turnComponents(turns []geom.Quat) {
	for node, anchor := range p.anchor {
		if p.held[anchor] == positionAndHeading {
			pose, centre := &p.poses[node], p.poses[anchor].T
			*pose = geom.Pose{R: turns[anchor].Mul(pose.R), T: centre.Add(turns[anchor].Apply(pose.T.Sub(centre)))}
		}
	}
}

// restoreHeadings gives each levelled anchor its first heading again, since turns about level axes add up to a
// small turn about the vertical. This does not change the cost.
func (p *problem) restoreHeadings(guess []geom.Pose) {
	const steepest = 1e-3 // an x axis that is nearer than this to the vertical has no heading
	turns := make([]geom.Quat, len(p.poses))
	for node, held := range p.held {
		if held != positionAndHeading {
			continue
		}
		was, is := guess[node].R.Apply(geom.Vec3{X: 1}).XY(), p.poses[node].R.Apply(geom.Vec3{X: 1}).XY()
		turns[node] = geom.NoRotation()
		if min(was.Norm(), is.Norm()) > steepest {
			turns[node] = geom.Exp(geom.Vec3{Z: geom.WrapAngle(was.Angle() - is.Angle())})
		}
	}
	p.turnComponents(turns)
}

// tiedByActiveEdges groups the nodes that active edges join. Held nodes are in one group, as the world joins them.
func (p *problem) tiedByActiveEdges() partition {
	groups, first := newPartition(len(p.poses)), -1
	for node, held := range p.held {
		if held != noAxes {
			if first < 0 {
				first = node
			}
			groups.join(first, node)
		}
	}
	for k := range p.edges {
		if p.active[k] {
			groups.join(p.edges[k].from, p.edges[k].to)
		}
	}
	return groups
}

// partition is a union-find forest, in which the root of a set is its lowest member.
type partition []int

func newPartition(size int) partition {
	parents := make(partition, size)
	for i := range parents {
		parents[i] = i
	}
	return parents
}

func (p partition) lowest(i int) int {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

// join unites the sets of i and j, and reports whether they were apart.
func (p partition) join(i, j int) bool {
	i, j = p.lowest(i), p.lowest(j)
	p[max(i, j)] = min(i, j)
	return i != j
}
