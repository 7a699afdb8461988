package scan

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	headings = 120
	// The cells are small enough for the query's extent to span extentCells of them. One step of heading then
	// moves its farthest walls by about two cells.
	extentCells = 36
	// The search window is this many cells wide. It must be a multiple of 8.
	window = 48
	// fieldSide has room for the query's walls at every shift.
	fieldSide = 2*(extentCells+2) + window
	// A wall matches only walls that face about the same way. The field has a layer for each direction, and a
	// last one for walls whose direction is unknown.
	directions = 8
	// A cell scores from 0 to 7, so that eight sums of 32 scores can be added in one 64-bit word.
	neutralScore, topScore, batch = 2, 7, 32
)

// searchArea is the planar poses within a distance and an angle of a guess.
type searchArea struct {
	centre          geom.Pose // between the level frames
	distance, angle float64
}

// planCell is a cell that has a wall in it, seen from above.
type planCell struct {
	at     point   // in cells
	facing float32 // the bearing of the wall's normal, or NaN
}

// plan projects a signature's walls onto a grid, in another frame and within a radius in cells.
func plan(s *Signature, move *transform, cell, radius float32) (cells []planCell) {
	type sums struct {
		at, normal point
		count      float32
	}
	side := 2*int(radius) + 3
	grid := make([]int16, side*side)
	var found []sums
	for i := range s.surfels {
		f := &s.surfels[i]
		if p := move.apply(f.at).scale(1 / cell); f.wall && p.planar() < radius {
			n := &grid[(floor(p.y)+side/2)*side+floor(p.x)+side/2]
			if *n == 0 {
				found = append(found, sums{})
				*n = int16(len(found))
			}
			c := &found[*n-1]
			c.at, c.normal, c.count = c.at.add(p), c.normal.add(move.rotate(f.normal())), c.count+1
		}
	}
	for _, c := range found {
		facing := float32(math.NaN())
		if c.normal.planar() > 0.7*c.count {
			facing = bearing(c.normal.y, c.normal.x)
		}
		cells = append(cells, planCell{c.at.scale(1 / c.count), facing})
	}
	return cells
}

func layerOf(facing float32) int {
	if math.IsNaN(float64(facing)) {
		return directions
	}
	return floor(facing*directions/(2*math.Pi)+0.5) & (directions - 1)
}

// likelihoodField scores a cell by how near it is to a wall.
type likelihoodField [directions + 1][fieldSide * fieldSide]uint8

// newLikelihoodField draws the walls. The cells around a wall score less than open ground does, and a wall among
// many scores less than a lone one, since dense vegetation would otherwise match anything.
func newLikelihoodField(walls []planCell) *likelihoodField {
	const around, crowd = 3, 9
	field := new(likelihoodField)
	for layer := range field {
		var near, count [fieldSide * fieldSide]uint8
		for _, w := range walls {
			x, y, own := floor(w.at.x)+fieldSide/2, floor(w.at.y)+fieldSide/2, layerOf(w.facing)
			turned := (own - layer + 1) & (directions - 1)
			if min(x, y) < around || max(x, y) >= fieldSide-around || max(own, layer) < directions && turned > 2 {
				continue
			}
			for j := -around; j <= around; j++ {
				for i := -around; i <= around; i++ {
					at := (y+j)*fieldSide + x + i
					count[at]++
					if squared := i*i + j*j; squared <= 2 {
						near[at] = max(near[at], [...]uint8{6, 4, 2}[squared])
					}
				}
			}
		}
		for at := range field[layer] {
			field[layer][at] = uint8(min(max(neutralScore+int(near[at])-(int(count[at])+crowd/2)/crowd, 0), topScore))
		}
	}
	return field
}

// peak is a planar pose, in steps of heading and in cells, with its correlation.
type peak struct{ heading, x, y, score int }

