package grid

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

var nan, inf = float32(math.NaN()), float32(math.Inf(1))

const cleanASC = `ncols 3
nrows 2
xllcorner 559705.125
yllcorner 4380220.5
cellsize 0.5
NODATA_value -9999
1.5 2.5 -9999
4.5 -5.5 6.5
`

func save(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "ground")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func same(a, b geom.Raster) bool {
	return a.Lattice == b.Lattice && a.Bounds() == b.Bounds() && slices.EqualFunc(a.Values, b.Values, func(p, q float32) bool {
		return p == q || (math.IsNaN(float64(p)) && math.IsNaN(float64(q)))
	})
}

func checkFailure(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "ground: ") {
		t.Errorf("got %v, want the file's name and %q", err, want)
	}
}

func editASC(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(cleanASC) }

func TestASCAsPeopleSaveIt(t *testing.T) {
	want := geom.Raster{
		Lattice: geom.Lattice{Origin: geom.Vec2{X: 559705.125, Y: 4380220.5}, Cell: 0.5},
		Width:   3, Height: 2, Values: []float32{4.5, -5.5, 6.5, 1.5, 2.5, nan},
	}
	utf16, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(cleanASC)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"clean":           cleanASC,
		"BOM":             "\ufeff" + cleanASC,
		"UTF-16":          utf16,
		"CRLF":            editASC("\n", "\r\n"),
		"CR":              editASC("\n", "\r"),
		"tabs":            editASC(" ", "\t"),
		"blank lines":     "\n# a note\n" + editASC("\n", " \n\n"),
		"no last newline": strings.TrimSpace(cleanASC),
		"upper case":      strings.ToUpper(cleanASC),
		"decimal commas":  editASC(".", ","),
		"spreadsheet":     editASC(".", ",", " ", ";"),
		"centres":         editASC("xllcorner 559705.125", "xllcenter 559705.375", "yllcorner 4380220.5", "yllcenter 4380220.75"),
		"dx and dy":       editASC("cellsize 0.5", "dx 0.5\ndy 0.5"),
		"wrapped":         editASC("2.5 ", "2.5\n", "-5.5 ", "-5.5\n"),
		"one line":        editASC("2.5 -9999\n", "2.5 -9999 "),
		"no-data 0":       editASC("-9999", "0"),
		"no-data NaN":     editASC("-9999", "nan"),
		"no-data rounded": editASC("value -9999", "value -3.4028234663852886e+38", "-9999", "-3.40282e+38"),
		"no-data unsaid":  editASC("NODATA_value -9999\n", ""),
	} {
		if got, err := ReadHeights(save(t, text), Options{}); err != nil || !same(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestASCFaultsAreNamed(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"", "not a GeoTIFF, a PNG or an ESRI"},
		{"II*\x00", "the TIFF is cut short"},
		{"BM\x00", "not a map in a text format"},
		{editASC("cellsize", "celsize", "\n", "\r\n"), `line 5: unknown key "celsize"`},
		{editASC("cellsize 0.5\n", ""), "lacks cellsize"},
		{editASC("nrows 2\n", ""), "lacks nrows"},
		{editASC("nrows 2", "ncols 2"), "line 2: ncols is given twice"},
		{editASC("cellsize 0.5", "cellsize"), "line 5: cellsize needs a number"},
		{editASC("cellsize 0.5", "cellsize 0"), "above zero"},
		{editASC("cellsize 0.5", "cellsize nan"), "cellsize cannot be NaN"},
		{editASC("cellsize 0.5", "dx 1\ndy 1e9"), "more than the limit"},
		{editASC("ncols 3", "ncols -3"), "cannot have -3 columns"},
		{editASC("ncols 3", "ncols 4000000000", "nrows 2", "nrows 4000000000"), "more than the limit"},
		{editASC("ncols 3", "ncols 2", "nrows 2", "nrows 3"), "ncols and nrows are swapped"},
		{editASC(" 6.5", ""), "ends after 5 of its 3 × 2 values"},
		{cleanASC + "7", "line 9: there are more"},
		{editASC("4.5 -5.5 ", "4.5,-5.5,"), `line 8: "4.5,-5.5,6.5" is not a number`},
	} {
		_, err := ReadHeights(save(t, c.text), Options{})
		checkFailure(t, err, c.want)
	}
}

