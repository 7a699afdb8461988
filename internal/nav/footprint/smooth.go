package footprint

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Smooth turns a grid path, whose points are a cell apart, into a smooth curve with the same ends and about the same
// spacing. The curve keeps to ground that is open under dMax, and is hardly more dangerous than the path. It leaves
// assessed ground only where the path does.
//
// The method is the elastic band of Quinlan and Khatib. Tension straightens the band, and obstacles push on the robot's
// outline, which faces along it. So the band passes through the middle of a door, and square to it.
func (c *Checker) Smooth(path []geom.Vec2, dMax float64) []geom.Vec2 {
	// Only the start of a long route is relaxed fully. The rest will have changed before the robot gets there.
	const nearNodes, farPasses = 100, 3
	b := c.newBand(path, dMax)
	if len(b.nodes) < 3 {
		return path
	}
	for pass, stride := range [...]float64{1, 1, 1, 1, 1, 1, 0.5, 0.5, 0.5, 0.5, 0.5, 0.25, 0.25, 0.25, 0.25, 0.1, 0.1, 0.1} {
		for n := 1; n < len(b.nodes)-1 && (n < nearNodes || pass < farPasses); n++ {
			b.relax(n, stride*c.lattice.Cell)
		}
	}
	if curve, ok := b.curve(); ok {
		return curve
	}
	return path
}

// Tangent returns the heading of a route at one of its points.
func Tangent(route []geom.Vec2, n int) float64 {
	const span = 2 // points either side, which evens out a grid path
	return route[min(n+span, len(route)-1)].Sub(route[max(n-span, 0)]).Angle()
}

// band is an elastic band, whose first and last nodes are fixed.
type band struct {
	*Checker
	nodes []node
	dMax  float32
}

type node struct {
	at geom.Vec2
	// What the grid path met near this node, which bounds what the curve may cross.
	worst  float32
	unseen bool
	closed bool // the path is on its way out of closed ground

	crowding float64 // see band.crowding
}

func (c *Checker) newBand(path []geom.Vec2, dMax float64) *band {
	b := &band{Checker: c, dMax: float32(dMax)}
	stride := max(2, int(math.Round(0.7*c.Room()/c.lattice.Cell)))
	spans := (len(path) - 1 + stride/2) / stride
	for n := 0; n <= spans && spans > 0; n++ {
		middle := n * (len(path) - 1) / spans
		next := node{at: path[middle]}
		for _, at := range path[max(0, middle-stride):min(len(path), middle+stride+1)] {
			if danger := b.dangerAt(at); math.IsNaN(float64(danger)) {
				next.unseen = true
			} else {
				next.worst, next.closed = max(next.worst, danger), next.closed || danger > b.dMax
			}
		}
		b.nodes = append(b.nodes, next)
	}
	for n := range b.nodes {
		b.nodes[n].crowding = b.crowding(n)
	}
	return b
}

func (b *band) dangerAt(at geom.Vec2) float32 {
	if b.zones.Closes(b.lattice.Centre(b.lattice.IndexOf(at))) {
		return float32(math.Inf(1))
	}
	return b.cell(at).Danger
}

// isOpen reports whether the curve may cross a place near a node at all.
func (b *band) isOpen(n int, at geom.Vec2) bool {
	return b.nodes[n].closed || !(b.dangerAt(at) > b.dMax)
}

// mayMove reports whether a node may move to a place.
func (b *band) mayMove(n int, to geom.Vec2) bool {
	const tolerance = 0.03 // too small a difference in danger to be worth a bend
	own, danger := b.nodes[n], b.dangerAt(to)
	switch {
	case own.closed, danger > b.dMax:
		return false
	case !b.isOpen(n, to.Add(b.nodes[n-1].at).Scale(0.5)), !b.isOpen(n, to.Add(b.nodes[n+1].at).Scale(0.5)):
		return false
	}
	return own.unseen || danger <= own.worst+tolerance
}

