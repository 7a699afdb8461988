package vo

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

var carCamera = camera.Stereo{Width: 1200, Height: 400, Focal: 700, Cx: 600, Cy: 200, Baseline: 0.5}

func drawPose(t *rapid.T, size float64) geom.Pose {
	v := rapid.SliceOfN(rapid.Float64Range(-size, size), 6, 6).Draw(t, "pose")
	return poseOf([6]float64(v))
}

// nudge is a small step in one of the six freedoms.
func nudge(freedom int, by float64) geom.Pose {
	var v [6]float64
	v[freedom] = by
	return poseOf(v)
}

// errorOf is the (δt, δθ) of sensor.Motion.
func errorOf(estimate, truth geom.Pose) *mat.VecDense {
	t, r := truth.T.Sub(estimate.T), estimate.R.Inverse().Mul(truth.R).Log()
	return mat.NewVecDense(6, []float64{t.X, t.Y, t.Z, r.X, r.Y, r.Z})
}

func normalisedError(t *testing.T, m *sensor.Motion, truth geom.Pose) float64 {
	t.Helper()
	covariance := mat.NewDense(6, 6, nil)
	for i, row := range m.Covariance {
		covariance.SetRow(i, row[:])
	}
	var scaled mat.VecDense
	e := errorOf(m.ThenFromNow, truth)
	if err := scaled.SolveVec(covariance, e); err != nil {
		t.Fatal(err)
	}
	return mat.Dot(e, &scaled)
}

