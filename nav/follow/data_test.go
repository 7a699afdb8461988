package follow

import (
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/logs"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stereo"
	"github.com/cairn-nav/cairn/nav/vo"
)

// The middle of the cyclist's back in the first and the last frame, at half size.
// Both are model-labelled, from the pictures.
var firstBack, lastBack = image.Pt(408, 113), image.Pt(357, 109)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// street returns the frames of KITTI's drive 0005, placed by visual odometry.
func street(t testing.TB) (frames []*Frame) {
	log := must(logs.Open(testenv.Data(t, "logs", "kitti-raw-0005"), hardware.Profile{}))
	mount, cfg := log.Sensors().Stereo, vo.DefaultConfig()
	rectifier := must(stereo.NewRectifier(mount.Rig))
	cam := rectifier.Camera()
	cfg.Anchors = 1
	matcher, odometer := must(stereo.NewMatcher(cam.Width, cam.Height, stereo.DefaultConfig())), must(vo.New(cam, mount.BodyFromLeft, cfg))
	worldFromBody := geom.Identity()
	for reading, err := range log.Readings() {
		if pair, ok := must(reading, err).(sensor.StereoPair); ok {
			left, right, err := rectifier.Rectify(pair)
			d := matcher.Match(must(left, err), right)
			if m := odometer.Track(pair.Time, left, right, d).Motion; m != nil {
				worldFromBody = worldFromBody.Mul(m.ThenFromNow)
			}
			frames = append(frames, &Frame{pair.Time, cam, left, d, worldFromBody.Mul(mount.BodyFromLeft)})
		}
	}
	return frames
}

func TestARealCyclistIsTrackedWithASmoothRange(t *testing.T) {
	frames := street(t)
	tracker := must(Pick(frames[0], firstBack, true))
	var ranges []float64
	var boxes []image.Rectangle
	for n, f := range frames {
		target := tracker.Track(f)
		if target.Hidden {
			t.Errorf("lost in frame %d", n)
		}
		ranges, boxes = append(ranges, target.Top.Sub(f.WorldFromCamera.T).XY().Norm()), append(boxes, target.Box)
	}
	var roughest float64
	for n := 2; n < len(ranges); n++ {
		roughest = max(roughest, math.Abs(ranges[n]-2*ranges[n-1]+ranges[n-2]))
	}
	t.Logf("ranges %.2f; the greatest second difference is %.3f m", ranges, roughest)
	if last := boxes[len(boxes)-1]; len(frames) != 30 || roughest > 0.1 || !lastBack.In(last.Inset(last.Dx()/4)) {
		t.Errorf("%d frames, ending in %v", len(frames), last)
	}
	if folder := os.Getenv("CAIRN_TEST_PICTURES"); folder != "" {
		file := must(os.Create(filepath.Join(folder, "cyclist.png")))
		defer file.Close()
		if err := png.Encode(file, overlays(frames, boxes)); err != nil {
			t.Error(err)
		}
	}
}

// overlays lays out the middle of each frame, with its box.
func overlays(frames []*Frame, boxes []image.Rectangle) image.Image {
	const across = 6
	crop := image.Rect(270, 40, 490, 187)
	sheet := image.NewRGBA(image.Rect(0, 0, across*crop.Dx(), len(frames)/across*crop.Dy()))
	for n, f := range frames {
		shift := image.Pt(n%across*crop.Dx(), n/across*crop.Dy()).Sub(crop.Min)
		box := boxes[n].Intersect(crop)
		draw.Draw(sheet, crop.Add(shift), f.Image, crop.Min, draw.Src)
		draw.Draw(sheet, box.Add(shift), image.NewUniform(color.RGBA{255, 0, 160, 255}), image.Point{}, draw.Src)
		draw.Draw(sheet, box.Inset(1).Add(shift), f.Image, box.Inset(1).Min, draw.Src)
	}
	return sheet
}

// BenchmarkFrame times all that following adds to a frame: tracking, and erasing the target.
func BenchmarkFrame(b *testing.B) {
	frames := street(b)
	var tracker *Tracker
	for n := 0; b.Loop(); n = (n + 1) % (len(frames) - 1) {
		if n == 0 {
			b.StopTimer()
			tracker = must(Pick(frames[0], firstBack, true))
			b.StartTimer()
		}
		Erase(frames[n+1], tracker.Track(frames[n+1]).Top.XY())
	}
}