// crowding is the energy of a node's lack of room, in metres of band.
func (b *band) crowding(n int) float64 {
	at, heading := b.nodes[n].at, b.nodes[min(n+1, len(b.nodes)-1)].at.Sub(b.nodes[max(n-1, 0)].at).Angle()
	// With this stiffness, a band that is drawn tight round a corner gives up about a tenth of its room.
	const stiffness = 1.5
	lack := 1 - b.Clearance(at, heading, b.Room())/b.Room()
	energy := stiffness * b.Room() * lack * lack
	// Other hazards have margins of their own, which the curve must not graze between two nodes.
	aside := geom.Heading(heading + math.Pi/2).Scale(b.lattice.Cell)
	for _, cells := range [...]float64{1, -1, 2, -2} {
		if cell := b.cell(at.Add(aside.Scale(cells))); cell.Danger > b.dMax && !cell.Walled {
			energy += b.lattice.Cell / 2
		}
	}
	return energy
}

// bending is the energy of the bend at a node, in metres of band. Without it the band would kink where that gains room.
func (b *band) bending(n int) float64 {
	if n == 0 || n == len(b.nodes)-1 {
		return 0
	}
	in, out := b.nodes[n].at.Sub(b.nodes[n-1].at), b.nodes[n+1].at.Sub(b.nodes[n].at)
	return b.Room() / 2 * (1 - in.Dot(out)/(in.Norm()*out.Norm()))
}

// relax moves a node across the band, if that lowers the band's energy: towards the line between its neighbours or, where it
// is crowded, by a stride either way.
func (b *band) relax(n int, stride float64) {
	three := b.nodes[n-1 : n+2]
	energy := func() float64 {
		length := three[1].at.Sub(three[0].at).Norm() + three[2].at.Sub(three[1].at).Norm()
		return length + b.bending(n-1) + b.bending(n) + b.bending(n+1) + three[0].crowding + three[1].crowding + three[2].crowding
	}
	at, across := three[1].at, geom.Heading(three[2].at.Sub(three[0].at).Angle()+math.Pi/2)
	moves := []float64{three[0].at.Add(three[2].at).Scale(0.5).Sub(at).Dot(across) / 2, stride, -stride}
	if three[0].crowding+three[1].crowding+three[2].crowding == 0 {
		moves = moves[:1]
	}
	best, least := [3]node(three), energy()
	for _, move := range moves {
		if three[1].at = at.Add(across.Scale(move)); math.Abs(move) < b.lattice.Cell/50 || !b.mayMove(n, three[1].at) {
			continue
		}
		for k := range three {
			three[k].crowding = b.crowding(n - 1 + k)
		}
		if e := energy(); e < least {
			best, least = [3]node(three), e
		}
	}
	copy(three, best[:])
}

// curve samples the quadratic B-spline of the nodes. It fails if that cuts closed ground by more than a cell.
func (b *band) curve() (points []geom.Vec2, ok bool) {
	last := len(b.nodes) - 1
	for n := 1; n < last; n++ {
		from, control, to := b.nodes[n-1].at, b.nodes[n].at, b.nodes[n+1].at
		if n > 1 {
			from = from.Add(control).Scale(0.5)
		}
		if n < last-1 {
			to = to.Add(control).Scale(0.5)
		}
		count := math.Ceil((control.Sub(from).Norm() + to.Sub(control).Norm()) / b.lattice.Cell)
		for k := range int(count) {
			t := float64(k) / count
			at, found := b.nearestOpen(n, from.Scale((1-t)*(1-t)).Add(control.Scale(2*t*(1-t))).Add(to.Scale(t*t)))
			if !found {
				return nil, false
			}
			points = append(points, at)
		}
	}
	return append(points, b.nodes[last].at), true
}

// nearestOpen returns a place if it is open, and otherwise the nearest open cell beside it.
func (b *band) nearestOpen(n int, at geom.Vec2) (nearest geom.Vec2, found bool) {
	if b.isOpen(n, at) {
		return at, true
	}
	for i := range geom.BoxAt(b.lattice.IndexOf(at)).Grow(1).Cells() {
		if centre := b.lattice.Centre(i); b.isOpen(n, centre) && (!found || centre.Sub(at).Norm() < nearest.Sub(at).Norm()) {
			nearest, found = centre, true
		}
	}
	return nearest, found
}
