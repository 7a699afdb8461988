package follow

import (
	"image"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// A look is sampled on an upright grid that faces the camera. It is laid out in
// metres, so it is the same at any range and however the camera rolls.
const (
	cell          = 0.05
	columns, rows = 16, 31
	headroom      = 5 // the rows above the target's top
)

// content is what a cell of a look shows.
type content uint8

const (
	unseen content = iota // it is out of the picture
	hidden                // something nearer
	empty                 // something further, or nothing with a depth
	filled
)

// look is the outline and the texture of a figure, top row first.
type look struct {
	content [rows * columns]content
	shade   [rows * columns]float32 // the logarithm of the grey level
	inner   [rows * columns]bool    // filled, as both its neighbours are
	// band is the median shade of each row, or NaN. Hair, coat and trousers make
	// the same bands from every side.
	band [rows]float32
}

// lookAt samples a figure from above its top down to a depth below that.
func (f *Frame) lookAt(top geom.Vec3, tall float64) *look {
	l, b := new(look), f.bearing(top.XY())
	cameraFromWorld, bounds := f.WorldFromCamera.Inverse(), f.bounds()
	right, down := cameraFromWorld.R.Apply(above(b.right, 0)), cameraFromWorld.R.Apply(geom.Vec3{Z: -1})
	origin, spread := cameraFromWorld.Apply(top), b.depth/b.distance
	const dark = 8 // grey levels, below which there is only noise
	for i := range min(rows, headroom+int(tall/cell)) * columns {
		var votes [filled + 1]int
		var grey float64
		for corner := range 4 {
			x := float64(i%columns-columns/2) + 0.25 + 0.5*float64(corner&1)
			y := float64(i/columns-headroom) + 0.25 + 0.5*float64(corner>>1)
			p := origin.Add(right.Scale(x * cell)).Add(down.Scale(y * cell))
			u, v, expected := f.Camera.Project(p)
			at := image.Pt(int(math.Round(u)), int(math.Round(v)))
			if p.Z <= 0 || !at.In(bounds) || u < expected {
				votes[unseen]++
				continue
			}
			grey += float64(f.Image.Pix[at.Y*f.Image.Stride+at.X])
			switch d := float64(f.Disparity.At(at.X, at.Y)); {
			case d*(1-spread) > expected:
				votes[hidden]++
			case d*(1+spread) < expected:
				votes[empty]++
			default:
				votes[filled]++
			}
		}
		for c, n := range votes {
			if n > votes[l.content[i]] {
				l.content[i] = content(c)
			}
		}
		if l.content[i] != unseen {
			l.shade[i] = float32(math.Log(dark + grey/float64(4-votes[unseen])))
		}
	}
	l.trim()
	return l
}

// trim takes away the halo that a matcher gives to whatever stands before a blank
// wall or the sky: all that is reached from the sides with no change of shade.
// The rim of what is left is a blend, and counts for the outline only.
func (l *look) trim() {
	const blank, open = 0.025, 4 // in shade, and in cells
	for row := 0; row < len(l.content); row += columns {
		for _, way := range [2]struct{ from, step int }{{row, 1}, {row + columns - 1, -1}} {
			run := 0
			for i := way.from; run < columns-1 && l.content[i] != unseen && math.Abs(float64(l.shade[i]-l.shade[way.from])) < blank*(1+float64(run)/open); i += way.step {
				run++
			}
			for n := 0; run > 1 && n < run; n++ {
				if i := way.from + n*way.step; l.content[i] == filled {
					l.content[i] = empty
				}
			}
		}
		for i := row + 1; i < row+columns-1; i++ {
			l.inner[i] = l.content[i-1] == filled && l.content[i] == filled && l.content[i+1] == filled
		}
		var shades []float32
		for i := row + columns/4; i < row+columns-columns/4; i++ {
			if l.inner[i] {
				shades = append(shades, l.shade[i])
			}
		}
		l.band[row/columns] = float32(math.NaN())
		if slices.Sort(shades); len(shades) > 0 {
			l.band[row/columns] = shades[len(shades)/2]
		}
	}
}

// towers returns the share of the rows above the target's top that are filled too.
// One that is out of the picture counts for half.
func (l *look) towers() (share float64) {
	const above = headroom - 2
	for row, shade := range l.band[:above] {
		if !math.IsNaN(float64(shade)) {
			share += 1.0 / above
		} else if l.content[row*columns+columns/2] == unseen {
			share += 0.5 / above
		}
	}
	return share
}

func (l *look) count(c content) (n int) {
	for _, each := range l.content {
		if each == c {
			n++
		}
	}
	return n
}

// boundless reports whether a figure goes on past both sides, as a wall does.
func (l *look) boundless() bool {
	both := 0
	for row := 0; row < len(l.content); row += columns {
		if l.content[row] == filled && l.content[row+columns-1] == filled {
			both++
		}
	}
	return 2*both*columns > l.count(filled)
}

// obscured reports whether something nearer hides much of the figure.
func (l *look) obscured() bool { return 4*l.count(hidden) > l.count(filled) }
