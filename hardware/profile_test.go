package hardware

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/body"
)

const fullFile = `name: mule
kind: quadruped  # a comment
urdf: mule.urdf
base_frame: base
feet: [FR, FL, RR, RL]
foot_radius: 0.022
contact_force: 35
diameter: 0.9
height: 0.45
limits: {slope_deg: 30, roughness: 0.02, step: 0.15, speed: 0.6, turn_rate_deg: 90}
ros:
  url: ws://127.0.0.1:8765
  bridge: foxglove
  topics:
    imu: /imu/data
    joints: /joint_states
    foot_forces: [/f/FR, /f/FL, /f/RR, /f/RL]
    left: /left
    right: /right
    depth: none
    lidar: /points
    odometry: /odom
    cmd_vel: /cmd_vel
`

func loadText(t *testing.T, text string) (Profile, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "bot.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(path)
}

func checkBody(t *testing.T, got, want body.Body) {
	t.Helper()
	for _, b := range []*body.Body{&got, &want} {
		b.Limits.Slope = math.Round(b.Limits.Slope * 1e9)
		b.Limits.TurnRate = math.Round(b.Limits.TurnRate * 1e9)
	}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestPresets(t *testing.T) {
	for _, name := range []string{"hexapod", "quadruped", "tracked", "rover", "go2"} {
		p, err := Load(name)
		if err != nil || p.Body.Validate() != nil || p.Body.Name != name || p.Simulated != (name != "go2") {
			t.Errorf("%s: got %+v, %v", name, p, err)
		}
	}
	p, _ := Load("hexapod")
	checkBody(t, p.Body, body.Body{
		Name: "hexapod", Kind: body.Hexapod, Diameter: 0.4, Height: 0.3,
		Limits: body.Limits{Slope: math.Pi / 9, Roughness: 0.03, Step: 0.05, Speed: 0.1, TurnRate: math.Pi / 6},
	})
}

func TestKindAloneIsEnough(t *testing.T) {
	for _, kind := range []body.Kind{body.Hexapod, body.Quadruped, body.Humanoid, body.Tracked, body.Wheeled} {
		p, err := loadText(t, "kind: "+string(kind)+"\nlimits:\n")
		if err != nil || p.Body.Validate() != nil || p.Body.Kind != kind || p.Body.Name != "bot" || p.Simulated {
			t.Errorf("%s: got %+v, %v", kind, p, err)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(fullFile)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"clean":          fullFile,
		"BOM":            "\ufeff" + fullFile,
		"UTF-16":         utf16,
		"CRLF":           strings.ReplaceAll(fullFile, "\n", "\r\n"),
		"tabs":           strings.NewReplacer("  ", "\t", ": ", ":\t").Replace(fullFile),
		"one tab":        strings.Replace(fullFile, "    imu", "\timu", 1),
		"decimal commas": strings.ReplaceAll(fullFile, " 0.", " 0,"),
		"quoted":         strings.Replace(fullFile, "0.9", `"0,9"`, 1),
		"markers":        "%YAML 1.2\n---\n" + fullFile + "...\n",
		"capital kind":   strings.Replace(fullFile, "quadruped", "Quadruped", 1),
		"alias":          strings.NewReplacer("0.022", "&d 0.9", "diameter: 0.9", "diameter: *d").Replace(fullFile),
	} {
		t.Run(name, func(t *testing.T) {
			p, err := loadText(t, text)
			if err != nil {
				t.Fatal(err)
			}
			checkBody(t, p.Body, body.Body{
				Name: "mule", Kind: body.Quadruped, Diameter: 0.9, Height: 0.45,
				Limits: body.Limits{Slope: math.Pi / 6, Roughness: 0.02, Step: 0.15, Speed: 0.6, TurnRate: math.Pi / 2},
			})
		})
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"kind: tracked\ndiamter: 1", `line 2: unknown key "diamter"; did you mean "diameter"?`},
		{"kind: tracked\r\n\r\nlimits:\r\n\tslope: 20", `line 4: unknown key "slope"; did you mean "slope_deg"?`},
		{"kind: tracked\nlimits: {max_speed: 1}", `did you mean "speed"?`},
		{"kind: tracked\nspeed: 1", `did you mean "speed", under limits?`},
		{"limits:\n  kind: tracked", `did you mean "kind", at the top level?`},
		{"kind: tracked\nros:\n  topics:\n    cmdvel: /c", `line 4: unknown key "cmdvel"; did you mean "cmd_vel"?`},
		{"", "needs a kind: one of hexapod, humanoid, quadruped, tracked, wheeled"},
		{"kind: boat", `line 1: kind must be one of`},
		{"kind: tracked\ndiameter: 800", `line 2: diameter must be a number of metres, above 0 and below 20, not "800"`},
		{"kind: tracked\ndiameter: 80 cm", `line 2: diameter must be a number of metres`},
		{"kind: tracked\nheight: .nan", `line 2: height must be a number`},
		{"kind: tracked\nheight: *lost", `line 2: height must be`},
		{"kind: tracked\nlimits: {step: -1}", `line 2: limits.step must be a number`},
		{"kind: tracked\ndiameter: [1, 2]", `line 2: diameter must be a single value`},
		{"kind: tracked\nlimits: 3", `line 2: expected "key: value", with a key such as slope_deg`},
		{"kind: tracked\nkind: wheeled", `line 2: `},
		{"kind: tracked\n---\nkind: wheeled", `line 3: kind is already set on line 1`},
		{"kind: tracked\nfeet: [a, b\n", `line 2: `},
		{strings.Repeat("# filler\n", 10000), "at most 64 kB"},
	} {
		_, err := loadText(t, c.text)
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "bot.yaml: ") ||
			strings.Contains(err.Error(), "\n") {
			t.Errorf("%.40q: got %v, want one line with %q", c.text, err, c.want)
		}
	}
}

func TestUnknownRobotListsThePresets(t *testing.T) {
	if _, err := Load("hexpod"); err == nil || !strings.Contains(err.Error(), "go2, hexapod, quadruped, rover, tracked") {
		t.Errorf("got %v", err)
	}
}

func TestRobotFilesOfRecordings(t *testing.T) {
	for log, diameter := range map[string]float64{"go2-a": 0.8, "icub": 0.5} {
		p, err := Load(testenv.Data(t, "logs", log, "robot.yaml"))
		if err != nil || p.Body.Diameter != diameter {
			t.Errorf("%s: got %+v, %v", log, p, err)
		}
	}
}
