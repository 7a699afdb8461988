package stereo

import (
	"image"
	"math"
	"math/rand/v2"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func newMatcher(like *image.Gray, disparities int) *Matcher {
	cfg := DefaultConfig()
	cfg.Disparities = disparities
	return must(NewMatcher(like.Rect.Dx(), like.Rect.Dy(), cfg))
}

// texture returns a grey level for every point of a plane. It is a sum of
// waves from 3 to 50 pixels long, so it is exact between pixels too.
func texture(seed uint64, contrast float64) func(x, y float64) float64 {
	random := rand.New(rand.NewPCG(seed, 0))
	var waves [40]struct{ x, y, phase float64 }
	for i := range waves {
		sin, cos := math.Sincos(2 * math.Pi * random.Float64())
		k := 2 * math.Pi / (3 * math.Pow(50.0/3, random.Float64()))
		waves[i].x, waves[i].y, waves[i].phase = k*cos, k*sin, 2*math.Pi*random.Float64()
	}
	return func(x, y float64) (sum float64) {
		for _, w := range waves {
			sum += math.Sin(w.x*x + w.y*y + w.phase)
		}
		return 120 + contrast*sum/math.Sqrt(float64(len(waves))/2)
	}
}

// photograph samples a scene with noise of the given standard deviation.
func photograph(width, height int, seed uint64, noise float64, scene func(x, y float64) float64) *image.Gray {
	random := rand.New(rand.NewPCG(seed, 1))
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i := range img.Pix {
		grey := scene(float64(i%width), float64(i/width)) + noise*random.NormFloat64()
		img.Pix[i] = byte(math.Round(min(max(grey, 0), 255)))
	}
	return img
}

// A slope is a plane in space, whose disparity is linear in x and y.
type slope struct{ atOrigin, perColumn, perRow float64 }

func (s slope) disparity(x, y float64) float64 { return s.atOrigin + s.perColumn*x + s.perRow*y }

// fromRight returns the right camera's view of what the left sees on the slope.
func (s slope) fromRight(scene func(x, y float64) float64) func(x, y float64) float64 {
	return func(x, y float64) float64 { return scene((x+s.disparity(0, y))/(1-s.perColumn), y) }
}
