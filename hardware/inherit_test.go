package hardware

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/settings"
)

func parseRobotFile(path string, text []byte) (Profile, error) {
	source, err := settings.Parse[robotFile](string(text), ".")
	if err != nil {
		return Profile{}, err
	}
	return readProfile(path, source)
}

func TestAFileThatOnlyNamesAPresetIsThatPreset(t *testing.T) {
	for _, name := range Presets() {
		want, _ := Load(name)
		got, err := parseRobotFile(name+".yaml", []byte("preset: "+name))
		if err != nil || got.Body != want.Body || got.Simulated != want.Simulated || len(got.Unstated) > 0 ||
			!reflect.DeepEqual([]any{got.Legs, got.Frames, got.ROS.Fallback()}, []any{want.Legs, want.Frames, want.ROS.Fallback()}) ||
			want.ROS.Topics != nil && !reflect.DeepEqual(got.ROS, want.ROS) {
			t.Errorf("%s: %v\n got %+v\nwant %+v", name, err, got, want)
		}
	}
}

func TestAFileChangesOnlyTheKeysThatItSets(t *testing.T) {
	read := func(text string) Profile {
		p, err := parseRobotFile("dog.yaml", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	p := read("preset: Go2\nlimits: {speed: 0.3}\nros: {bridge: rosbridge, topics: {joy: none}}")
	if limits, topics := p.Body.Limits, p.ROS.Topics; limits.Speed != 0.3 || limits.Step != 0.15 || p.Legs == nil || topics[Joy] != NoTopic || topics[CmdVel] != "/api/sport/request" {
		t.Errorf("got %+v", p)
	}
	if again := read(p.File); again.Body != p.Body || again.ROS.URL != "ws://127.0.0.1:9090" {
		t.Errorf("as a mission keeps it: %+v", again)
	}
	for _, ros := range []string{"{bridge: foxglove}", "{bridge: rosbridge}", `{url: "ws://dog:8765"}`} {
		if other := read("preset: go2\nros: " + ros).ROS.Fallback(); other != "" {
			t.Errorf("%s falls back on %s", ros, other)
		}
	}
	if p := read("preset: rover\nros: {url: \"ws://rover:8765\", topics: {cmd_vel: /cmd_vel}}"); p.Simulated || !slices.Equal(p.Unstated, []string{"diameter", "limits"}) {
		t.Errorf("a real robot may be armed on a simulated one's figures: %+v", p)
	}
	for text, want := range map[string]string{
		"preset: go3":                          "line 1: preset must be one of car, go2, hexapod",
		"preset: go2\nros: {publish_tf: true}": "line 2: ros.publish_tf needs ros.publish",
	} {
		if _, err := parseRobotFile("dog.yaml", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestAnEmptyStringClearsWhatAPresetGives(t *testing.T) {
	rover, err := parseRobotFile("a.yaml", []byte(`{preset: rover, head: {verge: ""}}`))
	if err != nil || rover.Body.Head.Verge.Joint != "" || rover.Body.Head.Pan.Joint == "" {
		t.Errorf("%+v, %v", rover.Body.Head, err)
	}
	go2, err := parseRobotFile("b.yaml", []byte(`{preset: go2, ros: {topics: {joy: ""}}}`))
	if err != nil || go2.ROS.Topics[Joy] != "" || go2.ROS.Topics[CmdVel] == "" {
		t.Errorf("%+v, %v", go2.ROS.Topics, err)
	}
}
