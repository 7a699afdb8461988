package visual_test

import (
	"image"
	"math"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/place"
	"github.com/cairn-nav/cairn/internal/nav/place/visual"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

var (
	home      = yard{1, 2}
	homePose  = standing(0, 0, 0)
	reference = home.signature(homePose)
)

func TestAPlaceIsFoundFromOtherViewpoints(t *testing.T) {
	finer := camera.Stereo{Width: 640, Height: 360, Focal: 380, Cx: 320, Cy: 180, Baseline: 0.07}
	for name, c := range map[string]struct {
		pose       geom.Pose
		camera     camera.Stereo
		gain, tilt float64
	}{
		"further on":            {standing(0.6, 0.1, 5), lens, 1, 0},
		"in dim light":          {standing(-0.3, 0.4, -20), lens, 0.3, 0},
		"from the side":         {standing(1.3, -1.4, 90), lens, 1, 0},
		"from the far side":     {standing(2.8, 0.2, 175), lens, 1, 0},
		"by another camera":     {standing(0.2, 0.2, 10), finer, 1, 0},
		"with a wrong vertical": {standing(0.3, -0.2, 15), lens, 1, 20 * geom.Degree},
	} {
		view := home.view(c.camera, c.pose, c.gain)
		view.WorldFromBody.R = geom.Exp(geom.Vec3{Y: -c.tilt}).Mul(c.pose.R)
		m, ok := visual.Match(visual.NewSignature(view), reference, nil)
		if !ok {
			t.Errorf("%s: no match", name)
			continue
		}
		shift, turn, nees := errorOf(m, homePose.Inverse().Mul(c.pose))
		t.Logf("%s: out by %.4f m and %.2f°, NEES %.1f, score %.2f", name, shift, turn, nees, m.Score)
		if _, positive := m.Covariance.Cholesky(); !positive || shift > 0.02 || turn > 0.5 || nees > 17 {
			t.Errorf("%s: the pose or its covariance is wrong", name)
		}
	}
}

func TestOtherPlacesAreRefused(t *testing.T) {
	for seed := range uint64(4) {
		other := yard{10 + seed, 20 + seed}.signature(homePose)
		for _, guess := range []*place.Guess{nil, {ReferenceFromQuery: geom.Identity(), Distance: 0.1, Angle: 0.05}} {
			if m, ok := visual.Match(other, reference, guess); ok {
				t.Errorf("another yard matches, with a score of %.2f", m.Score)
			}
		}
	}
}

func TestALookAlikeScoresClearlyLess(t *testing.T) {
	pose := standing(0.3, 0.2, 8)
	right, _ := visual.Match(home.signature(pose), reference, nil)
	for name, c := range map[string]struct {
		yard  yard
		share float64
	}{"wall": {yard{9, home.wall}, 0.6}, "ground": {yard{home.ground, 9}, 0.8}} {
		wrong, _ := visual.Match(c.yard.signature(pose), reference, nil)
		if t.Logf("the place scores %.2f, and one with the same %s %.2f", right.Score, name, wrong.Score); wrong.Score >= c.share*right.Score {
			t.Error("that is too near a tie")
		}
	}
}

func TestAGuessBoundsTheMatchButDoesNotBiasIt(t *testing.T) {
	pose := standing(0.4, -0.2, 12)
	query, truth := home.signature(pose), homePose.Inverse().Mul(pose)
	for _, c := range []struct {
		off  geom.Pose
		want bool
	}{{standing(0.2, 0.1, 4), true}, {standing(0.35, 0, 0), false}, {standing(0, 0, 8), false}} {
		m, ok := visual.Match(query, reference, &place.Guess{ReferenceFromQuery: truth.Mul(c.off), Distance: 0.3, Angle: 6 * geom.Degree})
		if ok != c.want {
			t.Errorf("with a guess that is out by %v, matching gives %v", c.off, ok)
		} else if shift, _, _ := errorOf(m, truth); ok && shift > 0.005 {
			t.Errorf("the match is out by %.3f m", shift)
		}
	}
}

func TestAnErrorOfTheMountingIsCoveredAndCanBeRemoved(t *testing.T) {
	pose := standing(0.2, 0.1, 5)
	view, truth := home.view(lens, pose, 1), homePose.Inverse().Mul(pose)
	view.BodyFromCamera = mount.Mul(geom.Pose{R: geom.Exp(geom.Vec3{X: 0.02, Y: 0.025}), T: geom.Vec3{X: 0.015}})
	query := visual.NewSignature(view)
	m, _ := visual.Match(query, reference, nil)
	if _, turn, nees := errorOf(m, truth); turn < 1.5 || nees > 17 {
		t.Errorf("the match is out by %.2f°, with a NEES of %.1f", turn, nees)
	}
	m, _ = visual.Match(query.Remounted(reference.Mounting()), reference, nil)
	if shift, turn, _ := errorOf(m, truth); !(shift < 0.005 && turn < 0.1) {
		t.Errorf("once remounted, the match is out by %.3f m and %.2f°", shift, turn)
	}
}

func TestUselessViewsHaveNoSignature(t *testing.T) {
	good := home.view(lens, homePose, 1)
	all := func(value float64) func(*visual.View) {
		return func(v *visual.View) {
			v.Disparity = &camera.Disparity{Width: lens.Width, Height: lens.Height, Values: slices.Repeat([]float32{float32(value)}, len(good.Disparity.Values))}
		}
	}
	for name, spoil := range map[string]func(*visual.View){
		"no picture":       func(v *visual.View) { v.Image = nil },
		"no disparity":     func(v *visual.View) { v.Disparity = nil },
		"a covered lens":   func(v *visual.View) { v.Image = image.NewGray(v.Image.Rect) },
		"another size":     func(v *visual.View) { v.Camera.Width++ },
		"no focal length":  func(v *visual.View) { v.Camera.Focal = 0 },
		"no mounting":      func(v *visual.View) { v.BodyFromCamera = geom.Pose{} },
		"an unknown pose":  func(v *visual.View) { v.WorldFromBody.R.X = math.NaN() },
		"unmatched pixels": all(camera.NoDisparity),
		"NaN disparities":  all(math.NaN()),
		"infinite values":  all(math.Inf(1)),
	} {
		v := good
		if spoil(&v); visual.NewSignature(v) != nil {
			t.Errorf("a view with %s has a signature", name)
		}
	}
	for _, empty := range []*visual.Signature{nil, {}} {
		if _, ok := visual.Match(empty, reference, nil); ok {
			t.Error("an empty signature matches")
		}
	}
}
