package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/cairn-nav/cairn/"

var vocabulary = []string{"nav/geom", "nav/sensor", "nav/camera", "nav/body", "nav/internal/polygon"}

// stack is the navigation code. internal/nav holds the parts of it that the server uses too, and that are not exported.
var stack = []string{"nav", "internal/nav"}

func under(pkg string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return pkg == root || strings.HasPrefix(pkg, root+"/") })
}

// forbidden tells why one package may not import another.
func forbidden(pkg, imported string) string {
	own, ours := strings.CutPrefix(imported, module)
	switch {
	case !ours:
		if under(pkg, stack...) && (under(imported, "os", "net", "log", "crypto/rand") || imported == "math/rand") {
			return "nav is pure"
		}
	case own == "internal/testenv":
		return "that is for tests"
	case under(pkg, vocabulary...) && !under(own, vocabulary...):
		return "the vocabulary stands alone"
	case under(pkg, stack...):
		if !under(own, stack...) && !under(own, "internal/cores", "internal/code", "internal/geodesy") {
			return "nav knows no robot, format or server"
		}
	case under(pkg, "internal", "hardware") && under(own, stack...) && !under(own, vocabulary...):
		return "formats and hardware speak only the vocabulary"
	case under(pkg, "internal") && under(own, "hardware"), under(pkg, "internal", "hardware") && under(own, "server", "web", "migrations"):
		return "imports run from the server downwards"
	}
	return ""
}

func TestImportsRunOneWay(t *testing.T) {
	files := 0
	err := filepath.WalkDir(".", func(name string, entry fs.DirEntry, err error) error {
		name = filepath.ToSlash(name)
		if err != nil {
			return err
		}
		if entry.Name() == "node_modules" || name == "nav/stereo/neongen" { // a program that writes the kernels
			return fs.SkipDir
		}
		if path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		files++
		for _, spec := range file.Imports {
			if why := forbidden(path.Dir(name), strings.Trim(spec.Path.Value, `"`)); why != "" {
				t.Errorf("%s imports %s, but %s", name, spec.Path.Value, why)
			}
		}
		return nil
	})
	if err != nil || files == 0 {
		t.Fatalf("read %d files: %v", files, err)
	}
}
