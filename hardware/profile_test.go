package hardware

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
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
failsafe: {lost_link: finish, blind_distance: 0.25, low_battery_percent: 0}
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
	for _, name := range Presets() {
		p, err := Load(name)
		if err != nil || p.Body.Validate() != nil || p.Body.Name != name || p.Simulated != (name != "go2") {
			t.Errorf("%s: got %+v, %v", name, p, err)
		}
	}
	p, _ := Load("hexapod")
	checkBody(t, p.Body, body.Body{
		Name: "hexapod", Kind: body.Hexapod, Diameter: 0.4, Height: 0.3,
		Limits:   body.Limits{Slope: math.Pi / 9, Roughness: 0.03, Step: 0.05, Speed: 0.1, TurnRate: math.Pi / 6},
		Failsafe: body.Failsafe{BlindDistance: 0.4, LowBattery: 0.1},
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
		"alias":          strings.NewReplacer("force: 35", "force: &d 0.9", "diameter: 0.9", "diameter: *d").Replace(fullFile),
	} {
		t.Run(name, func(t *testing.T) {
			p, err := loadText(t, text)
			if err != nil {
				t.Fatal(err)
			}
			checkBody(t, p.Body, body.Body{
				Name: "mule", Kind: body.Quadruped, Diameter: 0.9, Height: 0.45,
				Limits:   body.Limits{Slope: math.Pi / 6, Roughness: 0.02, Step: 0.15, Speed: 0.6, TurnRate: math.Pi / 2},
				Failsafe: body.Failsafe{FinishGoal: true, BlindDistance: 0.25},
			})
		})
	}
}

func TestSensorsAndTopics(t *testing.T) {
	p, err := loadText(t, `kind: tracked
urdf: model\bot.urdf
base_frame: /base_link
limits: {speed: 1}
mounts:
  depth: {xyz: [0.2, 0, 0.4], rpy_deg: [0, 30, 0]}
calibration: {stereo: [in.yml, /etc/ex.yml]}
ros:
  url: ws://bot.local:9090
  cmd_vel_type: Twist
  topics: {gyro: camera/gyro/, lidar: None, cmd_vel: none, foot_forces: [a, /b]}
`)
	if err != nil {
		t.Fatal(err)
	}
	dir := filepath.Dir(filepath.Dir(p.URDF))
	want := Profile{
		Body: p.Body, Mounts: p.Mounts, File: p.File, URDF: filepath.Join(dir, "model", "bot.urdf"), BaseFrame: "base_link",
		Unstated:    []string{"diameter", "ros.topics.cmd_vel"},
		Calibration: map[Role][]string{Left: {filepath.Join(dir, "in.yml"), "/etc/ex.yml"}},
		ROS: ROS{
			URL: "ws://bot.local:9090", Bridge: Rosbridge, CommandType: "geometry_msgs/Twist", FootForces: []string{"/a", "/b"},
			Topics: map[Role]string{Gyro: "/camera/gyro", Lidar: NoTopic, CmdVel: NoTopic},
		},
	}
	if !filepath.IsAbs(dir) || !reflect.DeepEqual(p, want) {
		t.Errorf("got %+v, want %+v", p, want)
	}
	// A metre along the line of sight of a camera that looks 30° down.
	seen := p.Mounts[Depth].Apply(geom.Vec3{Z: 1})
	if seen.Sub(geom.Vec3{X: 0.2 + math.Sqrt(3)/2, Z: -0.1}).Norm() > 1e-12 || len(p.Mounts) != 1 {
		t.Errorf("the camera looks at %v, among %d mountings", seen, len(p.Mounts))
	}
}

func TestExamplesCanBeArmed(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Root(), "examples", "*.yaml"))
	if len(files) == 0 {
		t.Fatal("there are no examples")
	}
	for _, file := range files {
		if p, err := Load(file); err != nil || len(p.Unstated) > 0 || p.ROS.URL == "" {
			t.Errorf("%s: got %+v, %v", file, p, err)
		}
	}
}

func FuzzRobotFile(f *testing.F) {
	f.Add([]byte(fullFile))
	f.Fuzz(checkParse)
}

func TestDamagedRobotFiles(t *testing.T) {
	for text := range testenv.Mutations([]byte(fullFile), 1000) {
		checkParse(t, text)
	}
}

func checkParse(t *testing.T, text []byte) {
	if p, err := parseRobotFile("bot.yaml", text); err == nil && p.Body.Validate() != nil {
		t.Errorf("%q gave an impossible body: %v", text, p.Body.Validate())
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
		{"kind: tracked\nros: {url: 192.168.1.5:8765}", `line 2: ros.url must be the bridge's WebSocket`},
		{"kind: tracked\nros: {bridge: dds}", `line 2: ros.bridge must be one of foxglove, rosbridge, not "dds"`},
		{"kind: tracked\nfailsafe: {lost_link: go}", `must be one of finish, hold`},
		{"kind: tracked\nmounts:\n  imu: {xyz: [120, 0, 30]}", `line 3: mounts.imu.xyz must be three numbers of metres`},
		{"kind: tracked\nmounts:\n  imu: {xyz: [0,1, 0, 0]}", `with decimal points`},
		{"kind: tracked\nmounts:\n  imu: {rpy: [0, 0, 0]}", `did you mean "rpy_deg"?`},
		{"kind: tracked\ncalibration: {left: a, stereo: b}", `cannot go with`},
		{"kind: tracked\nros:\n  topics: {imu: /i, gyro: /g, accel: /a}", `line 3: ros.topics.gyro cannot go with ros.topics.imu`},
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
	if _, err := Load("hexpod"); err == nil || !strings.Contains(err.Error(), "car, go2, hexapod, quadruped, rover, tracked") {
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
