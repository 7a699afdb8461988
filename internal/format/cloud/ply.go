package cloud

import (
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

var plyTypes = map[string]scalar{
	"char": {'i', 1}, "uchar": {'u', 1}, "short": {'i', 2}, "ushort": {'u', 2}, "int": {'i', 4}, "uint": {'u', 4},
	"int8": {'i', 1}, "uint8": {'u', 1}, "int16": {'i', 2}, "uint16": {'u', 2}, "int32": {'i', 4}, "uint32": {'u', 4},
	"int64": {'i', 8}, "uint64": {'u', 8},
	"float": {'f', 4}, "double": {'f', 8}, "float32": {'f', 4}, "float64": {'f', 8},
}

// element is one of the tables of a PLY file.
type element struct {
	table
	name  string
	lists map[int]scalar // the type of the length of each column that is a list
}

// readPLY returns the vertices, and passes over faces and all else.
func readPLY(h *header) ([]geom.Vec3, error) {
	format, elements, err := plyHeader(h)
	if err != nil {
		return nil, err
	}
	for _, e := range elements {
		e.bigEndian = format == "binary_big_endian"
		switch {
		case e.name != "vertex":
			e.skip(h, format == "ascii")
		case len(e.lists) > 0:
			return nil, fmt.Errorf("%s: its vertices have a list among their properties: save them without it", h.path)
		case format == "ascii":
			return e.text(h)
		default:
			return e.binary(h.rest, byRow)
		}
	}
	return nil, fmt.Errorf("%s: has no element named vertex", h.path)
}

func plyHeader(h *header) (format string, elements []element, err error) {
	for words := h.next(); words != nil; words = h.next() {
		switch key := words[0]; {
		case key == "end_header" && format != "":
			return format, elements, nil
		case key == "format" && len(words) > 1 && slices.Contains([]string{"ascii", "binary_little_endian", "binary_big_endian"}, words[1]):
			format = words[1]
		case key == "element" && len(words) == 3:
			e := element{table: table{path: h.path}, name: words[1], lists: map[int]scalar{}}
			if e.rows, err = h.count(words[2]); err != nil {
				return "", nil, err
			}
			elements = append(elements, e)
		case key == "property" && len(elements) > 0 && elements[len(elements)-1].declare(words[1:]):
		case key != "ply" && key != "comment" && key != "obj_info":
			return "", nil, h.line.Errorf("this %.20q does not belong in a PLY header", key)
		}
	}
	return "", nil, fmt.Errorf("%s: is cut short: its header has no end", h.path)
}

// declare adds a property, and reports whether its words make sense.
func (e *element) declare(words []string) bool {
	if len(words) == 4 && words[0] == "list" && plyTypes[words[1]].valid() {
		e.lists[len(e.columns)], words = plyTypes[words[1]], words[2:]
	}
	if len(words) != 2 || !plyTypes[words[0]].valid() {
		return false
	}
	e.columns = append(e.columns, column{words[1], plyTypes[words[0]], 1})
	return true
}

// skip passes over the element's data, or as much of it as there is.
func (e *element) skip(h *header, ascii bool) {
	for row := 0; row < e.rows && len(e.columns) > 0 && len(h.rest) > 0; row++ {
		if ascii {
			h.next()
			continue
		}
		for i, c := range e.columns {
			size := c.size
			if length, isList := e.lists[i]; isList && len(h.rest) >= length.size {
				size = length.size + c.size*int(uint16(length.decode(h.rest, e.bigEndian)))
			}
			h.rest = h.rest[min(size, len(h.rest)):]
		}
	}
}
