package stereo

import (
	"image"
	"image/png"
	"math"
	"os"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/pfm"
	"github.com/cairn-nav/cairn/internal/format/picture"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/camera"
)

// A realPair is a pair from the Middlebury or KITTI benchmark.
type realPair struct {
	name, truthFile string
	scale           float32 // stored values a pixel
	disparities     int
}

var realPairs = []realPair{
	{"tsukuba", "disp_left.pgm", 16, 16},
	{"cones", "disp_left.png", 4, 64},
	{"art", "disp_left.png", 3, 80},
	{"rocks1", "disp_left.png", 3, 64},
	{"motorcycle", "disp_left.pfm", 1, 80},
	{"shelves", "disp_left.pfm", 1, 64},
	{"kitti-000046", "disp_left.png", 256, 80},
}

func (p realPair) pictures(t testing.TB) (left, right *image.Gray) {
	return must(picture.ReadGray(testenv.Data(t, "stereo", p.name, "left.png"))),
		must(picture.ReadGray(testenv.Data(t, "stereo", p.name, "right.png")))
}

// truth returns the true disparities, with zero or less where they are unknown.
func (p realPair) truth(t testing.TB) (values []float32) {
	path := testenv.Data(t, "stereo", p.name, p.truthFile)
	f := must(os.Open(path))
	defer f.Close()
	switch p.scale {
	case 1:
		return must(pfm.Read(f)).Values
	case 256:
		img := must(png.Decode(f)).(*image.Gray16)
		for i := 0; i < len(img.Pix); i += 2 {
			values = append(values, float32(img.Pix[i])+float32(img.Pix[i+1])/p.scale)
		}
	default:
		for _, v := range must(picture.ReadGray(path)).Pix {
			values = append(values, float32(v)/p.scale)
		}
	}
	return values
}

// score returns the percentage of known pixels that are matched to within two
// pixels, the percentage of matched ones that are not, and the former's mean error.
func score(d *camera.Disparity, truth []float32) (right, wrong, meanError float64) {
	var known, matched, good, sum float64
	for i, want := range truth {
		if want <= 0 {
			continue
		}
		known++
		if got := d.Values[i]; got != camera.NoDisparity {
			matched++
			if miss := math.Abs(float64(got - want)); miss <= 2 {
				good++
				sum += miss
			}
		}
	}
	return 100 * good / known, 100 * (matched - good) / matched, sum / good
}

func TestAccuracyOnRealPairs(t *testing.T) {
	var meanRight, meanWrong float64
	for _, p := range realPairs {
		left, right := p.pictures(t)
		good, bad, miss := score(newMatcher(left, p.disparities).Match(left, right), p.truth(t))
		t.Logf("%-12s right %.1f %%, wrong %.1f %%, error %.2f px", p.name, good, bad, miss)
		meanRight += good / float64(len(realPairs))
		meanWrong += bad / float64(len(realPairs))
	}
	t.Logf("%-12s right %.1f %%, wrong %.1f %%", "mean", meanRight, meanWrong)
	if meanRight < 83 || meanWrong > 6 {
		t.Error("want at least 83 % right and at most 6 % wrong")
	}
}
