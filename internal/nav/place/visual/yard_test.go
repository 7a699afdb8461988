package visual_test

import (
	"image"
	"math"
	"math/rand/v2"

	"github.com/cairn-nav/cairn/internal/nav/place/visual"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// yard is level ground before a wall at x = 4, each with the texture of a seed.
type yard struct{ ground, wall uint64 }

// texture is value noise of several wavelengths, from −1 to 1.
func texture(seed uint64, p geom.Vec2) (value float64) {
	for _, wavelength := range [...]float64{0.03, 0.07, 0.16} {
		x, y := math.Floor(p.X/wavelength), math.Floor(p.Y/wavelength)
		at := func(i, j int64) float64 {
			h := uint64(int64(x)+i)*0x9e3779b97f4a7c15 ^ uint64(int64(y)+j)*0xc2b2ae3d27d4eb4f ^ (seed+uint64(1e3*wavelength)<<32)*0x165667b19e3779f9
			h = (h ^ h>>31) * 0xbf58476d1ce4e5b9
			return float64(int64((h^h>>29)*0x94d049bb133111eb)) / (1 << 63)
		}
		a, b := p.X/wavelength-x, p.Y/wavelength-y
		value += ((1-b)*((1-a)*at(0, 0)+a*at(1, 0)) + b*((1-a)*at(0, 1)+a*at(1, 1))) / 3
	}
	return value
}

var (
	lens  = camera.Stereo{Width: 320, Height: 200, Focal: 200, Cx: 161, Cy: 98, Baseline: 0.12}
	mount = geom.Pose{R: geom.FromEuler(0, 18*geom.Degree, 0).Mul(camera.LinkFromOptical()), T: geom.Vec3{X: 0.15, Y: 0.06, Z: 0.6}}
)

func standing(x, y, yaw float64) geom.Pose {
	return geom.Pose{R: geom.FromEuler(0.03, -0.02, yaw*geom.Degree), T: geom.Vec3{X: x, Y: y}}
}

// view traces a ray for each pixel, and adds noise.
func (y yard) view(c camera.Stereo, worldFromBody geom.Pose, gain float64) visual.View {
	img := image.NewGray(image.Rect(0, 0, c.Width, c.Height))
	d := &camera.Disparity{Width: c.Width, Height: c.Height, Values: make([]float32, c.Width*c.Height)}
	eye, random := worldFromBody.Mul(mount), rand.New(rand.NewPCG(1, math.Float64bits(worldFromBody.T.X)))
	for i := range d.Values {
		ray := eye.R.Apply(geom.Vec3{X: (float64(i%c.Width) - c.Cx) / c.Focal, Y: (float64(i/c.Width) - c.Cy) / c.Focal, Z: 1})
		toGround, toWall := -eye.T.Z/ray.Z, (4-eye.T.X)/ray.X
		var depth, shade float64
		switch {
		case toWall > 0 && (toWall < toGround || toGround < 0):
			p := eye.T.Add(ray.Scale(toWall))
			depth, shade = toWall, texture(y.wall, geom.Vec2{X: p.Y, Y: p.Z}.Scale(0.6))
		case toGround > 0:
			depth, shade = toGround, texture(y.ground, eye.T.Add(ray.Scale(toGround)).XY())
		default:
			d.Values[i] = camera.NoDisparity
			continue
		}
		img.Pix[i] = uint8(gain*(125+110*shade) + 1.5*random.NormFloat64())
		d.Values[i] = float32(max(0, c.Focal*c.Baseline/depth+0.2*random.NormFloat64()))
	}
	return visual.View{Camera: c, Image: img, Disparity: d, BodyFromCamera: mount, WorldFromBody: worldFromBody}
}

func (y yard) signature(worldFromBody geom.Pose) *visual.Signature {
	return visual.NewSignature(y.view(lens, worldFromBody, 1))
}
