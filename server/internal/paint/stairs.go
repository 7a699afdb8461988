package paint

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/draw"

	"github.com/cairn-nav/cairn/nav/stairs"
)

// Stairs draws a view's lines over its picture, at most so many pixels a side:
// solid green where accepted, and dashed orange where not. A dark picture is
// brightened.
func Stairs(s stairs.View, longestSide float64) *image.RGBA {
	const dash = 5
	size := s.Picture.Rect.Size()
	scale := min(2, longestSide/float64(max(size.X, size.Y)))
	out := image.NewRGBA(image.Rect(0, 0, int(scale*float64(size.X)), int(scale*float64(size.Y))))
	draw.ApproxBiLinear.Scale(out, out.Rect, s.Picture, s.Picture.Rect, draw.Src, nil)
	if s.Dark {
		for i, v := range out.Pix {
			out.Pix[i] = uint8(math.Sqrt(255 * float64(v)))
		}
	}
	for i, l := range s.Lines {
		ink := color.RGBA{255, 150, 40, 255}
		if s.Accepted[i] {
			ink = color.RGBA{60, 255, 130, 255}
		}
		from, way := l.Pixels[0].Scale(scale), l.Pixels[1].Sub(l.Pixels[0]).Scale(scale)
		for n := range int(way.Norm()) {
			if p := from.Add(way.Scale(float64(n) / way.Norm())); s.Accepted[i] || n/dash%2 == 0 {
				out.SetRGBA(int(p.X+scale/2), int(p.Y+scale/2-0.5), ink)
				out.SetRGBA(int(p.X+scale/2), int(p.Y+scale/2+0.5), ink)
			}
		}
	}
	return out
}
