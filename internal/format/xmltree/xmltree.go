// Package xmltree reads a small XML file into a tree that remembers line numbers. It tolerates the errors that
// robot software tolerates and encoding/xml rejects.
package xmltree

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// Real files nest about ten deep.
const maxDepth = 100

// Element is a tag and all that it holds.
type Element struct {
	Prefix, Name string // as in <prefix:name>
	Line         int
	Attributes   map[string]string
	Text         []byte
	Children     []*Element
}

// Errorf returns an error that names the element's line.
func (e *Element) Errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", e.Line, fmt.Errorf(format, args...))
}

// Child returns the first child that has a name, or nil.
func (e *Element) Child(name string) *Element {
	for _, child := range e.Children {
		if child.Name == name {
			return child
		}
	}
	return nil
}

// Named returns the children that have a name.
func (e *Element) Named(name string) (children []*Element) {
	for _, child := range e.Children {
		if child.Name == name {
			children = append(children, child)
		}
	}
	return children
}

// ChildText returns the text of the first child that has a name, without the space around it, or "".
func (e *Element) ChildText(name string) string {
	if child := e.Child(name); child != nil {
		return strings.TrimSpace(string(child.Text))
	}
	return ""
}

// Comments and declarations are removed before parsing. Comments often hold rows of hyphens, which XML forbids,
// and a declaration may name an encoding that the text no longer has.
var commentsAndDeclarations = regexp.MustCompile(`(?s)<!--.*?(-->|\z)|<\?xml.*?(\?>|\z)`)

// Parse returns the outermost element of a text in UTF-8.
func Parse(text string) (*Element, error) {
	text = commentsAndDeclarations.ReplaceAllStringFunc(text, func(skipped string) string {
		return strings.Repeat("\n", strings.Count(skipped, "\n"))
	})
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Strict = false // a bare & is text
	var open []*Element
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.RawToken()
		if err != nil {
			return nil, explain(err, open)
		}
		switch token := token.(type) {
		case xml.StartElement:
			e := element(token, line)
			if len(open) == maxDepth {
				return nil, e.Errorf("the tags nest more than %d deep", maxDepth)
			}
			open = append(open, e)
		case xml.CharData:
			if len(open) > 0 {
				e := open[len(open)-1]
				e.Text = append(e.Text, token...)
			}
		case xml.EndElement:
			if len(open) == 0 {
				return nil, fmt.Errorf("line %d: </%.40s> closes nothing", line, token.Name.Local)
			}
			e := open[len(open)-1]
			if e.Name != token.Name.Local {
				return nil, e.Errorf("<%.40s> is closed by </%.40s> on line %d", e.Name, token.Name.Local, line)
			}
			if open = open[:len(open)-1]; len(open) == 0 {
				return e, nil
			}
			parent := open[len(open)-1]
			parent.Children = append(parent.Children, e)
		}
	}
}

func element(tag xml.StartElement, line int) *Element {
	e := &Element{Prefix: tag.Name.Space, Name: tag.Name.Local, Line: line}
	if len(tag.Attr) > 0 {
		e.Attributes = make(map[string]string, len(tag.Attr))
	}
	for _, a := range tag.Attr {
		e.Attributes[a.Name.Local] = strings.TrimSpace(a.Value)
	}
	return e
}

func explain(err error, open []*Element) error {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %.120s", syntax.Line, syntax.Msg)
	}
	switch {
	case !errors.Is(err, io.EOF):
		return err
	case len(open) == 0:
		return errors.New("it is not XML")
	}
	last := open[len(open)-1]
	return last.Errorf("<%.40s> is never closed: the file is cut short, or a comment has no end", last.Name)
}
