// Package web holds the operator's console, built into the program so that Go
// alone makes the product. Its source is in src; docs/console.md says how to
// rebuild dist from it.
package web

import (
	"embed"
	"io/fs"
)

//go:embed dist
var built embed.FS

// Files is the built console, with index.html at its root. The names under
// assets change with their content, so those files may be cached for ever.
var Files = func() fs.FS {
	files, err := fs.Sub(built, "dist")
	if err != nil {
		panic(err) // only a malformed name can fail
	}
	return files
}()
