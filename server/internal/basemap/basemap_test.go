package basemap

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/testenv"
)

func translate(t *testing.T, name, options string) string {
	t.Helper()
	to := filepath.Join(t.TempDir(), name)
	testenv.Tool(t, "", "gdal_translate", append(strings.Fields(options), "-q", testenv.Data(t, "geo", "orthophoto-utm.tif"), to)...)
	return to
}

func decode(t *testing.T, file []byte, err error) image.Image {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	picture, _, err := image.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// difference returns the mean difference in green, of 255, where both pictures are opaque, with the second shifted.
func difference(a, b image.Image, shift image.Point) (mean float64, pixels int) {
	for n := range tileSide * tileSide {
		at := image.Pt(n%tileSide, n/tileSide)
		_, greenA, _, alphaA := a.At(at.X, at.Y).RGBA()
		_, greenB, _, alphaB := b.At(at.X+shift.X, at.Y+shift.Y).RGBA()
		if min(alphaA, alphaB) == math.MaxUint16 && at.Add(shift).In(b.Bounds()) {
			mean, pixels = mean+math.Abs(float64(greenA)-float64(greenB))/257, pixels+1
		}
	}
	return mean / float64(pixels), pixels
}

func TestTilesLieWhereGDALWarpsThem(t *testing.T) {
	const zoom = 18
	side, at := tileMetres(zoom), geodesy.WebMercator{}.Project(geodesy.Position{Lat: 46.84265, Lon: -91.99381})
	x, y := math.Floor((at.X+geodesy.WebMercatorEdge)/side), math.Floor((geodesy.WebMercatorEdge-at.Y)/side)
	west, north := x*side-geodesy.WebMercatorEdge, geodesy.WebMercatorEdge-y*side
	photo, warped := testenv.Data(t, "geo", "orthophoto-utm.tif"), filepath.Join(t.TempDir(), "tile.png")
	testenv.Tool(t, "", "gdalwarp", append(strings.Fields(fmt.Sprintf("-q -t_srs EPSG:3857 -r bilinear -ts 256 256 -te %f %f %f %f",
		west, north-side, west+side, north)), photo, warped)...)
	file, err := os.ReadFile(warped)
	want := decode(t, file, err)
	_, covered := difference(want, want, image.Point{})

	for _, path := range []string{
		photo,
		translate(t, "jpeg.tif", "-of COG -co COMPRESS=JPEG -co QUALITY=95 -co BLOCKSIZE=128 -outsize 400% 400%"), // read from an overview
		translate(t, "deep.tif", "-ot UInt16 -scale 0 255 0 65535 -co INTERLEAVE=BAND -co COMPRESS=LZW"),
		translate(t, "photo.mbtiles", "-of MBTiles"),
	} {
		m, err := Open(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		defer m.Close()
		file, _, err := m.Tile(t.Context(), zoom, int(x), int(y))
		got := decode(t, file, err)
		mean, pixels := difference(want, got, image.Point{})
		t.Logf("%s: %.2f levels apart over %d pixels", m.Name, mean, pixels)
		if _, own := difference(got, got, image.Point{}); !(mean < 8) || math.Abs(float64(own)/float64(covered)-1) > 0.06 {
			t.Errorf("%s differs by %.1f levels, and covers %d pixels for GDAL's %d", m.Name, mean, own, covered)
		}
		for _, shift := range []image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
			if shifted, _ := difference(want, got, shift); shifted < mean {
				t.Errorf("%s fits better if it is shifted by %v", m.Name, shift)
			}
		}
		for _, far := range [][2]int{{int(x) + 9, int(y)}, {0, 0}, {int(x) + 1<<(zoom-2), 1 << (zoom - 1)}, {-1, 0}} {
			if file, _, err := m.Tile(t.Context(), zoom, far[0], far[1]); file != nil || err != nil {
				t.Errorf("%s has %d bytes at %v, %v", m.Name, len(file), far, err)
			}
		}
	}
}

func TestWhatIsNoBaseMapIsRefusedWithItsCause(t *testing.T) {
	tiles, err := os.ReadFile(testenv.Data(t, "geo", "world.mbtiles"))
	cut := filepath.Join(t.TempDir(), "cut.mbtiles")
	if err != nil || os.WriteFile(cut, tiles[:len(tiles)/2], 0o600) != nil {
		t.Fatal(err)
	}
	vector := filepath.Join(t.TempDir(), "vector.mbtiles")
	testenv.Tool(t, "", "ogr2ogr", vector, testenv.Data(t, "geo", "walk.gpx"), "waypoints")
	for path, want := range map[string]string{
		testenv.Data(t, "geo", "drone-dsm-utm.tif"):       "not a picture",
		testenv.Data(t, "geo", "walk.gpx"):                "neither a GeoTIFF nor",
		translate(t, "laea.tif", "-a_srs EPSG:3035"):      "gdalwarp -t_srs",
		translate(t, "plain.tif", "-co PROFILE=BASELINE"): "names no coordinate system",
		cut: "cut short", vector: "vector tiles", "absent.tif": "absent.tif",
	} {
		if _, err := Open(t.Context(), path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v", path, err)
		}
	}
}
