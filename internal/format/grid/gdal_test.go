package grid

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

// rewrite runs one of GDAL's commands on a file, and returns the file that it makes.
func rewrite(t *testing.T, from, command string) string {
	t.Helper()
	words, to := strings.Fields(command), filepath.Join(t.TempDir(), "map.tif")
	if strings.Contains(command, "AAIGrid") {
		to = strings.TrimSuffix(to, "tif") + "asc"
	}
	testenv.Tool(t, "", words[0], append(words[1:], "-q", from, to)...)
	return to
}

func open(t *testing.T, path string) (*HeightMap, *Window) {
	t.Helper()
	h, err := Open(path, Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { h.Close() })
	w, err := h.Read(h.Bounds())
	if err != nil {
		t.Fatal(err)
	}
	return h, w
}

func numbers(t *testing.T, line string) (values []float64) {
	t.Helper()
	for word := range strings.FieldsSeq(line) {
		value, err := strconv.ParseFloat(strings.Replace(word, "-nan", "nan", 1), 64)
		if err != nil {
			t.Fatal(err)
		}
		values = append(values, value)
	}
	return values
}

// agreesWithGDAL compares the place and the height of every cell, and those of a window with the whole. Besides heights
// below -1000, any that are given stand for no data.
func agreesWithGDAL(t *testing.T, path string, noData ...float64) *HeightMap {
	t.Helper()
	h, w := open(t, path)
	cells := 0
	for line := range strings.Lines(testenv.Tool(t, "", "gdal_translate", "-q", "-b", "1", "-unscale", "-ot", "Float32", "-of", "XYZ", path, "/vsistdout/")) {
		want := numbers(t, line)
		at := geom.Vec2{X: want[0], Y: want[1]}
		i := h.Nearest(at)
		got, centre := w.Values[i.Y*h.Width+i.X], h.Point(float64(i.X)+0.5, float64(i.Y)+0.5)
		known := want[2] > -1000 && !slices.Contains(noData, want[2])
		if (known && got != float32(want[2])) || known == math.IsNaN(float64(got)) || w.Distance(centre, at) > 1e-3 {
			t.Fatalf("got %v at %v, and GDAL %v", got, centre, want)
		}
		cells++
	}
	if cells != len(w.Values) {
		t.Fatalf("got %d cells, and GDAL %d", len(w.Values), cells)
	}
	box := geom.Box{Min: geom.Index{X: 17, Y: 5}, Max: geom.Index{X: 37, Y: 35}}
	part, err := h.Read(box)
	if err != nil || !same(geom.Raster{Values: part.Values}, geom.Raster{Values: cropped(w.Values, h.Width, box)}) {
		t.Fatalf("a window differs from the whole: %v", err)
	}
	return h
}

// placedAsByGDAL compares the latitude and longitude of a corner.
func placedAsByGDAL(t *testing.T, path string, h *HeightMap) {
	t.Helper()
	if err := h.Placeable(); err != nil {
		t.Fatal(err)
	}
	want := numbers(t, testenv.Tool(t, "0 0", "gdaltransform", "-t_srs", "EPSG:4326", path))
	got := h.System.Projection.Unproject(h.Point(0, float64(h.Height)))
	if math.Hypot(got.Lon-want[0], got.Lat-want[1]) > 1e-8 {
		t.Errorf("the north-west corner is at %v, and GDAL's at %v", got, want)
	}
}

func TestSurveysAgreeWithGDAL(t *testing.T) {
	for _, name := range []string{"dem-utm-lzw.tif", "dem-degrees-int16.tif", "drone-dsm-utm.tif"} {
		path := testenv.Data(t, "geo", name)
		placedAsByGDAL(t, path, agreesWithGDAL(t, path))
	}
}

