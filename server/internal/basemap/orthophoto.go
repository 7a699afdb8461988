package basemap

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"math"
	"os"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"github.com/cairn-nav/cairn/internal/format/geotiff"
	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/internal/format/lines"
	"github.com/cairn-nav/cairn/internal/format/mbtiles"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	tileSide    = 256
	jpegQuality = 85
	// maxShrink is how many of the file's pixels may make one of a tile, across. It bounds a tile's work and memory,
	// and so how far out a file without overviews can be seen.
	maxShrink = 8
)

// orthophoto cuts tiles from a GeoTIFF, as they are asked for.
type orthophoto struct {
	*os.File
	tiff             *geotiff.File
	minZoom, maxZoom int
}

func openOrthophoto(file *os.File, size int64) (*orthophoto, error) {
	tiff, err := geotiff.Open(file, size)
	if err == nil {
		err = tiff.CheckPicture()
	}
	if err != nil {
		return nil, lines.FileError(file.Name(), err)
	}
	if err := grid.Placeable(file.Name(), tiff.System); err != nil {
		return nil, err
	}
	sizes := tiff.Sizes()
	full, coarsest := sizes[0], sizes[len(sizes)-1]
	onWeb := func(column int) geom.Vec2 {
		at := tiff.Corner.Add(geom.Vec2{X: float64(column) * tiff.Step.X, Y: float64(full.Y) / 2 * tiff.Step.Y})
		return geodesy.WebMercator{}.Project(tiff.System.Projection.Unproject(at))
	}
	// The zoom at which a tile's pixels are as large as the file's.
	native := math.Log2(tileMetres(0) / tileSide / onWeb(full.X/2+1).Sub(onWeb(full.X/2)).Norm())
	if !(math.Abs(native) < 2*mbtiles.MaxZoom) {
		return nil, fmt.Errorf("%s has no place on a web map", file.Name())
	}
	least := native - math.Log2(maxShrink*float64(full.X)/float64(coarsest.X))
	level := func(zoom float64) int { return min(max(int(math.Ceil(zoom)), 0), mbtiles.MaxZoom) }
	return &orthophoto{file, tiff, level(least), level(native)}, nil
}

// tileMetres returns the side of a tile, in Web Mercator's units.
func tileMetres(zoom int) float64 { return math.Ldexp(2*geodesy.WebMercatorEdge, -zoom) }

// pixelAt returns the column and the row of the whole file at a point of a zoom level, which is counted in tiles.
func (o *orthophoto) pixelAt(zoom int, x, y float64) geom.Vec2 {
	onWeb := geom.Vec2{X: x*tileMetres(zoom) - geodesy.WebMercatorEdge, Y: geodesy.WebMercatorEdge - y*tileMetres(zoom)}
	at := o.tiff.System.Projection.Project(geodesy.WebMercator{}.Unproject(onWeb)).Sub(o.tiff.Corner)
	return geom.Vec2{X: at.X / o.tiff.Step.X, Y: at.Y / o.tiff.Step.Y}
}

// Tile implements source. Within a tile, it takes the change of projection to be affine, which is right to within
// a pixel for any tile of less than 50 km.
func (o *orthophoto) Tile(_ context.Context, zoom, x, y int) ([]byte, error) {
	at := func(right, down float64) geom.Vec2 { return o.pixelAt(zoom, float64(x)+right, float64(y)+down) }
	middle, right, down := at(0.5, 0.5), at(1, 0.5).Sub(at(0, 0.5)), at(0.5, 1).Sub(at(0.5, 0))
	level, sizes := o.levelFor(right.Norm()/tileSide), o.tiff.Sizes()
	for _, v := range []*geom.Vec2{&middle, &right, &down} {
		v.X, v.Y = v.X*float64(sizes[level].X)/float64(sizes[0].X), v.Y*float64(sizes[level].Y)/float64(sizes[0].Y)
	}
	const border = 2 * maxShrink // for the filter
	reach := geom.Vec2{X: math.Abs(right.X) + math.Abs(down.X), Y: math.Abs(right.Y) + math.Abs(down.Y)}.Scale(0.5)
	if !(reach.Norm() < 2*maxShrink*tileSide && middle.Norm() < math.MaxInt32) {
		return nil, nil // so far from the map that its projection has broken down
	}
	low, high := middle.Sub(reach), middle.Add(reach)
	window := image.Rect(int(low.X), int(low.Y), int(high.X), int(high.Y)).Inset(-border).Intersect(image.Rectangle{Max: sizes[level]})
	if window.Empty() {
		return nil, nil
	}
	picture, err := o.tiff.Picture(level, window)
	if err != nil {
		return nil, lines.FileError(o.Name(), err)
	}
	tile := image.NewRGBA(image.Rect(0, 0, tileSide, tileSide))
	draw.BiLinear.Transform(tile, tileFromFile(middle, right, down), picture, window, draw.Src, nil)
	return encode(tile)
}

// levelFor returns the coarsest level that is fine enough, if each pixel of a tile spans so many of the whole file.
func (o *orthophoto) levelFor(shrink float64) (level int) {
	sizes := o.tiff.Sizes()
	for level+1 < len(sizes) && float64(sizes[0].X)/float64(sizes[level+1].X) <= shrink {
		level++
	}
	return level
}

// tileFromFile returns the transform of pixels, given where the tile's middle and its two sides lie in the file.
func tileFromFile(middle, right, down geom.Vec2) f64.Aff3 {
	k := tileSide / cmp.Or(right.X*down.Y-right.Y*down.X, 1)
	across, along := geom.Vec2{X: down.Y, Y: -down.X}.Scale(k), geom.Vec2{X: -right.Y, Y: right.X}.Scale(k)
	return f64.Aff3{across.X, across.Y, tileSide/2 - across.Dot(middle), along.X, along.Y, tileSide/2 - along.Dot(middle)}
}

// encode uses JPEG where it can, since the tiles share the robot's link with its pictures.
func encode(tile *image.RGBA) ([]byte, error) {
	var file bytes.Buffer
	var err error
	if tile.Opaque() {
		err = jpeg.Encode(&file, tile, &jpeg.Options{Quality: jpegQuality})
	} else {
		err = png.Encode(&file, tile)
	}
	return file.Bytes(), err
}
