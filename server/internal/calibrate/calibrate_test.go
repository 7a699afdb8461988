package calibrate

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/calib"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/outfile"
)

var (
	nineBySix = Board{Corners: image.Pt(9, 6), Square: 0.03}
	trueRig   = camera.Rig{
		Left:          camera.Lens{Width: 1280, Height: 960, Fx: 900, Fy: 903, Cx: 650, Cy: 470, Coefficients: [8]float64{-0.25, 0.08, 0.001, -0.002}},
		Right:         camera.Lens{Width: 1280, Height: 960, Fx: 912, Fy: 911, Cx: 625, Cy: 488, Coefficients: [8]float64{-0.23, 0.06, -0.001, 0.001}},
		LeftFromRight: geom.Pose{R: geom.Exp(geom.Vec3{X: 0.01, Y: -0.03, Z: 0.02}), T: geom.Vec3{X: 0.09, Y: 0.002, Z: -0.001}},
	}
)

const cornerNoise = 0.2 // pixels, each way

// photograph shows a rig the board in random poses. Each view's own poses are a
// little off, as those from one camera are.
func photograph(rig camera.Rig, count int, tilt float64, seed uint64) (views []view) {
	random := rand.New(rand.NewPCG(seed, 1))
	around := func(size float64) geom.Vec3 {
		return geom.Vec3{X: 2*random.Float64() - 1, Y: 2*random.Float64() - 1, Z: 2*random.Float64() - 1}.Scale(size)
	}
	rig.LeftFromRight.T = rig.LeftFromRight.T.Scale(1 / nineBySix.Square)
	for range count {
		leftFromBoard := geom.Pose{R: geom.Exp(around(tilt)), T: geom.Vec3{X: 1.5, Z: 17}.Add(around(4))}.
			Mul(geom.Pose{R: geom.NoRotation(), T: geom.Vec3{X: -4, Y: -2.5}})
		v := view{Pair: &Pair{}, cameraFromBoard: [2]geom.Pose{leftFromBoard, rig.LeftFromRight.Inverse().Mul(leftFromBoard)}}
		for side, lens := range [2]camera.Lens{rig.Left, rig.Right} {
			for _, p := range nineBySix.points() {
				x, y := lens.Project(v.cameraFromBoard[side].Apply(p))
				v.corners[side] = append(v.corners[side], geom.Vec2{X: x + cornerNoise*random.NormFloat64(), Y: y + cornerNoise*random.NormFloat64()})
			}
			v.cameraFromBoard[side] = v.cameraFromBoard[side].Mul(geom.Pose{R: geom.Exp(around(0.01)), T: around(0.05)})
		}
		views = append(views, v)
	}
	return views
}

// solved starts from lenses that are 2 % out.
func solved(rig camera.Rig, views []view) (r Result, err error) {
	rig.Left.Fx, rig.Left.Fy, rig.Right.Cx, rig.Right.Coefficients[0] = 1.02*rig.Left.Fx, 1.02*rig.Left.Fy, rig.Right.Cx+10, -0.2
	err = r.solve(nineBySix, [2]camera.Lens{rig.Left, rig.Right}, views)
	return r, err
}

