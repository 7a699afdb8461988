package main

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestOtherSystemsTypeCheck finds what would not compile for them, at a small
// part of the cost of compiling: of others' code it checks only the declarations.
func TestOtherSystemsTypeCheck(t *testing.T) {
	for system, arch := range map[string]string{"darwin": "arm64", "windows": "amd64"} {
		t.Run(system, func(t *testing.T) {
			files, checked := token.NewFileSet(), map[string]*types.Package{"unsafe": types.Unsafe}
			for _, pkg := range sources(t, system, arch) {
				if checked[pkg.ImportPath] != nil {
					continue
				}
				ours := strings.HasPrefix(pkg.ImportPath+"/", module)
				config := types.Config{Importer: importer{checked, pkg.ImportMap}, Sizes: types.SizesFor("gc", arch), IgnoreFuncBodies: !ours}
				var err error
				if checked[pkg.ImportPath], err = config.Check(pkg.ImportPath, files, pkg.parse(t, files), nil); err != nil {
					t.Fatal(err)
				}
			}
			if checked[module+"server"] == nil {
				t.Error("the server was not checked")
			}
		})
	}
}

// source is a package as go list describes it.
type source struct {
	ImportPath, Dir string
	GoFiles         []string
	ImportMap       map[string]string
}

// sources lists the program's packages, each after those that it imports.
func sources(t *testing.T, system, arch string) (all []source) {
	var stderr strings.Builder
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", "-json=ImportPath,Dir,GoFiles,ImportMap", ".")
	list.Env, list.Stderr = append(os.Environ(), "GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=0"), &stderr
	listed, err := list.Output()
	if err != nil {
		t.Fatalf("go list: %v\n%s", err, &stderr)
	}
	for decoder := json.NewDecoder(bytes.NewReader(listed)); decoder.More(); {
		var pkg source
		if err := decoder.Decode(&pkg); err != nil {
			t.Fatal(err)
		}
		all = append(all, pkg)
	}
	return all
}

func (s source) parse(t *testing.T, files *token.FileSet) (parsed []*ast.File) {
	for _, name := range s.GoFiles {
		file, err := parser.ParseFile(files, filepath.Join(s.Dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		parsed = append(parsed, file)
	}
	return parsed
}

type importer struct {
	checked  map[string]*types.Package
	vendored map[string]string
}

func (i importer) Import(path string) (*types.Package, error) {
	if actual, ok := i.vendored[path]; ok {
		path = actual
	}
	return i.checked[path], nil
}
