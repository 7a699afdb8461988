// Package mbtiles reads the pictures of an MBTiles 1.3 file, which is an SQLite database of Web Mercator tiles.
package mbtiles

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"path/filepath"
	"strings"

	_ "modernc.org/sqlite" // the driver
)

// Signature is how every such file starts.
const Signature = "SQLite format 3\x00"

// MaxZoom is the finest level that is read. A pixel of it covers about 2 mm.
const MaxZoom = 26

// File is an open MBTiles file.
type File struct {
	MinZoom, MaxZoom int
	// Attribution is the credit that the file asks for. It may be HTML.
	Attribution string

	db *sql.DB
	// fromNorth is set for a file whose rows count from the north, against the standard.
	fromNorth bool
}

// Open opens a file, and checks that its tiles are pictures.
func Open(ctx context.Context, path string) (*File, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// As immutable, it can be read from a folder that cannot be written.
	name := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"), RawQuery: "mode=ro&immutable=1"}
	db, err := sql.Open("sqlite", name.String())
	if err != nil {
		return nil, err
	}
	f := &File{db: db}
	if err := f.describe(ctx); err != nil {
		db.Close()
		return nil, err
	}
	return f, nil
}

func (f *File) describe(ctx context.Context) error {
	var least, most sql.NullInt64
	var sample []byte
	var attribution, scheme sql.NullString
	err := f.db.QueryRowContext(ctx, `SELECT (SELECT min(zoom_level) FROM tiles), (SELECT max(zoom_level) FROM tiles),
		(SELECT tile_data FROM tiles LIMIT 1), (SELECT value FROM metadata WHERE name = 'attribution'),
		(SELECT value FROM metadata WHERE name = 'scheme')`).Scan(&least, &most, &sample, &attribution, &scheme)
	switch {
	case err != nil:
		return fmt.Errorf("this is not an MBTiles file, or it is cut short: %w", err)
	case !least.Valid || least.Int64 < 0 || least.Int64 > MaxZoom:
		return errors.New("the MBTiles file has no tiles")
	case MediaType(sample) == "":
		return errors.New("the MBTiles file holds vector tiles, and Cairn draws only PNG, JPEG and WebP: render it to those first")
	}
	f.MinZoom, f.MaxZoom = int(least.Int64), int(min(most.Int64, MaxZoom))
	f.Attribution, f.fromNorth = attribution.String, scheme.String == "xyz"
	return nil
}

// Close closes the file.
func (f *File) Close() error { return f.db.Close() }

// Tile returns a tile's picture, or nil if there is none. As on the web, y counts from the north.
func (f *File) Tile(ctx context.Context, zoom, x, y int) (picture []byte, err error) {
	if !f.fromNorth {
		y = 1<<zoom - 1 - y
	}
	err = f.db.QueryRowContext(ctx, `SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?`, zoom, x, y).Scan(&picture)
	if errors.Is(err, sql.ErrNoRows) || (err == nil && MediaType(picture) == "") {
		return nil, nil
	}
	return picture, err
}

// MediaType returns that of a PNG, JPEG or WebP picture, and otherwise "".
func MediaType(tile []byte) string {
	switch kind := http.DetectContentType(tile); kind {
	case "image/png", "image/jpeg", "image/webp":
		return kind
	}
	return ""
}
