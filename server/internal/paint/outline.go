package paint

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// outlines returns the lines that show a body at some poses: its outline, and a stroke from its base to its front.
func outlines(b body.Body, poses []curve.Pose) (lines [][]geom.Vec2) {
	const discSides = 48
	corners := b.Footprint.Corners()
	for n := 0; b.Footprint.IsZero() && n < discSides; n++ {
		corners = append(corners, geom.Heading(2*math.Pi*float64(n)/discSides).Scale(b.Diameter/2))
	}
	for _, pose := range poses {
		ring := make([]geom.Vec2, len(corners)+1)
		for n := range ring {
			ring[n] = pose.World(corners[n%len(corners)])
		}
		lines = append(lines, ring, []geom.Vec2{pose.At, pose.World(geom.Vec2{X: b.Extent(geom.Vec2{X: 1})})})
	}
	return lines
}
