package scan

// leafSize is the most surfels in a range that is not split.
const leafSize = 8

// tree is an implicit k-d tree: the middle surfel of a range splits the rest along its own axis. The order of
// the surfels is the whole structure, so the tree costs no memory and is stored with them.
type tree []surfel

// arrange puts the surfels in the tree's order.
func (t tree) arrange() {
	if len(t) <= leafSize {
		return
	}
	// A few surfels show well enough which side is the longest.
	var spread point
	for i, step := 1, len(t)/leafSize; i < len(t); i += step {
		d := t[i].at.sub(t[len(t)-1-i/2].at)
		spread = spread.add(point{abs(d.x), abs(d.y), abs(d.z)})
	}
	var axis uint8
	for other := uint8(1); other < 3; other++ {
		if spread.along(other) > spread.along(axis) {
			axis = other
		}
	}
	middle := len(t) / 2
	t.partition(middle, axis)
	t[middle].axis = axis
	t[:middle].arrange()
	t[middle+1:].arrange()
}

// partition is Hoare's quickselect: it leaves nothing greater before the kth surfel, and nothing less after it.
func (t tree) partition(k int, axis uint8) {
	for low, high := 0, len(t)-1; low < high; {
		pivot, i, j := t[k].at.along(axis), low, high
		for i <= j {
			for t[i].at.along(axis) < pivot {
				i++
			}
			for t[j].at.along(axis) > pivot {
				j--
			}
			if i <= j {
				t[i], t[j] = t[j], t[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
}

// nearest returns the surfel nearest to p, or nil if none is within reach.
func (t tree) nearest(p point, reach float32) *surfel {
	s := nearestSearch{at: p, squared: reach * reach}
	s.visit(t)
	return s.found
}

type nearestSearch struct {
	at      point
	squared float32
	found   *surfel
}

func (s *nearestSearch) visit(t tree) {
	for len(t) > leafSize {
		middle := len(t) / 2
		split, near, far := &t[middle], t[:middle], t[middle+1:]
		d := s.at.sub(split.at)
		beyond := d.along(split.axis)
		if beyond > 0 {
			near, far = far, near
		}
		if s.visit(near); beyond*beyond >= s.squared {
			return
		}
		if squared := d.dot(d); squared < s.squared {
			s.found, s.squared = split, squared
		}
		t = far
	}
	for i := range t {
		if d := s.at.sub(t[i].at); d.dot(d) < s.squared {
			s.found, s.squared = &t[i], d.dot(d)
		}
	}
}

const neighbourCount = 10

// neighbours is a k-nearest-neighbour search.
type neighbours struct {
	at      point
	bound   float32 // the squared distance that a point must beat
	count   int
	points  [neighbourCount]point // the nearest first
	squared [neighbourCount]float32
}

func (s *neighbours) visit(t tree) {
	for len(t) > leafSize {
		middle := len(t) / 2
		split, near, far := &t[middle], t[:middle], t[middle+1:]
		d := s.at.sub(split.at)
		beyond := d.along(split.axis)
		if beyond > 0 {
			near, far = far, near
		}
		if s.visit(near); beyond*beyond >= s.bound {
			return
		}
		if d.dot(d) < s.bound {
			s.insert(split.at, d.dot(d))
		}
		t = far
	}
	for i := range t {
		if d := s.at.sub(t[i].at); d.dot(d) < s.bound {
			s.insert(t[i].at, d.dot(d))
		}
	}
}

func (s *neighbours) insert(p point, squared float32) {
	k := min(s.count, neighbourCount-1)
	for s.count = k + 1; k > 0 && s.squared[k-1] > squared; k-- {
		s.points[k], s.squared[k] = s.points[k-1], s.squared[k-1]
	}
	s.points[k], s.squared[k] = p, squared
	if s.count == neighbourCount {
		s.bound = s.squared[neighbourCount-1]
	}
}
