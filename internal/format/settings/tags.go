package settings

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
)

// Path is a file's name. Decode makes a relative one relative to the file that gives it.
type Path string

// Vector is three numbers.
type Vector [3]float64

// Point is two numbers.
type Point [2]float64

// Table is a map that may have only certain keys.
type Table interface{ Keys() []string }

// member is one key of a section: a field of a struct, or an entry of a map.
type member struct {
	name string
	typ  reflect.Type
	tag  reflect.StructTag // a map's entries share the tag of the map
}

// members lists the keys of a section. It returns nil for a type that is a value, and not a section.
func members(t reflect.Type, tag reflect.StructTag) (all []member) {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	switch t.Kind() {
	case reflect.Struct:
		for field := range t.Fields() {
			all = append(all, member{field.Tag.Get("yaml"), field.Type, field.Tag})
		}
	case reflect.Map:
		for _, key := range reflect.Zero(t).Interface().(Table).Keys() {
			all = append(all, member{key, t.Elem(), tag})
		}
	}
	return all
}

// Keys lists the full keys of a tagged struct, each after its section.
func Keys[T any]() []string { return keysOf("", reflect.TypeFor[T](), "") }

func keysOf(prefix string, t reflect.Type, tag reflect.StructTag) (keys []string) {
	for _, m := range members(t, tag) {
		keys = append(append(keys, prefix+m.name), keysOf(prefix+m.name+".", m.typ, m.tag)...)
	}
	return keys
}

// interval is a range tag.
type interval struct {
	low, high                 float64
	lowIncluded, highIncluded bool
}

func rangeOf(tag reflect.StructTag) interval {
	text := tag.Get("range")
	low, high, _ := strings.Cut(text[1:len(text)-1], ",")
	return interval{parseNumber(low), parseNumber(high), text[0] == '[', text[len(text)-1] == ']'}
}

// contains is false for NaN.
func (i interval) contains(v float64) bool {
	return (v > i.low || i.lowIncluded && v == i.low) && (v < i.high || i.highIncluded && v == i.high)
}

func (i interval) String() string {
	words := map[bool][2]string{true: {"at least", "at most"}, false: {"above", "below"}}
	return fmt.Sprintf("%s %g and %s %g", words[i.lowIncluded][0], i.low, words[i.highIncluded][1], i.high)
}

// parseNumber parses a number with a decimal point or a decimal comma. It returns NaN for any other text.
func parseNumber(text string) float64 {
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}
