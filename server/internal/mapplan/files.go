package mapplan

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/cairn-nav/cairn/internal/format/feature"
	"github.com/cairn-nav/cairn/internal/format/geojson"
	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

// Files returns the map's picture and grids, and the route. Without a route, the picture shows what blocks it.
// The grids of a height map keep its cells and its projection, so that they lie over it in a GIS.
func (p Plan) Files() []outfile.File {
	route, w := outfile.File{Name: "route.csv", Write: p.writeCSV}, p.m.window
	if w == nil {
		return append(paint.MapFiles(p.m.Map, p.overlay), route)
	}
	files := slices.Concat(p.gridFiles("elevation", grid.HeightBand, w.Values), p.gridFiles("danger", paint.DangerBand, p.m.ownDangers()),
		[]outfile.File{paint.MapPicture(p.m.Map, p.overlay), route})
	if w.System.Projection != nil {
		files = append(files, outfile.File{Name: "route.geojson", Write: p.writeGeoJSON})
	}
	return files
}

// Leftovers warns of the files in a folder that only another map gives. A GIS would take them for this one's, and an old
// .prj would put a new grid in the wrong place.
func Leftovers(folder string, written []outfile.File) (warnings []string) {
	for _, name := range []string{"elevation.prj", "danger.prj", "elevation.tif", "danger.tif", "route.geojson"} {
		path := filepath.Join(folder, name)
		if _, err := os.Stat(path); err == nil && !slices.ContainsFunc(written, func(f outfile.File) bool { return f.Name == name }) {
			warnings = append(warnings, path+" is left from another map: delete it")
		}
	}
	return warnings
}

func (p Plan) gridFiles(name, band string, values []float32) []outfile.File {
	w := p.m.window
	files := []outfile.File{{Name: name + ".asc", Write: func(out io.Writer) error { return w.Own.WriteASC(out, values) }}}
	if w.System.WKT != "" {
		files = append(files, outfile.File{Name: name + ".prj", Write: func(out io.Writer) error {
			_, err := io.WriteString(out, w.System.WKT)
			return err
		}})
	}
	if p.keys != nil {
		files = append(files, outfile.File{Name: name + ".tif", Write: func(out io.Writer) error {
			return w.Own.WriteTIFF(out, *p.keys, band, values)
		}})
	}
	return files
}

// ownDangers returns the worst danger in each of the file's own cells, south row first.
func (m *mapFile) ownDangers() []float32 {
	own := m.window.Own
	dangers := slices.Repeat([]float32{float32(math.NaN())}, own.Width*own.Height)
	for i := range m.bounds.Cells() {
		at, cell := own.Nearest(m.window.FromMetres(m.Lattice().Centre(i))), m.At(i)
		if worst := &dangers[at.Y*own.Width+at.X]; cell.Assessed() && !(*worst > cell.Danger) {
			*worst = paint.GridDanger(cell)
		}
	}
	return dangers
}

func (p Plan) writeGeoJSON(w io.Writer) error {
	if !p.Reachable {
		return geojson.Write(w, nil)
	}
	route := feature.Feature{Shape: feature.Line, Flat: true, Properties: map[string]any{
		feature.Kind: "route", "length": p.Length, "cost": p.Cost, "worst": p.Worst,
	}}
	for _, at := range p.Path {
		route.Positions = append(route.Positions, p.m.window.System.Projection.Unproject(geom.Vec2{X: at[0], Y: at[1]}))
	}
	return geojson.Write(w, []feature.Feature{route})
}
