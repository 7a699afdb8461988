package server

import (
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/geotiff"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// translated returns the file that gdal_translate makes of a grid.
func translated(t *testing.T, asc string, options ...string) string {
	t.Helper()
	from, to := filepath.Join(t.TempDir(), "in.asc"), filepath.Join(t.TempDir(), "out.tif")
	if err := os.WriteFile(from, []byte(asc), 0o600); err != nil {
		t.Fatal(err)
	}
	testenv.Tool(t, "", "gdal_translate", append(options, "-q", from, to)...)
	return contentOf(t, to)
}

func TestPlanGivesTheSameRouteInEveryForm(t *testing.T) {
	fence := fenceUpTo(0.5)
	want := askPlan(t, "a.asc", fence, westToEast)
	at := geodesy.ENU(geodesy.Position{Lat: 52, Lon: 5})
	in := func(p geodesy.Projection, code string) (content, flags string) {
		xy := func(x, y float64) geom.Vec2 { return p.Project(at.Position(geom.Vec3{X: x, Y: y})) }
		corners := fmt.Sprintf("-a_srs %s -a_ullr %.11f %.11f %.11f %.11f", code, xy(-2, 1.5).X, xy(-2, 1.5).Y, xy(2, -1.5).X, xy(2, -1.5).Y)
		first, last := want.Path[0], want.Path[len(want.Path)-1]
		from, to := xy(first[0], first[1]), xy(last[0], last[1])
		return translated(t, fence, strings.Fields(corners)...), fmt.Sprintf("--from %.11f,%.11f --to %.11f,%.11f", from.X, from.Y, to.X, to.Y)
	}
	check := func(content, flags string) {
		t.Helper()
		if got := askPlan(t, "a.tif", content, flags); got.status != 0 || math.Abs(got.Length-want.Length) > 0.002 {
			t.Errorf("%s: got %g m, want %g: %s", flags, got.Length, want.Length, got.stderr)
		}
	}
	check(in(geodesy.Degrees{}, "EPSG:4326"))
	check(in(geodesy.WebMercator{}, "EPSG:3857"))
	check(translated(t, fence, "-co", "PROFILE=BASELINE"), "--cell 0.05 --from 0.52,0.97 --to 3.52,0.97")
	check(strings.Replace(fence, "cellsize 0.05", "dx 0.050003\ndy 0.049998", 1), westToEast)
}

func TestPlanKeepsItsInputsProjection(t *testing.T) {
	out := t.TempDir()
	input := testenv.Data(t, "geo", "dem-degrees-int16.tif")
	got := askPlan(t, "a.tif", contentOf(t, input), "--from 6,49.7 --to 6.2,49.8 --robot rover", "--out", out)
	var places strings.Builder
	for _, p := range got.Path {
		fmt.Fprintln(&places, p[0], p[1])
	}
	want := testenv.Tool(t, places.String(), "gdallocationinfo", "-valonly", "-wgs84", input)
	for _, name := range []string{"elevation.asc", "elevation.tif"} {
		if heights := testenv.Tool(t, places.String(), "gdallocationinfo", "-valonly", "-wgs84", filepath.Join(out, name)); heights != want || want == "" {
			t.Errorf("%s has %q along the route, and the input %q", name, heights, want)
		}
	}
	measured := testenv.Tool(t, "", "ogrinfo", "-q", filepath.Join(out, "route.geojson"), "-dialect", "sqlite", "-sql",
		"select ST_Length(geometry, 1) as metres from route")
	var length float64
	if _, err := fmt.Sscan(measured[strings.LastIndex(measured, "=")+1:], &length); err != nil || math.Abs(length-got.Length) > 0.02 {
		t.Errorf("the route is %.3f m long, and by GDAL %s", got.Length, measured)
	}
	if plain := askPlan(t, "a.asc", fenceUpTo(0), westToEast, "--out", out); !strings.Contains(plain.stderr, "elevation.prj is left from another map") {
		t.Errorf("got %q", plain.stderr)
	}
	if swapped := askPlan(t, "a.tif", contentOf(t, input), "--from 49.7,6 --to 49.8,6.2"); !strings.Contains(swapped.stderr, "longitude first") {
		t.Errorf("got %q", swapped.stderr)
	}
}

// A map of 400 million cells, with a wall that is longer than the first window is wide.
func TestPlanReadsOnlyAWindowOfALargeMap(t *testing.T) {
	const side, middle, wallEnd = 20000, 10000, 300
	var file strings.Builder
	zone := geodesy.UTM{Zone: 32}
	err := geotiff.Write(&file, geotiff.Map{
		Size: image.Pt(side, side), Keys: geotiff.ZoneKeys(zone), Bands: []string{"height"},
		Placement: geotiff.Placement{Corner: geom.Vec2{X: 499000, Y: 5001000}, Step: geom.Vec2{X: 0.1, Y: -0.1}},
		Fill: func(window image.Rectangle, set func(image.Point, int, float32)) error {
			window = window.Intersect(image.Rect(middle-5, middle-wallEnd, middle+5, middle+wallEnd))
			for n := range window.Dx() * window.Dy() {
				at := window.Min.Add(image.Pt(n%window.Dx(), n/window.Dx()))
				set(at, 0, float32(at.X%2))
			}
			return nil
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	got := askPlan(t, "large.tif", file.String(), "--from 499998,5000000 --to 500002,5000000")
	if got.status != 0 || got.Length < 60 || got.Length > 66 || !strings.Contains(got.stderr, "only the part from") {
		t.Errorf("got %g m and %q", got.Length, got.stderr)
	}
	got = askPlan(t, "large.tif", file.String(), "--from 499100,4999100 --to 500900,5000900")
	if got.status != 2 || !strings.Contains(got.stderr, "more than the limit") || strings.Count(got.stderr, "\n") != 1 {
		t.Errorf("got status %d and %q", got.status, got.stderr)
	}
}
