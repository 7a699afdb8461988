// Package paint draws what the robot sees and knows as pictures for people:
// disparity images, and the terrain map with its grid files.
package paint

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/cairn-nav/cairn/nav/geom"
)

const textHeight = 14

var (
	white = color.RGBA{0xff, 0xff, 0xff, 0xff}
	ink   = color.RGBA{0x1d, 0x24, 0x2b, 0xff}
)

// canvas is a picture with the means to draw on it. Points are in pixels,
// with y downwards.
type canvas struct {
	*image.RGBA
	face font.Face
}

// newFace returns a face for one picture: it cannot be shared by goroutines.
func newFace() font.Face {
	regular, err := opentype.Parse(goregular.TTF)
	if err != nil {
		panic(err) // the font is part of the program
	}
	face, err := opentype.NewFace(regular, &opentype.FaceOptions{Size: textHeight, DPI: 72})
	if err != nil {
		panic(err)
	}
	return face
}

// within returns a canvas that draws only inside r.
func (c canvas) within(r image.Rectangle) canvas {
	return canvas{c.SubImage(r).(*image.RGBA), c.face}
}

func (c canvas) fill(r image.Rectangle, colour color.Color) {
	draw.Draw(c.RGBA, r, image.NewUniform(colour), image.Point{}, draw.Src)
}

// pattern gives each pixel of r the colour that a function names.
func (c canvas) pattern(r image.Rectangle, colour func(image.Point) color.RGBA) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			c.SetRGBA(x, y, colour(image.Pt(x, y)))
		}
	}
}

// text writes from x, centred on the height y, and returns where it ends.
func (c canvas) text(x, y int, s string) int {
	d := font.Drawer{Dst: c.RGBA, Src: image.NewUniform(ink), Face: c.face, Dot: fixed.P(x, y+textHeight/3+1)}
	d.DrawString(s)
	return d.Dot.X.Ceil()
}

func (c canvas) textWidth(s string) int { return font.MeasureString(c.face, s).Ceil() }

// stroke draws a smooth line with round ends through points; one gives a disc.
func (c canvas) stroke(points []geom.Vec2, width float64, colour color.Color) {
	c.strokeAll([][]geom.Vec2{points}, width, colour)
}

// strokeAll is stroke for several lines.
func (c canvas) strokeAll(lines [][]geom.Vec2, width float64, colour color.Color) {
	mask := image.NewAlpha(c.Rect)
	for _, points := range lines {
		for n, to := range points {
			rasteriseSegment(mask, points[max(n-1, 0)], to, width/2)
		}
	}
	draw.DrawMask(c.RGBA, c.Rect, image.NewUniform(colour), image.Point{}, mask, c.Rect.Min, draw.Over)
}

// rasteriseSegment marks the pixels that are within a radius of the segment from a to b.
func rasteriseSegment(mask *image.Alpha, a, b geom.Vec2, radius float64) {
	reach := radius + 1
	box := image.Rect(int(min(a.X, b.X)-reach), int(min(a.Y, b.Y)-reach), int(max(a.X, b.X)+reach+1), int(max(a.Y, b.Y)+reach+1)).
		Intersect(mask.Rect)
	along := b.Sub(a)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			p := geom.Vec2{X: float64(x) + 0.5, Y: float64(y) + 0.5}.Sub(a)
			nearest := along.Scale(clamp01(p.Dot(along) / max(along.Dot(along), 1e-12)))
			at := mask.PixOffset(x, y)
			mask.Pix[at] = max(mask.Pix[at], uint8(255*clamp01(radius+0.5-p.Sub(nearest).Norm())))
		}
	}
}

// clamp01 clamps v to [0, 1].
func clamp01(v float64) float64 { return min(max(v, 0), 1) }

// lerpColour returns the colour that is the share t of the way from a to b.
func lerpColour(a, b color.RGBA, t float64) color.RGBA {
	channel := func(p, q uint8) uint8 { return uint8(math.Round(float64(p) + t*(float64(q)-float64(p)))) }
	return color.RGBA{channel(a.R, b.R), channel(a.G, b.G), channel(a.B, b.B), 0xff}
}
