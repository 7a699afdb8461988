package preflight

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/logs"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
)

// Draft returns a robot file for the robot that made a recording. The size and
// limits are left as comments, so that no robot is armed on figures that nobody chose.
func Draft(log *logs.Log, kind body.Kind, estimates []selfcal.Calibration) string {
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	roles, base := log.Roles()
	line("name: %s", scalar(log.Name()))
	line("kind: %s   # hexapod, quadruped, humanoid, tracked or wheeled", kind)
	line("# To drive it, measure the robot and state its size and its limits:")
	line("# footprint: {length: 0.6, width: 0.4}   # metres; a round robot states its diameter instead")
	line("# limits: {slope_deg: 15, roughness: 0.03, step: 0.06, speed: 0.3, turn_rate_deg: 45}")
	if kind == body.Wheeled {
		line("# If it steers like a car, state these too, and the footprint's length behind the rear axle:")
		line("# steering: ackermann")
		line("# turning_radius: 0.8   # metres, at the middle of the rear axle")
	}
	if base != "" {
		line("base_frame: %s", scalar(base))
	}
	text.WriteString(SensorSetOf(log).Sensors.RobotFile(estimates))
	line("ros:")
	line("  url: ws://127.0.0.1:8765   # foxglove_bridge; rosbridge is on port 9090")
	commands := commandTopics(log.Topics())
	if len(roles) == 0 && len(commands) != 1 {
		line("  # topics: {cmd_vel: /cmd_vel}")
		return text.String()
	}
	line("  topics:")
	for _, role := range slices.Sorted(maps.Keys(roles)) {
		line("    %s: %s", role, scalar(roles[role]))
	}
	for _, role := range unusedRoles(roles, log.Topics()) {
		line("    %s: %s", role, hardware.NoTopic)
	}
	if len(commands) == 1 {
		line("    %s: %s", hardware.CmdVel, scalar(commands[0]))
	} else {
		line("    # %s: %s   # where the base takes its commands", hardware.CmdVel, scalar(append(commands, "/cmd_vel")[0]))
	}
	return text.String()
}

// unusedRoles lists the roles that had no topic in a recording. A draft turns them off, because the live robot
// would otherwise use sensors that its replay never tested.
func unusedRoles(roles map[hardware.Role]string, topics []logs.Topic) []hardware.Role {
	if len(roles) == 0 { // as in a folder of pictures, which says nothing of topics
		return nil
	}
	unused := []hardware.Role{hardware.Color, hardware.Depth, hardware.GNSS, hardware.IMU, hardware.Left, hardware.Lidar, hardware.Odometry, hardware.Right}
	if roles[hardware.IMU] == "" {
		unused = append(unused, hardware.Accel, hardware.Gyro)
	}
	// A Unitree LowState message fills these two roles only if the robot file does not set them.
	if !slices.ContainsFunc(topics, func(t logs.Topic) bool { return rosmsg.Canonical(t.Type) == rosmsg.TypeLowState }) {
		unused = append(unused, hardware.Battery, hardware.Joints)
	}
	return slices.DeleteFunc(unused, func(role hardware.Role) bool { return roles[role] != "" })
}

// commandTopics returns the Twist topics with "cmd" in their name. The type alone is not enough, since a
// measured velocity has the same type.
func commandTopics(topics []logs.Topic) (names []string) {
	for _, t := range topics {
		if kind := rosmsg.Canonical(t.Type); (kind == rosmsg.TypeTwist || kind == rosmsg.TypeTwistStamped) && strings.Contains(t.Name, "cmd") {
			names = append(names, t.Name)
		}
	}
	return slices.Compact(names)
}

var plain = regexp.MustCompile(`^[A-Za-z/][\w/-]*$`)

// scalar quotes whatever YAML might read as anything but that text.
func scalar(text string) string {
	if plain.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}