func TestAnotherProjectionNamesAWarpThatWorks(t *testing.T) {
	path := rewrite(t, droneCorner(t), "gdal_translate -a_srs EPSG:3035")
	agreesWithGDAL(t, testenv.Data(t, "geo", "dem-bigtiff-3035.tif"))
	h, _ := open(t, path)
	before, hint, _ := strings.Cut(fmt.Sprint(h.Placeable()), "gdalwarp")
	if !strings.Contains(before, "EPSG:3035") {
		t.Fatalf("got %v", h.Placeable())
	}
	words := strings.Fields(hint)
	testenv.Tool(t, "", "gdalwarp", words...)
	warped := words[len(words)-1]
	placedAsByGDAL(t, warped, agreesWithGDAL(t, warped, 0))
}

// droneCorner returns a part of a drone's survey, with some cells that have no data.
func droneCorner(t *testing.T) string {
	t.Helper()
	return rewrite(t, testenv.Data(t, "geo", "drone-dsm-utm.tif"), "gdal_translate -srcwin -10 180 70 50")
}

func TestEveryEncodingAgreesWithGDAL(t *testing.T) {
	const tiles = " -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=32"
	source := rewrite(t, droneCorner(t), "gdalwarp -dstnodata 0")
	for _, options := range []string{
		"-ot Byte -co COMPRESS=PACKBITS -co BLOCKYSIZE=7",
		"-ot Int16 -a_scale 0.25 -a_offset 8 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG",
		"-ot UInt16 -co COMPRESS=DEFLATE -co PREDICTOR=2 -b 1 -b 1" + tiles,
		"-ot Int32 -co BIGTIFF=YES -co ENDIANNESS=BIG" + tiles,
		"-ot UInt32 -co COMPRESS=ZSTD -co PREDICTOR=2 -b 1 -b 1 -co INTERLEAVE=BAND",
		"-co COMPRESS=LZW -co PREDICTOR=3 -co BIGTIFF=YES" + tiles,
		"-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=3 -b 1 -b 1 -co BLOCKYSIZE=50",
		"-ot Float64 -co COMPRESS=LZW -co PREDICTOR=2 -mo AREA_OR_POINT=Point",
		"-co SPARSE_OK=YES -srcwin -40 0 110 50" + tiles,
		"-a_nodata none -mask mask --config GDAL_TIFF_INTERNAL_MASK YES",
		"-of COG -co BLOCKSIZE=64 -co OVERVIEW_COUNT=1",
		"-co PROFILE=BASELINE -co TFW=YES -srcwin 30 0 40 50",
		"-a_ullr 0 0 70 50", // south is up
	} {
		t.Run(options, func(t *testing.T) { agreesWithGDAL(t, rewrite(t, source, "gdal_translate "+options), 0) })
	}
}

func TestEverySystemAgreesWithGDAL(t *testing.T) {
	source := droneCorner(t)
	for _, command := range []string{
		"gdalwarp -t_srs EPSG:4326", "gdalwarp -t_srs EPSG:3857", "gdalwarp -t_srs EPSG:32751",
		"gdal_translate -a_srs EPSG:25833+5783", "gdal_translate -a_srs EPSG:26915",
	} {
		t.Run(command, func(t *testing.T) {
			tiff := rewrite(t, source, command)
			h := agreesWithGDAL(t, tiff)
			placedAsByGDAL(t, tiff, h)
			if asc := agreesWithGDAL(t, rewrite(t, tiff, "gdal_translate -of AAIGrid")); asc.System.Projection != h.System.Projection {
				t.Errorf("the .prj gives %+v, and the tags %+v", asc.System, h.System)
			}
		})
	}
}

func TestFeetBecomeMetres(t *testing.T) {
	source := droneCorner(t)
	_, metres := open(t, source)
	last := len(metres.Values) - 1
	for options, heightUnit := range map[string]float64{"EPSG:2263+6360": 1200.0 / 3937, "EPSG:2263 -of AAIGrid": 1} {
		h, w := open(t, rewrite(t, source, "gdal_translate -a_srs "+options))
		if math.Abs(w.Heights.Cell-0.8*1200/3937) > 1e-9 || math.Abs(float64(w.Values[last]/metres.Values[last])-heightUnit) > 1e-6 ||
			(len(h.Warnings) == 1) != (heightUnit == 1) {
			t.Errorf("%s: got cells of %g m, a height of %g for %g, and %q", options, w.Heights.Cell, w.Values[last], metres.Values[last], h.Warnings)
		}
	}
}

