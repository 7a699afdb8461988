// Package stereo turns a pair of pictures into depth. A Rectifier undoes the
// lenses, and a Matcher finds each pixel's disparity.
//
// It follows section 5.1 of Stelzer, Hirschmüller and Görner, "Stereo Vision
// Based Navigation of a Six-Legged Walking Robot in Unknown Rough Terrain":
// Semi-Global Matching of Census signatures along eight paths, with a
// left-right check.
package stereo

import (
	"fmt"
	"image"
	"slices"

	"github.com/cairn-nav/cairn/internal/cores"
	"github.com/cairn-nav/cairn/nav/camera"
)

// maxVolume bounds a Matcher's memory: a byte for each disparity of each pixel.
const maxVolume = 1 << 30

// Matcher finds disparities in rectified pairs of one size. It reuses its
// memory, so it is for one goroutine at a time.
type Matcher struct {
	cfg           Config
	kernels       kernels
	width, height int
	lanes         int    // the disparities, rounded up to whole vectors
	unused        []byte // for each lane, worst if it is beyond the disparities

	left, mirrored             plane[byte] // the pictures, the right one back to front
	leftWindow, mirroredWindow [censusBits]int
	jumps                      plane[byte] // the cost of a jump at each pixel
	jumpAtEdge                 [511]byte

	sweeps    [2]sweep
	volume    []byte // each row's sums over the four paths that reach it first
	disparity plane[int16]
	speckles  speckleFilter
}

var Edge = 16

// NewMatcher returns a Matcher for pictures of the given size.
func NewMatcher(width, height int, cfg Config) (*Matcher, error) {
	if err := cfg.validate(); err != nil {
		return nil, err
	}
	if min(width, height) < 1 || max(width, height) > longestSide {
		return nil, fmt.Errorf("the pictures are %d×%d, not 1 to %d pixels a side", width, height, longestSide)
	}
	lanes := roundUp(cfg.Disparities)
	if width*height > maxVolume/lanes {
		return nil, fmt.Errorf("%d×%d pixels at %d disparities need more than %d MB: use smaller pictures or fewer disparities",
			width, height, cfg.Disparities, maxVolume>>20)
	}
	m := &Matcher{
		cfg: cfg, kernels: fastestKernels(), width: width, height: height, lanes: lanes,
		unused:    aligned(lanes),
		left:      newPlane[byte](width, height),
		mirrored:  newPlane[byte](width, height),
		jumps:     newPlane[byte](width, height),
		volume:    aligned(width * height * lanes),
		disparity: newPlane[int16](width, height),
		speckles:  newSpeckleFilter(width, height),
	}
	fill(m.unused[cfg.Disparities:], worst)
	fill(m.disparity.values, unmatched)
	for e := range m.jumpAtEdge {
		m.jumpAtEdge[e] = byte(cfg.StepCost + (cfg.JumpCost-cfg.StepCost)*Edge/(Edge+e))
	}
	m.leftWindow, m.mirroredWindow = neighbours(1, m.left.stride), neighbours(-1, m.left.stride)
	m.sweeps = [2]sweep{newSweep(m, false), newSweep(m, true)}
	return m, nil
}

// Match returns the disparities of the left picture, which the caller owns.
// It panics if a picture is not of the Matcher's size.
func (m *Matcher) Match(left, right *image.Gray) *camera.Disparity {
	if size := image.Pt(m.width, m.height); left.Rect.Size() != size || right.Rect.Size() != size {
		panic(fmt.Sprintf("stereo: pictures of %v and %v for a matcher of %v", left.Rect.Size(), right.Rect.Size(), size))
	}
	for y := range m.height {
		copy(m.left.row(y), left.Pix[y*left.Stride:])
		copy(m.mirrored.row(y), right.Pix[y*right.Stride:])
		slices.Reverse(m.mirrored.row(y))
	}
	m.left.extend()
	m.mirrored.extend()
	for y := range m.height {
		for x := range m.width {
			i, v, s := m.left.index(x, y), m.left.values, m.left.stride
			gx, gy := int(v[i+1])-int(v[i-1]), int(v[i+s])-int(v[i-s])
			m.jumps.values[i] = m.jumpAtEdge[max(gx, -gx, gy, -gy)]
		}
	}
	m.bothSweeps((*sweep).approach)
	m.bothSweeps((*sweep).finish)
	m.speckles.apply(&m.disparity, m.cfg.Speckle)
	d := &camera.Disparity{Width: m.width, Height: m.height, Values: make([]float32, m.width*m.height)}
	for y := range m.height {
		for x, v := range m.disparity.row(y) {
			d.Values[y*m.width+x] = max(float32(v)/onePixel, camera.NoDisparity)
		}
	}
	return d
}

func (m *Matcher) bothSweeps(work func(*sweep)) {
	cores.Split(len(m.sweeps), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			work(&m.sweeps[i])
		}
	})
}
