package nav

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// behaviourFile matches the files that belong to one behaviour, and the one that lists them all.
var behaviourFile = regexp.MustCompile(`^(behaviours|goal|climb|follow|look|teleop|journey|routine)(_\w+)?\.go$`)

func TestTheCoreNamesNoBehaviour(t *testing.T) {
	names, _ := filepath.Glob("*.go")
	private, core := map[string]bool{}, map[string]*ast.File{}
	for _, name := range names {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		switch {
		case err != nil:
			t.Fatal(err)
		case strings.HasSuffix(name, "_test.go"), name == "behaviours.go":
		case behaviourFile.MatchString(name):
			for _, declared := range topLevelNames(file) {
				private[declared] = true
			}
		default:
			core[name] = file
		}
	}
	if !private["goalNavigation"] || len(core) == 0 {
		t.Fatal("the files were not found")
	}
	for name, file := range core {
		ast.Inspect(file, func(node ast.Node) bool {
			if s, ok := node.(*ast.SelectorExpr); ok && strings.HasSuffix(types.ExprString(s.X), ".behaviours") {
				if field, own := reflect.TypeFor[behaviours]().FieldByName(s.Sel.Name); own && len(field.Index) == 1 {
					t.Errorf("%s uses the behaviour %s", name, field.Name)
				}
			} else if id, ok := node.(*ast.Ident); ok && private[id.Name] {
				t.Errorf("%s names %s", name, id.Name)
			}
			return true
		})
	}
}

// topLevelNames returns the unexported types, functions, variables and constants of a file.
func topLevelNames(file *ast.File) (names []string) {
	for _, declaration := range file.Decls {
		ast.Inspect(declaration, func(node ast.Node) bool {
			switch d := node.(type) {
			case *ast.GenDecl:
				return true
			case *ast.FuncDecl:
				if d.Recv == nil {
					names = append(names, d.Name.Name)
				}
			case *ast.TypeSpec:
				names = append(names, d.Name.Name)
			case *ast.ValueSpec:
				names = append(names, d.Names[0].Name)
			}
			return false
		})
	}
	return slices.DeleteFunc(names, ast.IsExported)
}