// A plane that rises 1 in 10 to the north and 1 in 20 to the east, at 60° north. A degree there is 111,412 m of latitude
// and 55,800 m of longitude.
func TestDegreesKeepTheirSlopes(t *testing.T) {
	text := "ncols 20\nnrows 20\nxllcorner 10\nyllcorner 59.9999\ncellsize 0.00001\n"
	for n := range 400 {
		text += fmt.Sprintln(0.1*1.11412*float64(19-n/20) + 0.05*0.558*float64(n%20))
	}
	h, w := open(t, save(t, text))
	if len(h.Warnings) != 1 || !strings.Contains(h.Warnings[0], "degrees") {
		t.Errorf("got the warnings %q", h.Warnings)
	}
	r := w.Heights
	for i := range r.Bounds().Grow(-2).Cells() {
		east, north := r.At(i.Add(geom.Index{X: 1}))-r.At(i), r.At(i.Add(geom.Index{Y: 1}))-r.At(i)
		if math.Abs(float64(east)/r.Cell-0.05) > 1e-3 || math.Abs(float64(north)/r.Cell-0.1) > 1e-3 {
			t.Fatalf("cells of %g m rise by %g to the east and %g to the north at %v", r.Cell, east, north, i)
		}
	}
}

func TestTIFFFaultsAreNamed(t *testing.T) {
	whole, err := os.ReadFile(testenv.Data(t, "geo", "drone-dsm-utm.tif"))
	if err != nil {
		t.Fatal(err)
	}
	withWidth := func(width uint32) []byte {
		entry := bytes.Index(whole, []byte{0, 1, 3, 0, 1, 0, 0, 0}) // tag 256, of one short
		return slices.Concat(whole[:entry], []byte{0, 1, 4, 0, 1, 0, 0, 0}, binary.LittleEndian.AppendUint32(nil, width), whole[entry+12:])
	}
	flipped := slices.Clone(whole)
	flipped[len(flipped)/2] ^= 1
	for want, path := range map[string]string{
		"cut short":        save(t, string(whole[:len(whole)-200])),
		"is cut short":     save(t, string(whole[:100])),
		"cannot be decode": save(t, string(flipped)),
		"blocks, but it":   save(t, string(withWidth(1e6))),
		"the limit is":     save(t, string(withWidth(4e9))),
		"--basemap":        testenv.Data(t, "geo", "orthophoto-utm.tif"),
		"by LERC":          rewrite(t, droneCorner(t), "gdal_translate -co COMPRESS=LERC"),
		"control points":   rewrite(t, droneCorner(t), "gdal_translate -gcp 0 0 0 0 -gcp 9 0 7 7 -gcp 0 9 7 -7"),
	} {
		if _, err := ReadHeights(path, Options{}); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestADamagedTIFFNeverPanics(t *testing.T) {
	for _, options := range []string{"-co COMPRESS=LZW -co PREDICTOR=3 -co BIGTIFF=YES", "-ot Byte -co COMPRESS=JPEG -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16"} {
		valid, err := os.ReadFile(rewrite(t, testenv.Data(t, "geo", "dem-utm-lzw.tif"), "gdal_translate -srcwin 0 0 8 8 "+options))
		if err != nil {
			t.Fatal(err)
		}
		path := save(t, "")
		for damaged := range testenv.Mutations(valid, 1000) {
			if err := os.WriteFile(path, damaged, 0o600); err != nil {
				t.Fatal(err)
			}
			if r, err := ReadHeights(path, Options{}); err == nil && (len(r.Values) != r.Width*r.Height || !(r.Cell > 0)) {
				t.Fatalf("got %d values for %d × %d cells of %g m", len(r.Values), r.Width, r.Height, r.Cell)
			}
		}
	}
}
