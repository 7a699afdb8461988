package crs

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"text/scanner"
)

// Real definitions nest about six deep.
const maxDepth = 20

var errNotWKT = errors.New("it is not a coordinate system in well-known text")

// node is one KEYWORD[...] of well-known text.
type node struct {
	keyword  string
	values   []string // the names and numbers
	children []*node
	text     string // all of it, as it was written
}

func parseWKT(text string) (*node, error) {
	var s scanner.Scanner
	s.Init(strings.NewReader(text))
	s.Mode, s.Error = scanner.ScanIdents|scanner.ScanStrings, func(*scanner.Scanner, string) {}
	s.IsIdentRune = func(r rune, _ int) bool { return r > ' ' && !strings.ContainsRune(`[](),"`, r) }

	open := []*node{{}} // under a root that is not in the text
	var starts []int
	for token := s.Scan(); token != scanner.EOF && len(open) < maxDepth; token = s.Scan() {
		n := open[len(open)-1]
		switch {
		case token == scanner.Ident && (s.Peek() == '[' || s.Peek() == '('):
			child := &node{keyword: strings.ToUpper(s.TokenText())}
			n.children, open, starts = append(n.children, child), append(open, child), append(starts, s.Offset)
		case token == scanner.Ident, token == scanner.String:
			n.values = append(n.values, strings.Trim(s.TokenText(), `"`))
		case (token == ']' || token == ')') && len(starts) > 0:
			n.text = text[starts[len(starts)-1] : s.Offset+1]
			open, starts = open[:len(open)-1], starts[:len(starts)-1]
		}
	}
	if len(open) > 1 {
		return nil, errNotWKT
	}
	return open[0], nil
}

// child returns the first child that has one of some keywords. Like the other methods, it accepts a nil node.
func (n *node) child(keywords ...string) *node {
	if n != nil {
		for _, c := range n.children {
			if slices.Contains(keywords, c.keyword) {
				return c
			}
		}
	}
	return nil
}

// find is child for all the descendants, those of each node before their own.
func (n *node) find(keywords ...string) *node {
	if found := n.child(keywords...); found != nil || n == nil {
		return found
	}
	for _, c := range n.children {
		if found := c.find(keywords...); found != nil {
			return found
		}
	}
	return nil
}

func (n *node) name() string {
	if n == nil || len(n.values) == 0 {
		return ""
	}
	return n.values[0]
}

// number returns the value after the name, or 0.
func (n *node) number() float64 {
	if n == nil || len(n.values) < 2 {
		return 0
	}
	number, _ := strconv.ParseFloat(n.values[1], 64)
	return number
}

// unit returns the length of the unit of a system's axes, or 0.
func (n *node) unit() float64 {
	unit := n.child("UNIT", "LENGTHUNIT")
	if unit == nil {
		unit = n.child("AXIS").child("UNIT", "LENGTHUNIT")
	}
	if length := unit.number(); length > 1e-6 && length < 1e6 {
		return length
	}
	return 0
}

// parameter returns a parameter of a projection, or 0.
func (n *node) parameter(name string) float64 {
	for _, c := range n.children {
		if c.keyword == "PARAMETER" && strings.EqualFold(c.name(), name) {
			return c.number()
		}
	}
	return 0
}