func TestWrittenASCReadsBackExactly(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		corner := rapid.Float64Range(-1e7, 1e7)
		r := geom.Raster{Width: rapid.IntRange(1, 6).Draw(t, "width"), Height: rapid.IntRange(1, 6).Draw(t, "height")}
		r.Origin, r.Cell = geom.Vec2{X: corner.Draw(t, "x"), Y: corner.Draw(t, "y")}, rapid.Float64Range(0.001, 30).Draw(t, "cell")
		value := rapid.OneOf(rapid.Float32Range(-9000, 9000), rapid.Just(nan))
		r.Values = rapid.SliceOfN(value, r.Width*r.Height, r.Width*r.Height).Draw(t, "values")
		var text bytes.Buffer
		if err := WriteASC(&text, r); err != nil {
			t.Fatal(err)
		}
		layout, values, err := readASC(&text)
		if got := (geom.Raster{Lattice: r.Lattice, Width: r.Width, Height: r.Height, Values: values}); err != nil || layout != layoutOf(r) || !same(got, r) {
			t.Fatalf("got %v, %v, %v", layout, values, err)
		}
	})
}

func TestWriteASCGivesTheSixLineHeader(t *testing.T) {
	r, _ := ReadHeights(save(t, cleanASC), Options{})
	var text strings.Builder
	if err := WriteASC(&text, r); err != nil || text.String() != cleanASC {
		t.Errorf("got %q, %v", text.String(), err)
	}
}

func TestSurveyedGrid(t *testing.T) {
	r, err := ReadHeights(testenv.Data(t, "terrain", "landslide.asc"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	corner := geom.Vec2{X: 361015.59563119, Y: 70223.434086869}
	if northWest := r.At(geom.Index{Y: 121}); r.Origin != corner || northWest != 479.9628 {
		t.Errorf("got corner %v and %g m in the north-west", r.Origin, northWest)
	}
}

func encoded(t *testing.T, picture image.Image) string {
	t.Helper()
	var b strings.Builder
	if err := png.Encode(&b, picture); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestPNG(t *testing.T) {
	square := image.Rect(0, 0, 2, 2)
	deep, holed := image.NewGray16(square), image.NewNRGBA(square)
	deep.SetGray16(0, 0, color.Gray16{Y: 65535})
	deep.SetGray16(1, 1, color.Gray16{Y: 1})
	holed.SetNRGBA(0, 0, color.NRGBA{R: 51, G: 51, B: 51, A: 200})
	holed.SetNRGBA(1, 1, color.NRGBA{A: 255})
	for picture, values := range map[image.Image][]float32{
		deep:  {-1, -1 + 5.0/65535, 4, -1},
		holed: {nan, -1, 0, nan},
	} {
		want := geom.Raster{Lattice: geom.Lattice{Cell: 0.1}, Width: 2, Height: 2, Values: values}
		if got, err := ReadHeights(save(t, encoded(t, picture)), Options{Cell: 0.1, Low: -1, High: 4}); err != nil || !same(got, want) {
			t.Errorf("%T: got %v, %v", picture, got, err)
		}
	}
}

func TestPNGFaultsAreNamed(t *testing.T) {
	red := image.NewNRGBA(image.Rect(0, 0, 2, 2))
	red.SetNRGBA(1, 0, color.NRGBA{R: 255, A: 255})
	file := encoded(t, red)
	huge := []byte(file)
	binary.BigEndian.PutUint64(huge[16:], 50000<<32|50000)
	binary.BigEndian.PutUint32(huge[29:], crc32.ChecksumIEEE(huge[12:29]))
	for content, want := range map[string]string{
		file:               "pixel at 1,0 is coloured",
		file[:len(file)/2]: "damaged",
		string(huge):       "50000 × 50000 cells are more than the limit",
	} {
		_, err := ReadHeights(save(t, content), Options{Cell: 1, High: 1})
		checkFailure(t, err, want)
	}
	if _, err := ReadHeights(save(t, file), Options{Cell: 1}); !errors.Is(err, ErrNoScale) {
		t.Errorf("without heights: got %v", err)
	}
}

func TestMovingAI(t *testing.T) {
	const clean = "type octile\nheight 2\nwidth 3\nmap\n.@G\nTSW\n"
	want := geom.Raster{Lattice: geom.Lattice{Cell: 1}, Width: 3, Height: 2, Values: []float32{inf, 0, inf, 0, inf, 0}}
	for _, text := range []string{clean, "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n\r\n")} {
		if got, err := ReadMovingAI(save(t, text)); err != nil || !same(got, want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		cleanASC:                                "line 1: a Moving AI map starts with",
		strings.TrimSuffix(clean, "TSW\n"):      "ends after 1 of its 2 rows",
		strings.TrimSuffix(clean, "W\n"):        "line 6: the row has 2 cells, not 3",
		strings.Replace(clean, "@", "x", 1):     "line 5: 'x' is no kind of ground",
		strings.Replace(clean, "3", "3e+09", 1): "more than the limit",
		clean + "...":                           "line 7: there are more",
	} {
		_, err := ReadMovingAI(save(t, text))
		checkFailure(t, err, want)
	}
}
