package hardware

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"

	"github.com/cairn-nav/cairn/internal/format/lines"
)

const maxSettingsBytes = 64 << 10

// settings are the entries of a YAML file by their full keys, as limits.step.
type settings map[string]setting

// setting is one entry. The zero value is an entry that was left out.
type setting struct {
	key   string
	line  int
	value ast.Node
}

// text returns a single value as it was written, or "" if there is none.
func (s setting) text() (string, error) {
	switch value := s.value.(type) {
	case nil, *ast.NullNode:
		return "", nil
	case *ast.LiteralNode:
		return strings.TrimSpace(value.Value.Value), nil
	case ast.ScalarNode:
		return strings.TrimSpace(value.GetToken().Value), nil
	}
	return "", s.errorf("must be a single value")
}

func (s setting) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %s %s", s.line, s.key, fmt.Sprintf(format, args...))
}

// parseSettings takes in YAML that may hold only the given keys. YAML forbids
// tabs as indentation, so they are tried at the widths that editors give them.
// A wrong width cannot pass unseen, as no two sections share a key.
func parseSettings(text []byte, keys []string) (settings, error) {
	var first error
	for _, width := range []int{2, 4, 8} {
		found, err := parseYAML(bytes.ReplaceAll(text, []byte("\t"), bytes.Repeat([]byte(" "), width)), keys)
		if err == nil {
			return found, nil
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

func parseYAML(text []byte, keys []string) (settings, error) {
	file, err := parser.ParseBytes(text, 0)
	if syntax, ok := errors.AsType[yaml.Error](err); ok && syntax.GetToken() != nil {
		return nil, fmt.Errorf("line %d: %s", syntax.GetToken().Position.Line, syntax.GetMessage())
	}
	if err != nil {
		return nil, err
	}
	c := collector{keys: keys, found: settings{}, anchors: map[string]ast.Node{}}
	for _, document := range file.Docs {
		if err := c.collect("", document.Body); err != nil {
			return nil, err
		}
	}
	return c.found, nil
}

// readText returns the lines of a file, tidied.
func readText(path string) ([]byte, error) {
	var text []byte
	for line, err := range lines.All(path) {
		if err != nil {
			return nil, err
		}
		if text = append(text, tidy(line.Text)+"\n"...); len(text) > maxSettingsBytes {
			return nil, fmt.Errorf("%s: a robot file is YAML text of at most %d kB", path, maxSettingsBytes>>10)
		}
	}
	return text, nil
}

var decimalComma = regexp.MustCompile(`(:\s+\d+),(\d+\s*(?:[,}#]|$))`)

// tidy turns a line that a person typed into the YAML that they mean. YAML
// takes a no-break space for a letter, and between braces it would cut
// "step: 0,15" into two entries.
func tidy(line string) string {
	return decimalComma.ReplaceAllString(strings.ReplaceAll(line, "\u00a0", " "), "$1.$2")
}

// collector flattens a YAML tree into settings.
type collector struct {
	keys    []string
	found   settings
	anchors map[string]ast.Node
}

// collect takes in one section, whose keys all start with prefix.
func (c collector) collect(prefix string, section ast.Node) error {
	switch section := section.(type) {
	case nil, *ast.NullNode, *ast.DirectiveNode:
		return nil
	case *ast.MappingNode:
		for _, entry := range section.Values {
			if err := c.add(prefix, entry); err != nil {
				return err
			}
		}
		return nil
	}
	example := slices.IndexFunc(c.keys, func(key string) bool { return strings.HasPrefix(key, prefix) })
	return fmt.Errorf(`line %d: expected "key: value", with a key such as %s`,
		section.GetToken().Position.Line, strings.TrimPrefix(c.keys[example], prefix))
}

func (c collector) add(prefix string, entry *ast.MappingValueNode) error {
	name := entry.Key.GetToken()
	s := setting{key: prefix + name.Value, line: name.Position.Line, value: c.resolve(entry.Value)}
	if !slices.Contains(c.keys, s.key) {
		return fmt.Errorf("line %d: unknown key %q; %s", s.line, name.Value, suggest(prefix, name.Value, c.keys))
	}
	if earlier, ok := c.found[s.key]; ok {
		return s.errorf("is already set on line %d", earlier.line)
	}
	c.found[s.key] = s
	if slices.ContainsFunc(c.keys, func(key string) bool { return strings.HasPrefix(key, s.key+".") }) {
		return c.collect(s.key+".", s.value)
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
