package hardware

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml/ast"

	"github.com/cairn-nav/cairn/nav/geom"
)

// values reads settings as what they stand for. It keeps the first mistake, so
// that a caller can read them all and then ask. A key that was left out leaves
// its default.
type values struct {
	settings settings
	dir      string // what paths are relative to
	err      error
}

func (v *values) refuse(key, format string, args ...any) {
	v.err = cmp.Or(v.err, fmt.Errorf("line %d: %s %s", v.settings[key].line, key, fmt.Sprintf(format, args...)))
}

func (v *values) stated(key string) bool {
	_, null := v.settings[key].value.(*ast.NullNode)
	return v.settings[key].value != nil && !null
}

func (v *values) text(key string) string { return v.scalar(key, v.settings[key].value) }

func (v *values) scalar(key string, node ast.Node) string {
	switch node := node.(type) {
	case nil, *ast.NullNode:
		return ""
	case *ast.LiteralNode:
		return strings.TrimSpace(node.Value.Value)
	case ast.ScalarNode:
		return strings.TrimSpace(node.GetToken().Value)
	}
	v.refuse(key, "must be a single value")
	return ""
}

// list takes a single value for a list of one.
func (v *values) list(key string) (items []string) {
	nodes := []ast.Node{v.settings[key].value}
	if sequence, ok := nodes[0].(*ast.SequenceNode); ok {
		nodes = sequence.Values
	}
	for _, node := range nodes {
		if item := v.scalar(key, node); item != "" {
			items = append(items, item)
		}
	}
	return items
}

func (v *values) paths(key string) []string {
	paths := v.list(key)
	for i, path := range paths {
		if paths[i] = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")); !filepath.IsAbs(paths[i]) {
			paths[i] = filepath.Join(v.dir, paths[i])
		}
	}
	return paths
}

func (v *values) path(key string) string {
	if v.text(key) == "" {
		return ""
	}
	return v.paths(key)[0]
}

var truths = map[string]bool{"true": true, "yes": true, "false": false, "no": false}

// choice returns the entry of a table that a key names, in any case.
func choice[K ~string, V any](v *values, key string, table map[K]V, otherwise V) V {
	text := v.text(key)
	chosen, ok := table[K(strings.ToLower(text))]
	if ok {
		return chosen
	}
	if text != "" {
		v.refuse(key, "must be one of %s, not %q", namesOf(table), text)
	}
	return otherwise
}

// figure is a number in a robot file. Its ceiling is far above any ground
// robot's: it catches millimetres, centimetres and percentages.
type figure struct {
	key       string
	value     *float64
	unit      string
	ceiling   float64
	mayBeZero bool
}

func (v *values) figure(f figure) {
	text := v.text(f.key)
	if text == "" {
		return
	}
	if *f.value = number(text); *f.value < f.ceiling && (*f.value > 0 || f.mayBeZero && *f.value == 0) {
		return
	}
	floor := "above 0"
	if f.mayBeZero {
		floor = "at least 0"
	}
	v.refuse(f.key, "must be a number of %s, %s and below %g, not %q", f.unit, floor, f.ceiling, text)
}

func (v *values) vector(key, unit string, most float64) geom.Vec3 {
	items := v.list(key)
	if len(items) == 3 {
		x, y, z := number(items[0]), number(items[1]), number(items[2])
		if max(math.Abs(x), math.Abs(y), math.Abs(z)) <= most {
			return geom.Vec3{X: x, Y: y, Z: z}
		}
	}
	if v.stated(key) {
		v.refuse(key, "must be three numbers of %s within ±%g, with decimal points, as [0.2, 0, -0.1]", unit, most)
	}
	return geom.Vec3{}
}

// number is NaN for text that is not one.
func number(text string) float64 {
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}
