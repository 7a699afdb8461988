package hardware

import (
	"net/url"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
)

// portable writes a robot file's settings out again, fit to be handed on: it has
// no comments, no camera's pipeline, and of the bridge's address only the host, as
// those may hold a password or a token.
func (s settings) portable(prefix string) (section yaml.MapSlice) {
	for _, key := range robotKeys() {
		name, within := strings.CutPrefix(key, prefix)
		entry, stated := s[key]
		if !within || !stated || strings.Contains(name, ".") {
			continue
		}
		var value any
		if _, nested := entry.value.(*ast.MappingNode); nested {
			value = s.portable(key + ".")
		} else if yaml.NodeToValue(entry.value, &value) != nil || value == nil {
			continue
		}
		if text, _ := value.(string); key == "ros.url" {
			address, err := url.Parse(text)
			if err != nil {
				continue
			}
			value = (&url.URL{Scheme: address.Scheme, Host: address.Host}).String()
		}
		if key == "camera.pipeline" {
			value = "withheld ! appsink"
		}
		section = append(section, yaml.MapItem{Key: name, Value: value})
	}
	return section
}
