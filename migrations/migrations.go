// Package migrations holds the numbered SQL files that build the mission
// database. A file that has been released never changes: add another.
package migrations

import "embed"

// Files are the migrations, in the form that goose reads.
//
//go:embed *.sql
var Files embed.FS
