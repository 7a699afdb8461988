package visual

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// scale is the size of a layer's pixels, in half octaves: of a metre for an orthophoto, and of the camera's pixel
// otherwise.
type scale int8

func (s scale) size() float64 {
	if s&1 == 1 {
		return math.Ldexp(math.Sqrt2, int(s>>1))
	}
	return math.Ldexp(1, int(s>>1))
}

// feature is a blob with a depth.
type feature struct {
	descriptor      descriptor
	u, v, disparity float32
	scale           scale
	// angle is the direction of a ground feature's patch in the level frame, in 256ths of a turn.
	angle          uint8
	ground, bright bool
}

// class is the same for features that can match. An upright feature's scale changes with its distance, and so is
// left out.
func (f *feature) class() int {
	class := 0
	if f.ground {
		class = 2 * (int(f.scale) - math.MinInt8 + 1)
	}
	if f.bright {
		class++
	}
	return class
}

const angleUnit = 2 * math.Pi / 256

// candidate is a feature that has yet to be chosen and described.
type candidate struct {
	feature
	blob
	layer *layer
	// direction is that of an upright feature's patch in its layer.
	direction geom.Vec2
}

func (c *candidate) describe() feature {
	f, direction := c.feature, c.direction
	if f.ground {
		angle := c.layer.orientation(c.at)
		f.angle, direction = uint8(int(math.Round(angle/angleUnit))), geom.Heading(angle)
	}
	f.descriptor = describe(c.layer.smooth, c.at, direction)
	return f
}

// strongest keeps n candidates. Each is ranked against the others in its part of its layer, so that neither one
// bold object nor one scale takes all the places.
func strongest(candidates []candidate, n int) []candidate {
	const bucketSide = 32
	if len(candidates) <= n {
		return candidates
	}
	type bucket struct{ scale, x, y int16 }
	type ranked struct {
		index int
		merit float64
	}
	order := make([]ranked, len(candidates))
	for i, c := range candidates {
		order[i] = ranked{i, c.strength}
	}
	byMerit := func(a, b ranked) int { return cmp.Or(cmp.Compare(b.merit, a.merit), a.index-b.index) }
	slices.SortFunc(order, byMerit)
	stronger := map[bucket]int{}
	for i, r := range order {
		c := &candidates[r.index]
		b := bucket{int16(c.scale), int16(c.at.X / bucketSide), int16(c.at.Y / bucketSide)}
		stronger[b]++
		order[i].merit /= float64(stronger[b])
	}
	slices.SortFunc(order, byMerit)
	kept := make([]candidate, n)
	for i := range kept {
		kept[i] = candidates[order[i].index]
	}
	return kept
}
