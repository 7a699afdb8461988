// Package basemap serves an orthophoto or an MBTiles file as the tiles of a web map, which the console draws under
// the terrain. Nothing plans on it.
package basemap

import (
	"context"
	"errors"
	"fmt"
	"html"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/geotiff"
	"github.com/cairn-nav/cairn/internal/format/lines"
	"github.com/cairn-nav/cairn/internal/format/mbtiles"
)

// Info describes a base map to a console.
type Info struct {
	Name        string `json:"name"`
	Attribution string `json:"attribution" doc:"The credit that the file asks for, as plain text"`
	MinZoom     int    `json:"min_zoom"`
	MaxZoom     int    `json:"max_zoom"`
	Version     string `json:"version" doc:"Changes with the file"`
}

// Map is an open base map.
type Map struct {
	Info
	source source
	// turn lets one tile be made at a time, so that a console that pans cannot take the cores from the robot.
	turn chan struct{}
}

type source interface {
	// Tile returns a picture, or nil if the map has nothing there.
	Tile(ctx context.Context, zoom, x, y int) ([]byte, error)
	io.Closer
}

// Open opens a GeoTIFF or an MBTiles file, recognised by its content.
func Open(ctx context.Context, path string) (*Map, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, lines.FileError(path, err)
	}
	m := &Map{Info: Info{Name: filepath.Base(path)}, turn: make(chan struct{}, 1)}
	if err := m.open(ctx, file); err != nil {
		file.Close()
		return nil, err
	}
	return m, nil
}

func (m *Map) open(ctx context.Context, file *os.File) error {
	head := make([]byte, len(mbtiles.Signature))
	stat, err := file.Stat()
	if err == nil {
		m.Version = fmt.Sprintf("%x-%x", stat.ModTime().UnixNano(), stat.Size())
		_, err = file.ReadAt(head, 0)
	}
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return lines.FileError(file.Name(), err)
	case geotiff.Sniff(head):
		photo, err := openOrthophoto(file, stat.Size())
		if err != nil {
			return err
		}
		m.source, m.MinZoom, m.MaxZoom = photo, photo.minZoom, photo.maxZoom
		return nil
	case string(head) == mbtiles.Signature:
		tiles, err := mbtiles.Open(ctx, file.Name())
		if err != nil {
			return lines.FileError(file.Name(), err)
		}
		m.source, m.MinZoom, m.MaxZoom, m.Attribution = tiles, tiles.MinZoom, tiles.MaxZoom, plainText(tiles.Attribution)
		return file.Close()
	}
	return fmt.Errorf("%s is neither a GeoTIFF nor an MBTiles file: gdal_translate -of COG makes a GeoTIFF of other maps", file.Name())
}

var htmlTag = regexp.MustCompile(`<[^>]*>`)

func plainText(markup string) string {
	return fmt.Sprintf("%.200s", strings.Join(strings.Fields(html.UnescapeString(htmlTag.ReplaceAllString(markup, " "))), " "))
}

// Close closes the file.
func (m *Map) Close() error { return m.source.Close() }

// Tile returns a tile's picture and its media type, or nothing if the map does not cover it. y counts from the north.
func (m *Map) Tile(ctx context.Context, zoom, x, y int) (picture []byte, mediaType string, err error) {
	if zoom < m.MinZoom || zoom > m.MaxZoom || min(x, y) < 0 || max(x, y) >= 1<<zoom {
		return nil, "", nil
	}
	select {
	case m.turn <- struct{}{}:
		defer func() { <-m.turn }()
	case <-ctx.Done():
		return nil, "", ctx.Err()
	}
	picture, err = m.source.Tile(ctx, zoom, x, y)
	return picture, mbtiles.MediaType(picture), err
}
