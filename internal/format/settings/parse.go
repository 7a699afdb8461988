// Package settings reads a hand-edited YAML file into a tagged struct, and describes that struct as a JSON
// Schema. It accepts tabs, decimal commas, choices in any letter case, and a single value in place of a list.
// Each error names the line and the key.
//
// A field may be a string, a Path, a *bool, a *float64, a *Vector, a slice of strings, Paths, numbers,
// Points or Vectors, a struct, a pointer to a struct, or a Table of any of those. Its tags are:
//
//	yaml   its key
//	doc    its description
//	enum   the allowed values of a string, separated by commas
//	unit   the unit of its numbers, in the plural
//	range  the interval that its numbers must lie in, as (0,20) or [-10,10]
//	want   the expected value in words, for an error message, if unit and range do not say it well
package settings

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"

	"github.com/cairn-nav/cairn/internal/format/lines"
	"github.com/cairn-nav/cairn/internal/format/yamltree"
)

const maxBytes = 64 << 10

// File is the entries of a YAML file by their full keys, such as limits.step.
type File struct {
	dir     string // what paths are relative to
	keys    []string
	entries map[string]entry
}

// entry is one key's value. The zero value is a key that was left out.
type entry struct {
	line  int
	value ast.Node
}

// Read parses a file that may hold only the keys of T.
func Read[T any](path string) (*File, error) {
	var text []byte
	for line, err := range lines.All(path) {
		if err != nil {
			return nil, err
		}
		if text = append(text, normaliseLine(line.Text)+"\n"...); len(text) > maxBytes {
			return nil, fmt.Errorf("%s: this file must be YAML text of at most %d kB", path, maxBytes>>10)
		}
	}
	file, err := Parse[T](string(text), filepath.Dir(path))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

// Parse is like Read for a text, whose paths are relative to dir. YAML forbids tabs as indentation, so Parse
// tries them as 2, 4 and 8 spaces. A wrong width always gives an error, provided that no section shares a key
// with a section inside it.
func Parse[T any](text, dir string) (*File, error) {
	var first error
	keys := Keys[T]()
	for _, width := range []int{2, 4, 8} {
		entries, err := flatten(strings.ReplaceAll(text, "\t", strings.Repeat(" ", width)), keys)
		if err == nil {
			return &File{dir, keys, entries}, nil
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

// Has reports whether the file gives a key a value.
func (f *File) Has(key string) bool {
	_, null := f.entries[key].value.(*ast.NullNode)
	return f.entries[key].value != nil && !null
}

// Line returns the line number of a key, or 0 if the file lacks the key.
func (f *File) Line(key string) int { return f.entries[key].line }

// Marshal writes the file out again, without its comments. edit may replace each value, or drop it by returning nil.
func (f *File) Marshal(edit func(key string, value any) any) ([]byte, error) {
	return yaml.Marshal(f.section("", edit))
}

func (f *File) section(prefix string, edit func(key string, value any) any) (section yaml.MapSlice) {
	for _, key := range f.keys {
		name, within := strings.CutPrefix(key, prefix)
		if !within || !f.Has(key) || strings.Contains(name, ".") {
			continue
		}
		var value any
		if _, nested := f.entries[key].value.(*ast.MappingNode); nested {
			value = f.section(key+".", edit)
		} else if yaml.NodeToValue(f.entries[key].value, &value) == nil {
			value = edit(key, value)
		}
		if value != nil {
			section = append(section, yaml.MapItem{Key: name, Value: value})
		}
	}
	return section
}

func flatten(text string, keys []string) (map[string]entry, error) {
	file, err := yamltree.Parse(text)
	if err != nil {
		return nil, err
	}
	c := collector{keys: keys, found: map[string]entry{}, anchors: map[string]ast.Node{}}
	for _, document := range file.Docs {
		if err := c.collect("", document.Body); err != nil {
			return nil, err
		}
	}
	return c.found, nil
}

var decimalComma = regexp.MustCompile(`(:\s+\d+),(\d+\s*(?:[,}#]|$))`)

// normaliseLine corrects no-break spaces and decimal commas. YAML treats a no-break space as a letter, and
// between braces it would split "step: 0,15" into two entries.
func normaliseLine(line string) string {
	return decimalComma.ReplaceAllString(strings.ReplaceAll(line, "\u00a0", " "), "$1.$2")
}

// collector flattens a YAML tree into entries.
type collector struct {
	keys    []string
	found   map[string]entry
	anchors map[string]ast.Node
}

// collect takes in one section, whose keys all start with prefix.
func (c collector) collect(prefix string, section ast.Node) error {
	switch section := section.(type) {
	case nil, *ast.NullNode, *ast.DirectiveNode:
		return nil
	case *ast.MappingNode:
		for _, pair := range section.Values {
			if err := c.add(prefix, pair); err != nil {
				return err
			}
		}
		return nil
	}
	example := slices.IndexFunc(c.keys, func(key string) bool { return strings.HasPrefix(key, prefix) })
	return fmt.Errorf(`line %d: expected "key: value", with a key such as %s`,
		section.GetToken().Position.Line, strings.TrimPrefix(c.keys[example], prefix))
}

func (c collector) add(prefix string, pair *ast.MappingValueNode) error {
	name := pair.Key.GetToken()
	key, s := prefix+name.Value, entry{line: name.Position.Line, value: c.resolve(pair.Value)}
	if !slices.Contains(c.keys, key) {
		return fmt.Errorf("line %d: unknown key %q; %s", s.line, name.Value, suggest(prefix, name.Value, c.keys))
	}
	if earlier, ok := c.found[key]; ok {
		return fmt.Errorf("line %d: %s is already set on line %d", s.line, key, earlier.line)
	}
	c.found[key] = s
	if slices.ContainsFunc(c.keys, func(k string) bool { return strings.HasPrefix(k, key+".") }) {
		return c.collect(key+".", s.value)
	}
	return nil
}

// resolve looks through tags, anchors and aliases to the value itself.
func (c collector) resolve(node ast.Node) ast.Node {
	switch node := node.(type) {
	case *ast.TagNode:
		return c.resolve(node.Value)
	case *ast.AnchorNode:
		value := c.resolve(node.Value)
		c.anchors[node.Name.GetToken().Value] = value
		return value
	case *ast.AliasNode:
		if value, ok := c.anchors[node.Value.GetToken().Value]; ok {
			return value
		}
	}
	return node
}