func TestResidualJacobians(t *testing.T) {
	const h = 1e-6
	testenv.Property(t, func(t *rapid.T) {
		motion := drawPose(t, 0.3)
		then := observation{rapid.Float64Range(0, 1200).Draw(t, "u"), rapid.Float64Range(0, 400).Draw(t, "v"), rapid.Float64Range(1, 100).Draw(t, "d")}
		m := match{then, observation{500, 100, 20}, noise{then: 0.09, now: 0.25, pixel: sym2{0.5, 0.2, 0.3}}}
		at := func(step geom.Pose, off float64) (r residual) {
			newTransfer(carCamera, step.Mul(motion)).reproject(&m, off, &r)
			return r
		}
		check := func(got geom.Vec3, ahead, behind residual) {
			if want := ahead.value.Sub(behind.value).Scale(0.5 / h); !(got.Sub(want).Norm() < 1e-5*(1+want.Norm())) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
		r := at(geom.Identity(), 0)
		for k, column := range r.byMotion {
			check(column, at(nudge(k, h), 0), at(nudge(k, -h), 0))
		}
		check(r.byDisparity, at(geom.Identity(), h), at(geom.Identity(), -h))
	})
}

func TestBodyJacobian(t *testing.T) {
	const h = 1e-7
	testenv.Property(t, func(t *rapid.T) {
		nowFromThen, mount := drawPose(t, 1), drawPose(t, 2)
		inBody := func(p geom.Pose) geom.Pose { return mount.Mul(p.Inverse()).Mul(mount.Inverse()) }
		jacobian := bodyJacobian(inBody(nowFromThen), mount)
		for k := range 6 {
			want := errorOf(inBody(nowFromThen), inBody(nudge(k, h).Mul(nowFromThen)))
			if want.ScaleVec(1/h, want); !mat.EqualApprox(jacobian.ColView(k), want, 1e-5) {
				t.Fatalf("column %d is %v, want %v", k, mat.Col(nil, k, jacobian), want.RawVector().Data)
			}
		}
	})
}

// street returns matches from 5 to 100 m away that err exactly as they state.
func street(chance *rand.Rand, count int, nowFromThen geom.Pose, pixel, disparity float64) []match {
	matches := make([]match, count)
	for i := range matches {
		then := observation{1200 * chance.Float64(), 400 * chance.Float64(), 350 / (5 * math.Pow(20, chance.Float64()))}
		u, v, d := carCamera.Project(nowFromThen.Apply(then.point(carCamera)))
		then.disparity += disparity * chance.NormFloat64()
		now := observation{u + pixel*chance.NormFloat64(), v + pixel*chance.NormFloat64(), d + disparity*chance.NormFloat64()}
		matches[i] = match{then, now, noise{disparity * disparity, disparity * disparity, sym2{xx: pixel * pixel, yy: pixel * pixel}}}
	}
	return matches
}

func TestCovarianceAgainstMonteCarlo(t *testing.T) {
	const runs = 300
	chance := rand.New(rand.NewPCG(3, 4))
	truth, mount := poseOf([6]float64{0.05, 0, -1.2, 0.01, 0.05, 0}), poseOf([6]float64{1, 0.3, 1.5, -1.2, 1.2, -1.2})
	var mean, bias float64
	for range runs {
		matches := street(chance, 100, truth, 0.1, 0.4)
		for i := range 10 {
			matches[i].now.u += 2 + 20*chance.Float64()
		}
		f, ok := refine(carCamera, matches, nudge(2, 0.05).Mul(truth), 12)
		if !ok {
			t.Fatal("no fit")
		}
		mean += correlationFactor * normalisedError(t, f.bodyMotion(0, mount, poseSigma{}), mount.Mul(truth.Inverse()).Mul(mount.Inverse())) / runs
		bias += (f.nowFromThen.T.Z/truth.T.Z - 1) / runs
	}
	// The ideal is six. Outliers raise the variance factor, which errs on the safe side.
	if mean < 4.5 || mean > 7 || math.Abs(bias) > 3e-4 {
		t.Errorf("the mean χ² is %.2f, and distances are off by %.3f %% on average", mean, 100*bias)
	}
}

func TestCovarianceAgainstPictures(t *testing.T) {
	const frames = 20
	w := newWalk(t)
	w.odometer.cfg.ScaleError, w.odometer.cfg.AngleError = 0, 0 // this calibration is exact
	at := func(stamp sensor.Time) geom.Pose { return arc(0.03 * float64(stamp-1)) }
	w.to(at(1))
	var mean float64
	for range frames {
		m := w.expect(at(w.now+1), 0.001, 0.1)
		mean += normalisedError(t, m, at(m.Since).Inverse().Mul(at(w.now))) / frames
	}
	if mean < 1 || mean > 10 {
		t.Errorf("the mean χ² is %.2f, where 6 is exact", mean)
	}
}

func TestTheSceneIsFoundAmongWrongMatchesAndAVan(t *testing.T) {
	const right, van, wrong = 60, 35, 100
	truth := poseOf([6]float64{0, 0, -1.2, 0, 0.03, 0})
	for seed := range uint64(30) {
		chance := rand.New(rand.NewPCG(seed, 5))
		all := street(chance, right+wrong, truth, cornerSigma, patchSigma)
		chance.Shuffle(wrong, func(i, j int) { all[i].now, all[j].now = all[j].now, all[i].now })
		all = append(all, street(chance, van, poseOf([6]float64{0.5, 0, 0.3, 0, 0.03, 0}), cornerSigma, patchSigma)...)
		kept := maxClique(carCamera, all)
		guess, _ := closedForm(carCamera, kept)
		f, ok := refine(carCamera, kept, guess, 12)
		if miss := truth.Inverse().Mul(f.nowFromThen); !ok || miss.T.Norm() > 0.03 || miss.R.Angle() > 0.1*geom.Degree {
			t.Errorf("seed %d: kept %d matches, and missed by %v", seed, len(kept), miss)
		}
	}
}

func TestDescriptorDistanceIsTheSumOfRankDifferences(t *testing.T) {
	img, chance := raster.New(64, 32), rand.New(rand.NewPCG(6, 7))
	for i := range img.Values {
		img.Values[i] = float32(chance.IntN(20))
	}
	rank := func(p image.Point) (darker int) {
		for k := range 9 {
			if img.Row(p.Y + 2*(k/3-1))[p.X+2*(k%3-1)] < img.Row(p.Y)[p.X] {
				darker++
			}
		}
		return darker
	}
	p, q, want := image.Pt(12, 15), image.Pt(45, 16), 0
	for k := range 64 {
		offset := image.Pt(2*(k%8)-7, 2*(k/8)-7)
		difference := rank(p.Add(offset)) - rank(q.Add(offset))
		want += max(difference, -difference)
	}
	if a, b := describe(img, p), describe(img, q); a.distance(&b) != want {
		t.Errorf("got %d, want %d", a.distance(&b), want)
	}
}
