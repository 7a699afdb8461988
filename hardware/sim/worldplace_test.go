package sim

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestAWorldFromASurveyKeepsItsPlaceOnTheEarth(t *testing.T) {
	survey := testenv.Data(t, "geo", "drone-dsm-utm.tif")
	w, err := NewWorld(survey, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, at := range []geom.Vec2{{}, {X: 40, Y: 10}, {X: -20, Y: 50}} {
		cell := w.Heights.IndexOf(at)
		at = w.Heights.Centre(cell)
		p := w.earth.Frame().Position(geom.Vec3{X: at.X, Y: at.Y, Z: float64(w.Heights.At(cell))})
		var height float64
		printed := testenv.Tool(t, fmt.Sprintln(p.Lon, p.Lat), "gdallocationinfo", "-valonly", "-wgs84", survey)
		if _, err := fmt.Sscan(strings.TrimSpace(printed), &height); err != nil || !(math.Abs(height-p.Alt) < 0.01) {
			t.Errorf("the ground at %v is %.3f m high, and by GDAL %s", p, p.Alt, printed)
		}
	}
}
