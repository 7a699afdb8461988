package render

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
)

// pebbleBed is a heap of pebbles that repeats. Its lengths are in texels.
type pebbleBed struct{ heights, tones []float32 }

// gravelPattern heaps up pebbles too small for the mesh, and lights them.
func gravelPattern(chance random.Stream, sun geom.Vec3) []float32 {
	bed := pebbleBed{make([]float32, textureSize*textureSize), make([]float32, textureSize*textureSize)}
	for i := range bed.tones {
		bed.tones[i] = 0.5
	}
	grade := chance.Between(0.85, 1.2)
	for _, layer := range []struct{ radius, cover, depth float64 }{{2.5, 1.2, 1}, {5, 0.9, 4}, {9, 0.22, 4}} {
		radius := grade * layer.radius
		for range int(layer.cover * textureSize * textureSize / (math.Pi * radius * radius)) {
			bed.drop(chance, radius*chance.Between(0.7, 1.3), layer.depth*chance.Float64())
		}
	}
	return bed.lit(sun, chance.Noise(2))
}

// drop adds one pebble, with its middle at a height.
func (b pebbleBed) drop(chance random.Stream, radius, middle float64) {
	centre := geom.Vec2{X: chance.Float64(), Y: chance.Float64()}.Scale(textureSize)
	stretch, axis := chance.Between(1, 1.35), geom.Heading(chance.Angle())
	long, short := axis.Scale(1/(radius*stretch)), geom.Vec2{X: -axis.Y, Y: axis.X}.Scale(stretch/radius)
	tilt, taper := geom.Heading(chance.Angle()).Scale(0.25), chance.Between(-0.3, 0.3)
	tone := float32(math.Exp(0.27 * chance.NormFloat64()))

	for i := range geom.BoxAt(geom.Index{X: int(centre.X), Y: int(centre.Y)}).Grow(int(radius*stretch) + 1).Cells() {
		p := geom.Vec2{X: float64(i.X), Y: float64(i.Y)}.Sub(centre)
		x := p.Dot(long)
		y := p.Dot(short) * (1 + taper*x)
		if inside := 1 - x*x - y*y; inside > 0 {
			at := wrap(i)
			if h := float32(middle + tilt.Dot(p) + 0.55*radius*math.Sqrt(inside)); h > b.heights[at] {
				b.heights[at], b.tones[at] = h, tone
			}
		}
	}
}

// lit returns the bed's brightness under a sun.
func (b pebbleBed) lit(sun geom.Vec3, speckle random.Noise) []float32 {
	const margin = 24 // the bed is repeated this far round, so that shadows cross its edges
	padded := geom.Raster{Lattice: geom.Lattice{Cell: 1}, Width: textureSize + 2*margin, Height: textureSize + 2*margin}
	padded.Values = make([]float32, 0, padded.Width*padded.Height)
	for i := range textureBox().Grow(margin).Cells() {
		padded.Values = append(padded.Values, b.heights[wrap(i)])
	}
	light := illuminate(padded, sun)
	speckle = speckle.Repeating(textureSize / 2)
	for i := range textureBox().Cells() {
		grain := 1 + 0.12*speckle.At(geom.Vec2{X: float64(i.X), Y: float64(i.Y)})
		b.tones[wrap(i)] *= float32(grain) * light[(i.Y+margin)*padded.Width+i.X+margin]
	}
	return b.tones
}

// stonePattern is mottled at every scale, like weathered granite.
func stonePattern(chance random.Stream) []float32 {
	pattern := make([]float32, textureSize*textureSize)
	for i := range pattern {
		pattern[i] = 1
	}
	for octave, contrast := range []float64{0.24, 0.2, 0.16, 0.14, 0.12, 0.1} {
		size := 2 << octave
		noise := chance.Noise(float64(size)).Repeating(textureSize / size)
		offset := geom.Vec2{X: chance.Float64(), Y: chance.Float64()}.Scale(float64(size))
		for i := range textureBox().Cells() {
			pattern[wrap(i)] *= float32(1 + contrast*noise.At(offset.Add(geom.Vec2{X: float64(i.X), Y: float64(i.Y)})))
		}
	}
	return pattern
}

func textureBox() geom.Box { return geom.Box{Max: geom.Index{X: textureSize, Y: textureSize}} }

// wrap returns the place of a texel in a pattern that repeats.
func wrap(i geom.Index) int { return i.Y&(textureSize-1)<<textureBits | i.X&(textureSize-1) }
