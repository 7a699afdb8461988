package ground

import "github.com/cairn-nav/cairn/nav/geom"

// Face is a flat piece of something built, whose edges a mesh would blunt.
type Face struct {
	Corners    [4]geom.Vec3 // anticlockwise, from the side that shows
	Brightness [4]float32   // at each corner, about 1
	Finish     Finish
}

// Finish is how much texture a face has.
type Finish int

// The finishes.
const (
	Plain Finish = iota
	Mottled
	Coarse
)
