package settings

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/goccy/go-yaml/ast"
)

// Decode sets each field of a tagged struct that the file gives a value, and leaves the others. An
// empty string clears a field.
func (f *File) Decode(into any) error { return f.decodeSection("", reflect.ValueOf(into).Elem(), "") }

func (f *File) decodeSection(prefix string, section reflect.Value, tag reflect.StructTag) error {
	for i, m := range members(section.Type(), tag) {
		key := prefix + m.name
		if section.Kind() == reflect.Struct {
			if err := f.decode(key, section.Field(i), m.tag); err != nil {
				return err
			}
			continue
		}
		value := reflect.New(m.typ).Elem()
		if err := f.decode(key, value, m.tag); err != nil {
			return err
		}
		if value.IsZero() && f.Has(key) && !section.IsNil() {
			section.SetMapIndex(reflect.ValueOf(m.name).Convert(section.Type().Key()), reflect.Value{})
		} else if !value.IsZero() {
			if section.IsNil() {
				section.Set(reflect.MakeMap(section.Type()))
			}
			section.SetMapIndex(reflect.ValueOf(m.name).Convert(section.Type().Key()), value)
		}
	}
	return nil
}

func (f *File) decode(key string, into reflect.Value, tag reflect.StructTag) error {
	if members(into.Type(), tag) != nil {
		if into.Kind() == reflect.Pointer && into.IsNil() {
			if !f.Has(key) {
				return nil
			}
			into.Set(reflect.New(into.Type().Elem()))
		}
		return f.decodeSection(key+".", reflect.Indirect(into), tag)
	}
	if !f.Has(key) {
		return nil
	}
	if err := f.decodeValue(f.entries[key].value, into, tag); err != nil {
		return fmt.Errorf("line %d: %s %w", f.Line(key), key, err)
	}
	return nil
}

func (f *File) decodeValue(node ast.Node, into reflect.Value, tag reflect.StructTag) error {
	switch t := into.Type(); {
	case t == reflect.TypeFor[Vector](), t == reflect.TypeFor[*Vector](), t == reflect.TypeFor[Point]():
		return decodeVector(node, into, tag)
	case t.Kind() == reflect.Slice:
		items := itemsOf(node)
		if t.Elem().Kind() == reflect.Array && (len(items) == 0 || items[0].Type() != ast.SequenceType) {
			items = []ast.Node{node}
		}
		into.SetZero()
		for _, item := range items {
			value := reflect.New(t.Elem()).Elem()
			if err := f.decodeValue(item, value, tag); err != nil {
				return err
			}
			into.Set(reflect.Append(into, value))
		}
		return nil
	}
	text, single := scalar(node)
	if !single {
		return errors.New("must be a single value")
	}
	if text == "" {
		into.SetZero()
		return nil
	}
	value, err := f.parse(text, into.Type(), tag)
	if err == nil {
		set(into, value)
	}
	return err
}

// set stores a value in a field, or in a new variable for a pointer field to point to.
func set(into reflect.Value, value any) {
	if into.Kind() == reflect.Pointer {
		into.Set(reflect.New(into.Type().Elem()))
		into = into.Elem()
	}
	into.Set(reflect.ValueOf(value).Convert(into.Type()))
}

var booleans = map[string]bool{"true": true, "yes": true, "false": false, "no": false}

func (f *File) parse(text string, t reflect.Type, tag reflect.StructTag) (any, error) {
	word := strings.ToLower(text)
	switch choices := tag.Get("enum"); {
	case t == reflect.TypeFor[Path]():
		if text = filepath.FromSlash(strings.ReplaceAll(text, `\`, "/")); filepath.IsAbs(text) {
			return text, nil
		}
		return filepath.Join(f.dir, text), nil
	case t == reflect.TypeFor[*bool]():
		if boolean, known := booleans[word]; known {
			return boolean, nil
		}
		return nil, fmt.Errorf("must be one of false, no, true, yes, not %q", text)
	case choices != "":
		if slices.Contains(strings.Split(choices, ","), word) {
			return word, nil
		}
		return nil, fmt.Errorf("must be one of %s, not %q", strings.ReplaceAll(choices, ",", ", "), text)
	case t.Kind() == reflect.String:
		return text, nil
	}
	if value := parseNumber(text); rangeOf(tag).contains(value) {
		return value, nil
	}
	return nil, fmt.Errorf("must be %s, not %q", cmp.Or(tag.Get("want"), fmt.Sprintf("a number of %s, %v", tag.Get("unit"), rangeOf(tag))), text)
}

func decodeVector(node ast.Node, into reflect.Value, tag reflect.StructTag) error {
	var numbers []float64
	for _, item := range itemsOf(node) {
		text, _ := scalar(item)
		numbers = append(numbers, parseNumber(text))
	}
	within := rangeOf(tag)
	count, want, example := len(Vector{}), "three numbers", "[0.2, 0, -0.1]"
	if into.Type() == reflect.TypeFor[Point]() {
		count, want, example = len(Point{}), "pairs of numbers", "[[0.4, 0], [-0.2, 0.25], [-0.2, -0.25]]"
	}
	if len(numbers) != count || slices.ContainsFunc(numbers, func(v float64) bool { return !within.contains(v) }) {
		return fmt.Errorf("must be %s of %s within ±%g, with decimal points, as %s", want, tag.Get("unit"), within.high, example)
	}
	set(into, numbers)
	return nil
}

// itemsOf returns the items of a list, without the empty ones. A single value counts as a list of one.
func itemsOf(node ast.Node) []ast.Node {
	items := []ast.Node{node}
	if sequence, ok := node.(*ast.SequenceNode); ok {
		items = slices.Clone(sequence.Values)
	}
	return slices.DeleteFunc(items, func(item ast.Node) bool {
		text, single := scalar(item)
		return single && text == ""
	})
}

func scalar(node ast.Node) (text string, single bool) {
	switch node := node.(type) {
	case nil, *ast.NullNode:
		return "", true
	case *ast.LiteralNode:
		return strings.TrimSpace(node.Value.Value), true
	case ast.ScalarNode:
		return strings.TrimSpace(node.GetToken().Value), true
	}
	return "", false
}
