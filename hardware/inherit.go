package hardware

import (
	"math"

	"github.com/cairn-nav/cairn/internal/format/settings"
	"github.com/cairn-nav/cairn/nav/geom"
)

// inherit starts from the keys of a preset, and applies the file's own keys on top.
func (r *reader) inherit(preset Profile) {
	own := r.robotFile
	r.robotFile = fileOf(preset)
	if own.ROS.Topics[Gyro] != nil || own.ROS.Topics[Accel] != nil {
		delete(r.ROS.Topics, IMU)
	}
	if own.ROS.Bridge == Rosbridge && preset.ROS.EitherBridge {
		r.ROS.URL = localRosbridge
	}
	r.err = r.source.Decode(&r.robotFile)
}

// fileOf returns a preset as a robot file, as far as keys can express it.
func fileOf(p Profile) robotFile {
	b := p.Body
	degrees := func(angle float64) *float64 { return new(math.Round(angle/geom.Degree*1e6) / 1e6) }
	f := robotFile{
		Kind: b.Kind, Diameter: &b.Diameter, Height: &b.Height,
		Limits: limitsSection{
			SlopeDeg: degrees(b.Limits.Slope), Roughness: &b.Limits.Roughness, Step: &b.Limits.Step,
			Speed: &b.Limits.Speed, TurnRateDeg: degrees(b.Limits.TurnRate),
		},
		Failsafe: failsafeSection{BlindDistance: &b.Failsafe.BlindDistance},
		ROS:      rosSection{URL: p.ROS.URL, Topics: topicTable{}},
	}
	if h := b.Head; h.Fitted() {
		f.Head = &headSection{Pan: h.Pan.Joint, Tilt: h.Tilt.Joint, Verge: h.Verge.Joint, Pivot: &settings.Vector{h.Pivot.X, h.Pivot.Y, h.Pivot.Z}}
	}
	for role, topic := range p.ROS.Topics {
		f.ROS.Topics[role] = []string{topic}
	}
	return f
}

// addPresetExtras copies the parts of a preset that have no key in a robot file, and decides whether the robot
// is simulated.
func (r *reader) addPresetExtras(p *Profile, preset Profile) {
	p.Preset, p.Legs, p.Frames = r.Preset, preset.Legs, preset.Frames
	p.ROS.EitherBridge = preset.ROS.EitherBridge && r.ROS.Bridge == ""
	if p.Simulated = preset.Simulated && p.ROS.URL == "" && !p.Camera.Fitted(); p.Simulated {
		if preset.Body.Stairs.Climbs && !r.source.Has("stairs") { // a real robot with legs must say that it climbs
			p.Body.Stairs = defaultStairs(p.Body.Diameter)
		}
		p.Unstated, p.Body.Stairs.Flippers = nil, p.Body.Stairs.Climbs && preset.Body.Stairs.Flippers
	}
}
