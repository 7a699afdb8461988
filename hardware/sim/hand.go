package sim

import (
	"image"

	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/camera"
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

// hide darkens a share of some pictures, from below. The hand is far too near to
// be in focus, or to lie alike in two.
func hide(share float64, chance random.Stream, pictures ...*image.Gray) {
	const dark, noise, blur, apart = 14, 2.5, 0.08, 0.1
	for eye, img := range pictures {
		edge := 1 - share*(1+2*apart) + apart*float64(eye)
		for i, grey := range img.Pix {
			if cover := min((float64(i/img.Stride)/float64(img.Rect.Dy())-edge)/blur, 1); cover > 0 {
				img.Pix[i] = uint8(max((1-cover)*float64(grey)+cover*(dark+noise*chance.NormFloat64()), 0))
			}
		}
	}
}