// correlate returns the poses at which the query's walls best match the reference's, the best first, and the
// size of the cells, which is about their accuracy.
func correlate(query, reference *Signature, area searchArea, count int) (poses []geom.Pose, cell float32) {
	const maxSamples, minShare = 8 * batch, 0.6
	cell = query.extent / extentCells
	walls := subsample(plan(query, transformOf(geom.Pose{R: area.centre.R}), cell, extentCells), maxSamples)
	field := newLikelihoodField(plan(reference, transformOf(geom.Pose{R: geom.NoRotation(), T: area.centre.T.Scale(-1)}), cell, fieldSide*0.7))
	turns := int(math.Ceil(min(area.angle, math.Pi) * headings / (2 * math.Pi)))
	reach := int(min(area.distance/float64(cell)+2, window))
	var peaks []peak
	for heading := -turns; heading <= min(turns, headings/2-1); heading++ {
		peaks = append(peaks, field.peaks(walls, heading, reach)...)
	}
	peaks = suppressNonMaxima(peaks, count)
	for _, p := range peaks {
		if float64(p.score) >= minShare*float64(peaks[0].score) {
			turn := geom.Exp(geom.Vec3{Z: 2 * math.Pi * float64(p.heading) / headings})
			shift := geom.Vec3{X: float64(p.x), Y: float64(p.y)}.Scale(float64(cell))
			poses = append(poses, geom.Pose{R: turn.Mul(area.centre.R), T: area.centre.T.Add(shift)})
		}
	}
	return poses, cell
}

// peaks returns the best shifts of some walls at one heading.
func (f *likelihoodField) peaks(walls []planCell, heading, reach int) (found []peak) {
	const half, words, perHeading = window / 2, window / 8, 3
	angle := 2 * math.Pi * float64(heading) / headings
	turn := transformOf(geom.Pose{R: geom.Exp(geom.Vec3{Z: angle})})
	first, last := max(half-reach, 0), min(half+reach, window-1)
	var sums [window][window]int16
	for some := range slices.Chunk(walls, batch) {
		var packed [window][words]uint64
		for _, w := range some {
			p := turn.rotate(w.at)
			corner := f[layerOf(w.facing+float32(angle))][(floor(p.y)+fieldSide/2-half)*fieldSide+floor(p.x)+fieldSide/2-half:]
			for y := first; y <= last; y++ {
				from, to := (*[window]uint8)(corner[y*fieldSide:]), &packed[y]
				for i := range to {
					to[i] += binary.LittleEndian.Uint64(from[8*i:])
				}
			}
		}
		for y := first; y <= last; y++ {
			for x := first; x <= last; x++ {
				sums[y][x] += int16(uint8(packed[y][x/8] >> (x % 8 * 8)))
			}
		}
	}
	var top int16
	for y := range sums {
		top = max(top, slices.Max(sums[y][:]))
	}
	neutral := neutralScore * len(walls)
	for y := first; y <= last; y++ {
		for x := first; x <= last; x++ {
			if score := int(sums[y][x]) - neutral; score > 0 && 4*score >= 3*(int(top)-neutral) {
				found = append(found, peak{heading, x - half, y - half, score})
			}
		}
	}
	return suppressNonMaxima(found, perHeading)
}

// suppressNonMaxima returns the highest peaks that are not close to a higher one.
func suppressNonMaxima(peaks []peak, count int) (chosen []peak) {
	const apart = 3
	slices.SortStableFunc(peaks, func(a, b peak) int { return cmp.Compare(b.score, a.score) })
	for _, p := range peaks {
		if len(chosen) < count && !slices.ContainsFunc(chosen, func(q peak) bool {
			turn := (p.heading - q.heading + headings) % headings
			return min(turn, headings-turn) <= apart && max(p.x-q.x, q.x-p.x, p.y-q.y, q.y-p.y) <= apart
		}) {
			chosen = append(chosen, p)
		}
	}
	return chosen
}

// settle moves a pose vertically, to where the most level surfaces of the two signatures coincide. It moves it
// by no more than limit.
func settle(query, reference *Signature, pose geom.Pose, cell, limit float32) geom.Pose {
	const samples = 300
	column := func(p point) [2]int { return [2]int{floor(p.x / (2 * cell)), floor(p.y / (2 * cell))} }
	lowest := map[[2]int]float32{}
	for i := range reference.surfels {
		if f := &reference.surfels[i]; !f.wall && f.facing[2] >= 0 {
			if z, seen := lowest[column(f.at)]; !seen || f.at.z < z {
				lowest[column(f.at)] = f.at.z
			}
		}
	}
	move := transformOf(pose)
	var gaps []float32
	for _, f := range subsample(query.surfels, 2*samples) {
		p := move.apply(f.at)
		if z, seen := lowest[column(p)]; seen && !f.wall && f.facing[2] >= 0 && abs(z-p.z) <= limit {
			gaps = append(gaps, z-p.z)
		}
	}
	slices.Sort(gaps)
	var mode float32
	for from, to, most := 0, 0, 0; to < len(gaps); to++ {
		for gaps[to]-gaps[from] > cell {
			from++
		}
		if to-from > most {
			most, mode = to-from, gaps[(from+to)/2]
		}
	}
	pose.T.Z += float64(mode)
	return pose
}
