package hardware

import (
	"cmp"
	"fmt"
	"math"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/cairn-nav/cairn/internal/format/settings"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// reader turns a robot file into a Profile, and applies the rules that span several keys. It keeps the first
// error, so that a caller can read every section and check once at the end.
type reader struct {
	robotFile
	source *settings.File
	err    error
}

// refuse records an error for a key, unless there is one already. If the key comes from the preset, the error
// gives the line that names the preset.
func (r *reader) refuse(key, format string, args ...any) {
	line := cmp.Or(r.source.Line(key), r.source.Line("preset"))
	r.err = cmp.Or(r.err, fmt.Errorf("line %d: %s %s", line, key, fmt.Sprintf(format, args...)))
}

// readProfile converts a parsed robot file to a Profile. The robot is named after the file, unless the file
// gives a name.
func readProfile(path string, source *settings.File) (Profile, error) {
	r := &reader{source: source}
	if err := source.Decode(&r.robotFile); err != nil {
		return Profile{}, err
	}
	preset := presets()[r.Preset]
	if r.Preset != "" {
		r.inherit(preset)
	}
	if r.Kind == "" {
		return Profile{}, fmt.Errorf("a robot file needs a kind: one of %s", namesOf(defaultParams))
	}
	p := Profile{
		Body: r.body(preset.Body), URDF: string(r.URDF), BaseFrame: strings.TrimPrefix(r.BaseFrame, "/"),
		Feet: r.feet(), Mounts: r.mounts(), Calibration: r.calibration(), Camera: r.camera(), ROS: r.ros(),
		TimeOffsets: convertAll(r.TimeOffsets, duration), Scales: convertAll(r.Scales, func(scale float64) float64 { return scale }),
	}
	p.Routines = r.routines()
	p.Body.Name = cmp.Or(r.Name, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	p.Unstated = r.unstated(p.Body, preset)
	if !r.hasTopic(CmdVel) {
		p.Unstated = append(p.Unstated, topicKey(CmdVel))
	}
	if r.Preset != "" {
		r.addPresetExtras(&p, preset)
	}
	redacted, err := source.Marshal(redactSecrets)
	p.File = string(redacted)
	return p, cmp.Or(r.err, err)
}

// redactSecrets redacts one value of a robot file, so that the file can be shared. The bridge's address, the
// webhook's and a camera's pipeline may hold a password or a token.
func redactSecrets(key string, value any) any {
	switch text, _ := value.(string); key {
	case "ros.url", "webhook":
		address, err := url.Parse(text)
		if err != nil {
			return nil
		}
		return (&url.URL{Scheme: address.Scheme, Host: address.Host}).String()
	case "camera.pipeline":
		return "withheld ! appsink"
	}
	return value
}

// valueOr returns the value of a key, or a default if the file leaves the key out.
func valueOr[T any](configured *T, otherwise T) T { return *cmp.Or(configured, &otherwise) }

func duration(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds * float64(time.Second)))
}

func vector(v *settings.Vector) geom.Vec3 {
	xyz := valueOr(v, settings.Vector{})
	return geom.Vec3{X: xyz[0], Y: xyz[1], Z: xyz[2]}
}

func pathStrings(paths []settings.Path) (all []string) {
	for _, path := range paths {
		all = append(all, string(path))
	}
	return all
}

// convertAll converts each value of a table. It returns nil for an empty table.
func convertAll[T any](table map[Role]*float64, convert func(float64) T) map[Role]T {
	if len(table) == 0 {
		return nil
	}
	all := map[Role]T{}
	for role, value := range table {
		all[role] = convert(*value)
	}
	return all
}

func (r *reader) body(inherited body.Body) body.Body {
	defaults, limits := defaultParams[r.Kind], r.Limits
	b := bodyParams{
		diameter: valueOr(r.Diameter, defaults.diameter), height: valueOr(r.Height, defaults.height),
		slopeDeg: valueOr(limits.SlopeDeg, defaults.slopeDeg), roughness: valueOr(limits.Roughness, defaults.roughness), step: valueOr(limits.Step, defaults.step),
		speed: valueOr(limits.Speed, defaults.speed), turnRateDeg: valueOr(limits.TurnRateDeg, defaults.turnRateDeg),
	}.body(r.Kind)
	b = r.shape(b, inherited)
	b.Failsafe = body.Failsafe{
		FinishGoal:    r.Failsafe.LostLink == "finish",
		BlindDistance: valueOr(r.Failsafe.BlindDistance, 0),
		LowBattery:    valueOr(r.Failsafe.LowBatteryPercent, 100*defaultLowBattery) / 100,
	}
	b.Stairs, b.Head = r.stairs(b), r.head()
	return b
}

// mounts reads the sensors' extrinsics. The file gives a camera's axes with x along the line of sight, as a
// person would measure them, and mounts converts them to the optical frame.
func (r *reader) mounts() map[Role]geom.Pose {
	mounts := map[Role]geom.Pose{}
	for role, configured := range r.Mounts {
		angles := vector(configured.RPYDeg).Scale(geom.Degree)
		mount := geom.Pose{R: geom.FromEuler(angles.X, angles.Y, angles.Z), T: vector(configured.XYZ)}
		if slices.Contains(cameraRoles, role) {
			mount.R = mount.R.Mul(camera.LinkFromOptical())
		}
		mounts[role] = mount
	}
	return mounts
}

func (r *reader) calibration() map[Role][]string {
	files := map[Role][]string{}
	for _, role := range cameraRoles {
		if paths := r.Calibration[role]; len(paths) > 1 {
			r.refuse("calibration."+string(role), "must be a single value")
		} else if len(paths) == 1 {
			files[role] = pathStrings(paths)
		}
	}
	for unit := range MostUnits {
		key, left, right := "calibration."+string(stereoKey.Nth(unit)), Left.Nth(unit), Right.Nth(unit)
		switch pair := r.Calibration[stereoKey.Nth(unit)]; {
		case len(pair) == 0:
		case len(pair) > 2:
			r.refuse(key, "must be one file or two, not %d", len(pair))
		case files[left] != nil || files[right] != nil:
			r.refuse(key, "cannot go with calibration.%s or %s: keep one or the other", left, right)
		default:
			files[left] = pathStrings(pair)
		}
	}
	return files
}
