package intake

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/internal/intake/frames"
	"github.com/cairn-nav/cairn/hardware/internal/intake/pick"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Warnings lists the sensors that ChooseSensors left out, and what it had to guess or found suspect.
func (in *Intake) Warnings() (texts []string) {
	found := slices.Clone(in.layout.findings)
	if mount := in.layout.suite.IMU; mount != nil {
		in.checkGravity(&found, mount.BodyFromIMU.R.Apply(in.restWindow(in.accelerometer()).force()))
	}
	in.checkUnused(&found)
	for _, finding := range found {
		if finding.Status != hardware.OK {
			texts = append(texts, finding.Message)
		}
	}
	return texts
}

// Checks returns the diagnostics, one of each name. Call it after ChooseSensors. A live intake is judged at
// now, on the clock of Message.Received, and stops reporting a fault some time after it ends. For a recording,
// now is ignored.
func (in *Intake) Checks(now sensor.Time) []hardware.Check {
	f, current := in.pipeline, in.buildLayout()
	found := slices.Clone(f.findings)
	for _, finding := range current.findings {
		if finding.Status != hardware.OK {
			found.add(finding.Name, finding.Status, "%s", finding.Message)
		}
	}
	in.checkTopics(&found)
	in.checkUnused(&found)
	checkChanges(&found, f.layout, current)
	f.checkInputs(&found, now)
	f.checkPairing(&found)
	f.checkFixes(&found)
	if mount := f.suite.IMU; mount != nil {
		up := mount.BodyFromIMU.R.Apply(in.restWindow(in.accelerometer()).force())
		if in.live && len(f.crossCheck.imuHistory) > 0 {
			up = f.crossCheck.imuHistory.recent().force()
		}
		in.checkGravity(&found, up)
		f.crossCheck.checkGyro(&found, cmp.Or(in.channel(hardware.IMU), in.channel(hardware.Gyro)).name, f.suite.Legs != nil)
	}
	if stuck, ok := f.crossCheck.frozenPose.median(); ok && stuck > 0 {
		found.add(checkMessages, hardware.Fail, "%s reports a speed, but its pose stands still: have its driver fill in the pose, or set ros.topics.odometry to none",
			in.channel(hardware.Odometry).name)
	}
	return found.checks()
}

