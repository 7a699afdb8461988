package hardware

import (
	"math"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestAFileDescribesTheHead(t *testing.T) {
	p, err := loadText(t, "kind: wheeled\nhead: {pan: yaw, pivot: [0.1, 0, 0.8], pan_range_deg: [-90, 180], pan_rate_deg: 90}\nros: {topics: {head: ptu/commands}}")
	want := body.Head{Pivot: geom.Vec3{X: 0.1, Z: 0.8}, Pan: body.Axis{Joint: "yaw", Least: -math.Pi / 2, Most: math.Pi, Rate: math.Pi / 2}}
	if err != nil || p.Body.Head != want || p.ROS.Topics[Head] != "/ptu/commands" {
		t.Errorf("%+v, %v", p.Body.Head, err)
	}
	for text, words := range map[string]string{
		"head: {pan: a}":                                              "line 2: head must name",
		"head: {verge: a, pivot: [0, 0, 1]}":                          "its pan or tilt joint",
		"head: {pan: a, pivot: [0, 0, 800]}":                          "head.pivot must be three numbers of metres",
		"head: {pan: a, pivot: [0, 0, 1], pan_range_deg: [10, 90]}":   "one each side of zero",
		"head: {pan: a, pivot: [0, 0, 1], pan_rate_deg: fast}":        "degrees a second",
		"head: {pan: a, pivot: [0, 0, 1], tilt_range_deg: [-10, 10]}": "does not name that joint",
		"ros: {topics: {head: ptu}}":                                  "needs a head section",
	} {
		if _, err := loadText(t, "kind: wheeled\n"+text); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: %v", text, err)
		}
	}
}
