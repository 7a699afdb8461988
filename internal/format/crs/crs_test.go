package crs

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/testenv"
)

// GDAL writes each system in several dialects. Those that have no codes check the table of codes too.
func TestSystemsAsGDALWritesThem(t *testing.T) {
	codes := []int{4326, 4258, 3857, 3035, 4277, 23032, 2263} // the last four cannot be placed
	for _, run := range utmCodes {
		codes = append(codes, run.last)
	}
	for _, code := range codes {
		want, known := ByEPSG(code)
		printed := testenv.Tool(t, "", "gdalsrsinfo", "--single-line", "-o", "wkt_all", fmt.Sprint("EPSG:", code))
		texts := []string{}
		for line := range strings.Lines(printed) {
			if strings.Contains(line, "[") {
				texts = append(texts, line)
			}
		}
		if len(texts) < 3 {
			t.Fatalf("GDAL printed %s", printed)
		}
		if known {
			texts = append(texts, want.WKT)
		}
		for _, text := range texts {
			if got, err := Parse(text); err != nil || got.Projection != want.Projection || got.Name == "" || got.Geographic == (got.Unit != 0) {
				t.Errorf("EPSG:%d gave %+v, %v", code, got, err)
			}
		}
	}
}

func TestArcInfoKeys(t *testing.T) {
	const utm = "Projection    UTM\nZone          19\nDatum         WGS84\nUnits         METERS\nZunits        NO\nYshift        10000000\nParameters\n"
	for text, want := range map[string]geodesy.Projection{
		utm: geodesy.UTM{Zone: 19, South: true},
		strings.Replace(utm, "WGS84", "NAD27", 1):      nil,
		strings.Replace(utm, "METERS", "FEET", 1):      nil,
		"Projection GEOGRAPHIC\nDatum NAD83\nUnits DD": geodesy.Degrees{},
	} {
		if got, err := Parse(text); err != nil || got.Projection != want {
			t.Errorf("%q gave %+v, %v", text, got, err)
		}
	}
}

func TestWhatIsNoSystemIsRefused(t *testing.T) {
	for _, text := range []string{"", "a project file", `PROJCS["cut",GEOGCS[`, strings.Repeat("A[", 1000), "]]"} {
		if got, err := Parse(text); err == nil {
			t.Errorf("%.30q gave %+v", text, got)
		}
	}
}
