// Package frames keeps a robot's coordinate frames, and finds where each sensor
// sits among them (REP 103 and REP 105).
package frames

import (
	"maps"
	"slices"
	"strings"

	"github.com/cairn-nav/cairn/nav/geom"
)

// mostFrames is far more than any robot has. Later ones are ignored.
const mostFrames = 4096

// Origin is where a link was learned. A later one in this list overrides an
// earlier one.
type Origin int

// The origins.
const (
	// Joint is a URDF's movable joint, at its zero position.
	Joint Origin = iota
	// Dynamic is /tf, which also carries the fixed links of older robots.
	Dynamic
	Static
	// Fixed is a URDF's fixed joint.
	Fixed
)

type link struct {
	parent          string
	parentFromChild geom.Pose
	origin          Origin
	moves           bool
}

// Tree holds each frame's link to its parent. The zero value is empty.
type Tree struct {
	// AtRest keeps a URDF's joints at zero, wherever /tf has them.
	AtRest bool
	links  map[string]link
}

// Name returns a frame's name as tf2 reads it.
func Name(frame string) string { return strings.TrimLeft(strings.TrimSpace(frame), "/") }

// Clone returns a tree that changes apart from t.
func (t *Tree) Clone() Tree { return Tree{t.AtRest, maps.Clone(t.links)} }

// Link joins a child to its parent. Links from the frames that a robot moves
// through are no mountings, and are ignored.
func (t *Tree) Link(parent, child string, parentFromChild geom.Pose, origin Origin) {
	parent, child = Name(parent), Name(child)
	old, known := t.links[child]
	switch {
	case parent == "" || child == "" || worldly(parent):
	case known && old.origin > origin, !known && len(t.links) == mostFrames:
	case known && t.AtRest && old.origin == Joint && origin == Dynamic:
	case slices.Contains(t.ancestry(parent), child): // it would close a loop
	default:
		if t.links == nil {
			t.links = map[string]link{}
		}
		moved := known && origin == Dynamic && (old.moves || !Same(old.parentFromChild, parentFromChild))
		t.links[child] = link{parent, parentFromChild, origin, origin == Joint || moved}
	}
}

// Same reports whether two mountings differ too little to matter.
func Same(a, b geom.Pose) bool {
	return a.T.Sub(b.T).Norm() < 0.005 && a.R.Inverse().Mul(b.R).Angle() < 0.5*geom.Degree
}

func worldly(frame string) bool {
	return slices.Contains([]string{"odom", "odom_combined", "map", "world", "earth", "utm"}, lastPart(frame))
}

// lastPart strips the prefix that sets one robot's frames apart from another's.
func lastPart(frame string) string { return frame[strings.LastIndex(frame, "/")+1:] }

// ancestry lists a frame and its parents, up to the root.
func (t *Tree) ancestry(frame string) []string {
	line := []string{frame}
	for l, ok := t.links[frame]; ok; l, ok = t.links[l.parent] {
		line = append(line, l.parent)
	}
	return line
}

// Root returns the top of the part of the tree that holds a frame.
func (t *Tree) Root(frame string) string {
	line := t.ancestry(frame)
	return line[len(line)-1]
}

// Path is the way from one frame to another.
type Path struct {
	ToFromFrom geom.Pose
	Moving     string // a frame on the way whose joint can move, if there is one
	Dynamic    bool   // part of it comes from /tf
}

// Between returns the path that takes coordinates in one frame to another.
func (t *Tree) Between(to, from string) (Path, bool) {
	up, down := t.ancestry(from), t.ancestry(to)
	if up[len(up)-1] != down[len(down)-1] {
		return Path{}, false
	}
	for len(up) > 0 && len(down) > 0 && up[len(up)-1] == down[len(down)-1] {
		up, down = up[:len(up)-1], down[:len(down)-1]
	}
	var path Path
	climb := func(line []string) geom.Pose {
		topFromFrame := geom.Identity()
		for _, frame := range line {
			l := t.links[frame]
			topFromFrame = l.parentFromChild.Mul(topFromFrame)
			if path.Dynamic = path.Dynamic || l.origin == Dynamic; l.moves {
				path.Moving = frame
			}
		}
		return topFromFrame
	}
	path.ToFromFrom = climb(down).Inverse().Mul(climb(up))
	return path, true
}

// names lists every frame, in order.
func (t *Tree) names() []string {
	var names []string
	for child, l := range t.links {
		names = append(names, child, l.parent)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