func expectRig(t *testing.T, got, want camera.Rig, pixels, metres, radians float64) {
	t.Helper()
	miss := got.LeftFromRight.Inverse().Mul(want.LeftFromRight)
	lensMiss := func(a, b camera.Lens) float64 {
		return max(math.Abs(a.Fx-b.Fx), math.Abs(a.Fy-b.Fy), math.Abs(a.Cx-b.Cx), math.Abs(a.Cy-b.Cy), 100*math.Abs(a.Coefficients[0]-b.Coefficients[0]))
	}
	if !(lensMiss(got.Left, want.Left) < pixels && lensMiss(got.Right, want.Right) < pixels && miss.T.Norm() < metres && miss.R.Angle() < radians) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestTheTrueRigIsFoundWithoutThePairsThatMoved(t *testing.T) {
	views := photograph(trueRig, 20, 0.5, 1)
	views[3].corners[1], views[3].cameraFromBoard[1] = views[4].corners[1], views[4].cameraFromBoard[1]
	for i := range views[7].corners[1] {
		views[7].corners[1][i].Y += 4
	}
	r, err := solved(trueRig, views)
	if err != nil || len(r.Warnings) > 0 {
		t.Fatal(err, r.Warnings)
	}
	expectRig(t, r.Rig, trueRig, 2, 0.0003, 0.002)
	for i, v := range views {
		if moved := i == 3 || i == 7; moved != (v.Skipped != "") {
			t.Errorf("pair %d: %+v", i, v.Pair)
		}
	}
	if want := cornerNoise * math.Sqrt2; math.Abs(r.Error/want-1) > 0.05 {
		t.Errorf("the error is %.3f pixels, and the noise %.3f", r.Error, want)
	}
}

func TestTheFocalDeviationIsThatOfRepeatedCalibrations(t *testing.T) {
	const runs = 12
	var squares float64
	for seed := range uint64(runs) {
		r, err := solved(trueRig, photograph(trueRig, 6, 0.5, seed))
		if err != nil {
			t.Fatal(err)
		}
		deviations := (r.Rig.Left.Fx/trueRig.Left.Fx - 1) / r.FocalDeviation
		squares += deviations * deviations
	}
	if typical := math.Sqrt(squares / runs); typical < 0.5 || typical > 1.6 {
		t.Errorf("the focal length is typically %.2f of its deviation out", typical)
	}
}

func TestWhatCannotBeRightIsRefused(t *testing.T) {
	swapped := camera.Rig{Left: trueRig.Right, Right: trueRig.Left, LeftFromRight: trueRig.LeftFromRight.Inverse()}
	shuffled := photograph(trueRig, 8, 0.5, 1)
	for i, v := range photograph(trueRig, 8, 0.5, 2) {
		shuffled[i].corners[1], shuffled[i].cameraFromBoard[1] = v.corners[1], v.cameraFromBoard[1]
	}
	for want, views := range map[string][]view{
		"exchange the names": photograph(swapped, 8, 0.5, 1),
		"too alike":          photograph(trueRig, 8, 0.02, 1),
		"at one moment":      shuffled,
	} {
		if _, err := solved(trueRig, views); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCornersFoundFromAnotherEndAreRenumbered(t *testing.T) {
	for _, v := range photograph(trueRig, 20, 0.5, 3) {
		halfTurned := slices.Clone(v.corners[1])
		slices.Reverse(halfTurned)
		var square [2][]geom.Vec2
		var quarterTurned []geom.Vec2
		for i := range 36 {
			for side := range square {
				square[side] = append(square[side], v.corners[side][i/6*9+i%6])
			}
			quarterTurned = append(quarterTurned, v.corners[1][i%6*9+5-i/6])
		}
		if !slices.Equal(nineBySix.orderLike(v.corners[0], v.corners[1]), v.corners[1]) ||
			!slices.Equal(nineBySix.orderLike(v.corners[0], halfTurned), v.corners[1]) ||
			!slices.Equal(Board{Corners: image.Pt(6, 6)}.orderLike(square[0], quarterTurned), square[1]) {
			t.Fatalf("the order is wrong for %v", v.cameraFromBoard[0])
		}
	}
}

func TestTheFilesHoldTheRigAtItsFullSize(t *testing.T) {
	dir, views := t.TempDir(), photograph(trueRig, 8, 0.5, 1)
	var blank bytes.Buffer
	path := filepath.Join(dir, "blank.png")
	if png.Encode(&blank, image.NewGray(image.Rect(0, 0, 1280, 960))) != nil || os.WriteFile(path, blank.Bytes(), 0o600) != nil {
		t.Fatal("no picture")
	}
	for _, v := range views {
		v.Left, v.Right = path, path
	}
	rectified, err := Result{Rig: trueRig, used: views}.Rectify()
	if err != nil || outfile.WriteAll(dir, rectified.Files...) != nil {
		t.Fatal(err)
	}
	if rectified.RowError < cornerNoise/2 || rectified.RowError > cornerNoise {
		t.Errorf("rows differ by %.2f pixels, in pictures of half the size", rectified.RowError)
	}
	loaded, err := calib.Load(filepath.Join(dir, "left.yaml"), filepath.Join(dir, "right.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	raw, _ := loaded.Rig(calib.Pictures{})
	expectRig(t, raw, trueRig, 1e-6, 1e-8, 1e-7)
	if ideal, _ := loaded.Lens(calib.Pictures{Rectified: true}); math.Abs(ideal.Fx/850-1) > 0.1 || math.Abs(ideal.Cx/640-1) > 0.1 {
		t.Errorf("P is not for pictures of the full size: %+v", ideal)
	}
}

func TestPicturesArePairedByTheirNumbers(t *testing.T) {
	list := func(names string) (string, error) {
		dir := t.TempDir()
		for name := range strings.FieldsSeq(names) {
			if path := filepath.Join(dir, name); os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, nil, 0o600) != nil {
				t.Fatal("no file")
			}
		}
		pairs, err := listPairs(dir)
		var found []string
		for _, p := range pairs {
			found = append(found, p.Left+"+"+p.Right)
		}
		return strings.ReplaceAll(filepath.ToSlash(strings.Join(found, " ")), filepath.ToSlash(dir)+"/", ""), err
	}
	for names, want := range map[string]string{
		"left1.png left2.png left10.png right01.png right10.png": "left1.png+right01.png left10.png+right10.png left2.png+",
		"Left-0.JPG RIGHT-0.jpeg ._Left-0.JPG left.yaml":         "Left-0.JPG+RIGHT-0.jpeg",
		"left/a.pgm right/a.pgm left/._a.pgm":                    "left/a.pgm+right/a.pgm",
		"left1.png left1.jpg right1.png":                         "have the same number",
		"left1.bmp right1.bmp left2.png":                         "has no pair of pictures",
	} {
		if got, err := list(names); err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %q, %v", names, got, err)
		}
	}
}
