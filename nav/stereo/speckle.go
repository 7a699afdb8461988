package stereo

// surfaceStep is the most by which neighbours on one surface differ.
const surfaceStep = onePixel

// A run is a stretch of one surface along a row. Runs that touch are joined in
// a disjoint-set forest, whose roots know the area of the whole surface.
type run struct {
	start, end   int32 // in the plane's values
	parent, area int32
}

// speckleFilter removes small surfaces, which are mostly false matches.
type speckleFilter struct {
	runs  []run
	above []int32 // the run of each pixel in the row before
}

func newSpeckleFilter(width, height int) speckleFilter {
	return speckleFilter{runs: make([]run, 0, width*height), above: make([]int32, width)}
}

// apply needs the plane's margin to be unmatched.
func (f *speckleFilter) apply(p *plane[int16], smallest int) {
	f.runs = f.runs[:0]
	for y := range p.height {
		f.addRow(p.row(y), p.row(y-1), p.index(0, y))
	}
	for i, r := range f.runs {
		if int(f.runs[f.root(int32(i))].area) < smallest {
			fill(p.values[r.start:r.end], unmatched)
		}
	}
}

func continues(a, b int16) bool { return uint32(int32(a)-int32(b)+surfaceStep) <= 2*surfaceStep }

func (f *speckleFilter) addRow(row, rowAbove []int16, offset int) {
	rowAbove, above := rowAbove[:len(row)], f.above[:len(row)]
	for x := 0; x < len(row); {
		if row[x] == unmatched {
			x++
			continue
		}
		start, id, joined := x, int32(len(f.runs)), int32(-1)
		f.runs = append(f.runs, run{parent: id})
		for last := row[x]; x < len(row) && continues(row[x], last); x++ {
			last = row[x]
			if above[x] != joined && continues(last, rowAbove[x]) {
				joined = above[x]
				f.join(joined, id)
			}
			above[x] = id
		}
		f.runs[id].start, f.runs[id].end = int32(offset+start), int32(offset+x)
		f.runs[f.root(id)].area += int32(x - start)
	}
}

func (f *speckleFilter) root(i int32) int32 {
	for f.runs[i].parent != i {
		f.runs[i].parent = f.runs[f.runs[i].parent].parent
		i = f.runs[i].parent
	}
	return i
}

func (f *speckleFilter) join(a, b int32) {
	if a, b = f.root(a), f.root(b); a != b {
		a, b = min(a, b), max(a, b)
		f.runs[b].parent = a
		f.runs[a].area += f.runs[b].area
	}
}
