package paint

import (
	"image"

	"github.com/cairn-nav/cairn/nav/terrain"
)

// Thumbnail draws the ground and what is on it, small, with no words and no background.
func Thumbnail(m *terrain.Map, o Overlay) image.Image {
	const width, height = 256, 192
	page := canvas{RGBA: image.NewRGBA(image.Rect(0, 0, width, height))}
	box := extent(m, o)
	columns, rows := box.Size()
	v := viewOf(m.Lattice(), box, page.Rect, min((width-padding)/float64(columns), (height-padding)/float64(rows)))
	drawGround(page, v, m)
	for _, mark := range o.marks() {
		mark.drawIn(page, v)
	}
	return page.RGBA
}
