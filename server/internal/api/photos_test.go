package api

import (
	"image"
	"image/jpeg"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/pilot"
)

func TestAPhotoKeepsTheCamerasFullSize(t *testing.T) {
	b := newBench(t, func(cfg *pilot.Config) { cfg.Setup.Source = mission.RealRobot })
	now := b.pilot.Status().Time
	show := func(r sensor.Reading) {
		b.robot.Readings <- r
		b.robot.Readings <- sensor.Battery{Time: now, Charge: 1} // which waits for the first to be taken in
	}
	b.expect("POST /photos", 409, "start recording")
	b.expect("POST /record", 200)
	b.expect("POST /photos", 409, "no camera")

	grey := image.NewGray(image.Rect(0, 0, 1241, 376))
	show(sensor.StereoPair{Time: now, Left: grey, Right: grey})
	show(sensor.Picture{Time: now.Add(-time.Minute), Image: image.NewRGBA(image.Rect(0, 0, 8, 8))})
	b.expect("POST /photos", 200, `"id":1,"mission":1`, `"width":1241`)

	grey = image.NewGray(image.Rect(0, 0, 1920, 1080))
	grey.Pix[0] = 255
	show(sensor.Picture{Time: now, Image: grey})
	b.expect("POST /photos", 200, `"id":2`, `"x":0,"y":0`)
	r := b.call("GET /photos/2")
	picture, err := jpeg.Decode(strings.NewReader(r.body))
	if err != nil || picture.Bounds() != grey.Rect || r.header.Get("Content-Type") != "image/jpeg" {
		t.Fatalf("the photo: %v, %v", r.header, err)
	}
	if corner := picture.(*image.Gray).Pix; corner[0] < 230 || corner[1] > 25 {
		t.Errorf("one bright pixel has become %v", corner[:2])
	}

	b.expect("POST /disarm", 200)
	b.expect("DELETE /photos/1", 200, `"revision":3`)
	b.expect("DELETE /photos/1", 404, "no photo 1")
	b.expect("GET /photos", 200, `[{"id":2,`)
	b.expect("GET /photos?mission=2", 200, `{"photos":[]}`)
	if err := b.handler.cfg.Store.Delete(t.Context(), 1); err != nil {
		t.Fatal(err)
	}
	b.expect("GET /photos/2", 404)
}
