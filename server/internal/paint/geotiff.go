package paint

import (
	"image"
	"io"
	"maps"
	"math"

	"github.com/cairn-nav/cairn/internal/format/geotiff"
	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// WriteGeoTIFF writes a map's heights above the ellipsoid and its dangers as two bands, with north up, in the UTM zone
// of the map's anchor. Each pixel has the values of the cell at its middle. The pixels are half as wide as the cells, so
// that every cell is in one however the two grids are turned, and no hazard is lost.
func WriteGeoTIFF(w io.Writer, m *terrain.Map, anchor geodesy.Anchor) error {
	p := projectedMap{Map: m, tiles: maps.Collect(m.ChangedSince(nil)), frame: anchor.Frame(), zone: geodesy.UTMAt(anchor.Origin), pixel: m.Lattice().Cell / 2}
	size := p.cover(KnownBox(m))
	return geotiff.Write(w, geotiff.Map{
		Size: size, Keys: geotiff.ZoneKeys(p.zone), Bands: []string{grid.HeightBand, DangerBand}, Fill: p.fill,
		Placement: geotiff.Placement{Corner: p.corner, Step: geom.Vec2{X: p.pixel, Y: -p.pixel}},
	})
}

// projectedMap is a map under the pixels of a north-up grid.
type projectedMap struct {
	*terrain.Map
	tiles  map[geom.Index]*terrain.Tile
	frame  geodesy.Frame
	zone   geodesy.UTM
	corner geom.Vec2 // the north-west one, in the zone
	pixel  float64
}

// cover puts the grid over some cells, and returns its size.
func (p *projectedMap) cover(cells geom.Box) image.Point {
	if cells.Empty() {
		cells = geom.BoxAt(geom.Index{})
	}
	cells = cells.Grow(1)
	pixels, box := geom.Lattice{Cell: p.pixel}, geom.Box{}
	for _, corner := range []geom.Index{cells.Min, cells.Max, {X: cells.Min.X, Y: cells.Max.Y}, {X: cells.Max.X, Y: cells.Min.Y}} {
		at := p.Lattice().Centre(corner)
		box = box.Union(geom.BoxAt(pixels.IndexOf(p.zone.Project(p.frame.Position(geom.Vec3{X: at.X, Y: at.Y})))))
	}
	p.corner = geom.Vec2{X: float64(box.Min.X), Y: float64(box.Max.Y)}.Scale(p.pixel)
	return image.Pt(box.Size())
}

// inWorld returns the middle of a pixel.
func (p *projectedMap) inWorld(pixel image.Point) geom.Vec2 {
	return p.frame.Ground(p.zone.Unproject(p.corner.Add(geom.Vec2{X: float64(pixel.X) + 0.5, Y: -float64(pixel.Y) - 0.5}.Scale(p.pixel))))
}

// fill takes the projection, and the ground's fall below the world's plane, to be linear within a window.
func (p *projectedMap) fill(window image.Rectangle, set func(image.Point, int, float32)) error {
	first, size := p.inWorld(window.Min), window.Size()
	right := p.inWorld(window.Min.Add(image.Pt(size.X, 0))).Sub(first)
	down := p.inWorld(window.Min.Add(image.Pt(0, size.Y))).Sub(first)
	if !p.hasTileNear(first.Add(right.Add(down).Scale(0.5)), right.Add(down).Norm()/2+p.pixel) {
		return nil
	}
	altitude := func(at geom.Vec2) float64 { return p.frame.Position(geom.Vec3{X: at.X, Y: at.Y}).Alt }
	datum := altitude(first)
	riseRight, riseDown := altitude(first.Add(right))-datum, altitude(first.Add(down))-datum
	for n := range size.X * size.Y {
		offset := image.Pt(n%size.X, n/size.X)
		x, y := float64(offset.X)/float64(size.X), float64(offset.Y)/float64(size.Y)
		cell := p.At(p.Lattice().IndexOf(first.Add(right.Scale(x)).Add(down.Scale(y))))
		set(window.Min.Add(offset), 0, float32(float64(cell.Height)+datum+x*riseRight+y*riseDown))
		set(window.Min.Add(offset), 1, GridDanger(cell))
	}
	return nil
}

// hasTileNear lets the empty parts of a long route's bounding box be skipped.
func (p *projectedMap) hasTileNear(at geom.Vec2, radius float64) bool {
	tiles := geom.Lattice{Origin: p.Lattice().Origin, Cell: p.Lattice().Cell * terrain.TileSize}
	for key := range geom.BoxAt(tiles.IndexOf(at)).Grow(int(math.Ceil(radius / tiles.Cell))).Cells() {
		if p.tiles[key] != nil {
			return true
		}
	}
	return false
}
