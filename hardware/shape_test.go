package hardware

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func TestAFileGivesItsRobotAShape(t *testing.T) {
	const connected = "\nros: {url: \"ws://bot:8765\", topics: {cmd_vel: /cmd_vel}}\nlimits: {speed: 0.5}"
	type shape struct{ ahead, behind, width, diameter, turningRadius float64 }
	for _, c := range []struct {
		text     string
		want     shape
		unstated []string
	}{
		{"kind: wheeled\nfootprint: {length: 0.8, width: 0.6}", shape{0.4, 0.4, 0.6, 1, 0}, nil},
		{"kind: wheeled\nfootprint: {length: 0.8, width: 0.6}\ndiameter: 1.2", shape{0.4, 0.4, 0.6, 1.2, 0}, nil},
		{"kind: wheeled\nfootprint: {length: 0.8, width: 0.6}\ndiameter: 0.995", shape{0.4, 0.4, 0.6, 1, 0}, nil},
		{"kind: wheeled\nfootprint: {length: 0.5, width: 0.6, behind: 0.1}\nsteering: Ackermann\nturning_radius: 0.8", shape{0.4, 0.1, 0.6, 1, 0.8}, nil},
		{"kind: tracked\nfootprint: {polygon: [[0.6, 0], [-0.2, -0.25], [-0.2, 0.25], [0.6, 0]]}\nsteering: skid", shape{0.6, 0.2, 0.5, 1.2, 0}, nil},
		{"preset: go2\nfootprint: {length: 0.7, width: 0.31}\ndiameter: 0.8", shape{0.35, 0.35, 0.31, 0.8, 0}, nil},
		{"preset: car\ndiameter: 2\nsteering: differential", shape{1, 1, 2, 2, 0}, nil},
		{"preset: car\nfootprint: {length: 0.55, width: 0.6}", shape{0.4, 0.15, 0.6, 1, 1}, []string{"turning_radius"}},
		{"preset: car\nfootprint: {length: 0.75}\nsteering: differential", shape{0.6, 0.15, 0.5, 1.3, 0}, []string{"diameter"}},
	} {
		p, err := parseRobotFile("bot.yaml", []byte(c.text+connected))
		if err != nil {
			t.Fatalf("%q: %v", c.text, err)
		}
		b, round := p.Body, func(v float64) float64 { return math.Round(v*1e6) / 1e6 }
		got := shape{round(b.Extent(geom.Vec2{X: 1})), round(b.Extent(geom.Vec2{X: -1})), round(b.Width()), round(b.Diameter), b.TurningRadius}
		if got != c.want || !slices.Equal(p.Unstated, c.unstated) {
			t.Errorf("%q gives %+v and lacks %v, want %+v and %v", c.text, got, p.Unstated, c.want, c.unstated)
		}
		if again, err := parseRobotFile("bot.yaml", []byte(p.File)); err != nil || again.Body != b {
			t.Errorf("%q, as a mission keeps it: %+v, %v", c.text, again.Body, err)
		}
	}
}

func TestAnImpossibleShapeIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"footprint: {length: 0.6}":                                    "line 2: footprint needs a length and a width",
		"footprint: {length: 600, width: 450}":                        "footprint.length must be a number of metres",
		"footprint: {length: 0.6, width: 0.4, behind: 0.7}":           "from 0 to 0.6 m",
		"footprint: {length: 0.8, width: 0.6}\ndiameter: 0.8":         "line 3: diameter must be at least 1.00",
		"footprint: {width: 1, polygon: [[1, 0], [-1, 1], [-1, -1]]}": "keep one or the other",
		"footprint: {polygon: [[1, 1], [-1, -1], [1, -1], [-1, 1]]}":  "edges cross",
		"footprint: {polygon: [[1, 1], [2, 1], [2, 2]]}":              "origin",
		"footprint: {polygon: [[1, 0, 0], [-1, 1], [-1, -1]]}":        "must be pairs of numbers",
		"footprint: [[1, 0], [-1, 1], [-1, -1]]":                      `expected "key: value"`,
		"steering: ackermann":                                         "needs turning_radius",
		"turning_radius: 1":                                           "needs steering: ackermann",
	} {
		if _, err := parseRobotFile("bot.yaml", []byte("kind: wheeled\n"+text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
	if _, err := parseRobotFile("bot.yaml", []byte("preset: go2\nsteering: ackermann\nturning_radius: 1")); err == nil {
		t.Error("a quadruped may steer like a car")
	}
}
