package sim

import (
	"image"

	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// moveHand takes two frames to cover the lenses, and two to leave them.
func moveHand(hidden float64, covering bool) float64 {
	if covering {
		return min(hidden+0.5, 1)
	}
	return max(hidden-0.5, 0)
}

func blank(lens camera.Lens) *image.Gray {
	return image.NewGray(image.Rect(0, 0, lens.Width, lens.Height))
}

// hide darkens a share of both pictures, from below. The hand is far too near to
// be in focus, or to lie alike in the two.
func hide(pair sensor.StereoPair, share float64) {
	const dark, noise, blur, apart = 14, 2.5, 0.08, 0.1
	chance := random.New(uint64(pair.Time), "hand")
	for eye, img := range []*image.Gray{pair.Left, pair.Right} {
		edge := 1 - share*(1+2*apart) + apart*float64(eye)
		for i, grey := range img.Pix {
			if cover := min((float64(i/img.Stride)/float64(img.Rect.Dy())-edge)/blur, 1); cover > 0 {
				img.Pix[i] = uint8(max((1-cover)*float64(grey)+cover*(dark+noise*chance.NormFloat64()), 0))
			}
		}
	}
}
