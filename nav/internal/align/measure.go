package align

import (
	"image"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/stereo"
)

// How many pixels above and below its row a corner is looked for.
const nearRows, farRows = 4, 32

// A sparseMatcher finds corners of the left picture in the right one, on whatever row they are. It needs no
// dense disparities, which a misaligned pair would spoil.
type sparseMatcher struct {
	cam                              camera.Stereo
	disparities                      int
	left, right, halfLeft, halfRight *raster.Raster
	scores                           []float32
	blank                            bool // the last left picture had too few corners
}

func newSparseMatcher(cam camera.Stereo, disparities int) *sparseMatcher {
	return &sparseMatcher{
		cam: cam, disparities: disparities,
		left: raster.New(cam.Width, cam.Height), right: raster.New(cam.Width, cam.Height),
		halfLeft: raster.New(cam.Width/2, cam.Height/2), halfRight: raster.New(cam.Width/2, cam.Height/2),
		scores: make([]float32, 0, (disparities/2+farRows+1)*(farRows+1)),
	}
}

// measure takes a pair that was rectified with a correction. It returns the matches as they would be without
// that correction, and the inliers among them.
func (m *sparseMatcher) measure(left, right *image.Gray, applied stereo.Correction) (all, inlierSet []match) {
	const wanted = 250
	m.left.Smooth(left)
	m.halfLeft.Halve(m.left)
	found := corners(m.halfLeft, wanted)
	if m.blank = len(found) < minMatches; m.blank {
		return nil, nil
	}
	m.right.Smooth(right)
	m.halfRight.Halve(m.right)
	all = m.matches(found, nearRows, applied)
	if inlierSet = ransac(all); len(inlierSet) >= max(minMatches, len(found)/4) {
		return all, inlierSet
	}
	far := m.matches(found, farRows, applied)
	if farInliers := ransac(far); len(farInliers) > len(inlierSet) {
		return far, farInliers
	}
	return all, inlierSet
}

func (m *sparseMatcher) matches(found []image.Point, rows int, applied stereo.Correction) (matches []match) {
	for _, corner := range found {
		// A misalignment that moves the picture vertically may move it as far to the right.
		area := image.Rect(-(m.disparities+rows)/2, -rows/2, rows/2+1, rows/2+1).Add(corner)
		rough, ok := search(m.halfLeft, m.halfRight, corner, area, m.scores)
		if !ok {
			continue
		}
		pixel := corner.Mul(2)
		at, variance, ok := refine(m.left, m.right, pixel, geom.Vec2{X: float64(2 * rough.X), Y: float64(2 * rough.Y)})
		if ok {
			row := float64(pixel.Y)
			matches = append(matches, newMatch(m.cam, geom.Vec2{X: at.X, Y: row}, float64(pixel.X)-at.X, at.Y-row+applied.Displacement(m.cam, at).Y, variance))
		}
	}
	return matches
}