func (in *Intake) checkTopics(found *findings) {
	var uses []string
	for role, topic := range in.choice.All() {
		if !in.layout.duplicates[role] {
			uses = append(uses, string(role)+" is "+topic.Name)
		}
	}
	found.add(checkTopics, hardware.OK, "%s", cmp.Or(strings.Join(uses, ", "), "no sensor topic was found"))
	switch {
	case in.live && in.robot.Camera.Fitted(): // that camera gives a pose, and sees the ground
	case !in.layout.suite.GivesPose():
		found.add(checkTopics, hardware.Fail, "nothing gives a pose: that takes an IMU, odometry, a LIDAR, a stereo pair, or a depth camera with its picture")
	case !in.layout.suite.Ranges():
		found.add(checkTopics, hardware.Warn, "nothing sees the ground, so there is no map: that takes a stereo pair, a depth camera or a LIDAR")
	}
	if in.live {
		kept := map[hardware.Role]string{}
		for role, topic := range in.choice.Topics {
			kept[role] = topic.Name
		}
		for role, topic := range pick.Choose(in.robot, kept, in.offered).All() {
			if kept[role] == "" && role != pick.FootForces {
				found.add(checkTopics, hardware.Warn, "%s appeared after Cairn had started: restart Cairn to use it as the %s", topic.Name, role)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(in.metadata.decodeErrors)) {
		found.add(checkMessages, hardware.Warn, "%s: %v", name, in.metadata.decodeErrors[name])
	}
}

// checkGravity tests the IMU's mounting, since a robot starts about upright.
func (in *Intake) checkGravity(found *findings, up geom.Vec3) {
	const text = "by %s and its mounting, the base leans %.0f°"
	const fix = ": stand the robot upright, or correct the IMU's transform or mounts.imu"
	name, lean := in.accelerometer().name, up.AngleTo(geom.Vec3{Z: 1})
	switch {
	case lean > 60*geom.Degree:
		found.add(checkGravity, hardware.Fail, text+fix, name, lean/geom.Degree)
	case lean > max(in.robot.Body.Limits.Slope, 20*geom.Degree):
		found.add(checkGravity, hardware.Warn, text+fix, name, lean/geom.Degree)
	default:
		found.add(checkGravity, hardware.OK, text, name, lean/geom.Degree)
	}
}

// checkChanges fails a sensor whose mounting or calibration has changed since start-up.
func checkChanges(found *findings, then, now *layout) {
	was, is := setupsOf(then), setupsOf(now)
	for _, name := range slices.Sorted(maps.Keys(was)) {
		switch part, ok := is[name]; {
		case !ok: // a missing sensor is reported elsewhere
		case !part.followed && !frames.Near(was[name].mount, part.mount):
			found.add(checkFrames, hardware.Fail, "the %s has moved on the body since the start: fix it in place, and restart Cairn", name)
		case !sameLens(was[name].lens, part.lens):
			found.add(checkCalibration, hardware.Fail, "the calibration of the %s has changed since the start: restart Cairn", name)
		}
	}
}

type sensorSetup struct {
	mount    geom.Pose
	lens     camera.Lens
	followed bool // /tf may move it
}

func setupsOf(l *layout) map[string]sensorSetup {
	parts, s := map[string]sensorSetup{}, l.suite
	add := func(what, kind string, index int, mount geom.Pose, lens camera.Lens) {
		u := l.rangeSensors[sensor.Name(kind, index)]
		parts[what+" of "+u.channel.name] = sensorSetup{mount, lens, u.joint != nil && u.joint.reported}
	}
	if s.IMU != nil {
		parts["IMU"] = sensorSetup{mount: s.IMU.BodyFromIMU}
	}
	for i, pair := range s.Stereos() {
		add("left camera", "stereo", i, pair.BodyFromLeft, pair.Rig.Left)
		add("right camera", "stereo", i, pair.BodyFromLeft.Mul(pair.Rig.LeftFromRight), pair.Rig.Right)
	}
	for i, depth := range s.Depths() {
		add("depth camera", "depth", i, depth.BodyFromCamera, depth.Lens)
	}
	for i, lidar := range s.Lidars() {
		add("LIDAR", "lidar", i, lidar.BodyFromLidar, camera.Lens{})
	}
	return parts
}

// sameLens allows for cameras that refine their calibration as they warm up.
func sameLens(a, b camera.Lens) bool {
	return geom.Vec3{X: a.Fx - b.Fx, Y: a.Cx - b.Cx, Z: a.Cy - b.Cy}.Norm() <= 0.01*a.Fx
}

func (f *pipeline) checkPairing(found *findings) {
	// A few pictures prove nothing, and an occasional dropped one does not matter.
	const few, maxSkew = 10, 0.005
	for i := range f.suite.Stereos() {
		pair := f.cameras[f.rangeSensors[sensor.Name("stereo", i)].role]
		p := f.pairers[pair]
		const fix = "trigger the cameras together, and have the driver give a pair one stamp"
		left, right := f.input(pair.role).name, f.input(pair.partner).name
		switch {
		case p.unpairedStreak >= few && (f.in.live || p.paired < p.unpaired):
			found.add(checkPairing, hardware.Fail, "no picture on %s comes within %v of those on %s: %s", right, f.tolerance(pair.role, pair.partner), left, fix)
		case p.unpaired >= few && p.unpaired > p.paired/4:
			found.add(checkPairing, hardware.Warn, "%d of %d pictures on %s have no partner on %s: %s", p.unpaired, p.unpaired+p.paired, left, right, fix)
		case p.skew.Seconds() > maxSkew:
			found.add(checkPairing, hardware.Warn, "%s and %s are stamped %.0f ms apart, which distorts depth while the robot turns: %s", left, right, 1000*p.skew.Seconds(), fix)
		default:
			found.add(checkPairing, hardware.OK, "%d stereo pairs, stamped %.1f ms apart", p.paired, 1000*p.skew.Seconds())
		}
	}
	if f.depthPicture != "" {
		p := f.pairers[f.firstDepth()]
		depth, picture := f.firstDepth().channel.name, f.input(f.depthPicture).name
		if p.unpaired >= few && p.paired < p.unpaired/8 || f.in.live && p.unpairedStreak >= 3*few {
			found.add(checkPairing, hardware.Warn, "few frames on %s have a picture on %s with a matching stamp, so it gives no odometry: have the driver synchronise them", depth, picture)
		} else {
			found.add(checkPairing, hardware.OK, "%d of %d depth frames have a picture", p.paired, p.paired+p.unpaired)
		}
	}
}
