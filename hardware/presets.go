package hardware

import (
	"maps"
	"slices"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

const defaultLowBattery = 0.1

func presets() map[string]Profile {
	// The hexapod walks this far in the time that a hand takes to pass over its lenses.
	hexapod := defaultBody(body.Hexapod)
	hexapod.Failsafe.BlindDistance = 0.4
	// The tracked robot's footprint has its flippers flat.
	tracked := withRectangle(defaultBody(body.Tracked), 0.855, 0.396, 0.405)
	tracked.Stairs = defaultStairs(tracked.Diameter)
	tracked.Stairs.Flippers = true
	quadruped := withRectangle(defaultBody(body.Quadruped), 0.7, 0.31, 0.35)
	quadruped.Stairs = defaultStairs(quadruped.Diameter)
	// The rover is fast enough to catch up with a walking person.
	rover := bodyParams{0.7, 0.9, 20, 0.04, 0.11, 1.8, 120}.body(body.Wheeled)
	rover.Head = defaultHead("head_pan", "head_tilt", "head_verge")
	rover.Head.Pivot = geom.Vec3{X: 0.12, Z: 0.78}
	// The car's base frame is on its rear axle.
	car := withRectangle(bodyParams{0, 0.45, 20, 0.03, 0.08, 0.6, 45}.body(body.Wheeled), 0.8, 0.5, 0.15)
	car.TurningRadius = 1
	return map[string]Profile{
		"car":       {Body: car, Simulated: true},
		"hexapod":   {Body: hexapod, Simulated: true},
		"quadruped": {Body: quadruped, Simulated: true},
		"tracked":   {Body: tracked, Simulated: true},
		"rover":     {Body: rover, Simulated: true},
		"go2": {
			Body: bodyParams{0.8, 0.4, 30, 0.04, 0.15, 0.6, 60}.body(body.Quadruped), Legs: go2Legs(),
			// The L1 LIDAR hangs under the chin, at the pose of the radar joint in Unitree's URDF.
			Frames: map[string]geom.Pose{"utlidar_lidar": {R: geom.FromEuler(0, 2.8782, 0), T: geom.Vec3{X: 0.28945, Z: -0.046825}}},
			ROS: ROS{
				URL: localFoxglove, Bridge: Foxglove, EitherBridge: true,
				Topics: map[Role]string{IMU: "/lowstate", Joy: "/wirelesscontroller", CmdVel: "/api/sport/request"},
			},
		},
	}
}

// Presets lists the robots that Load knows by name.
func Presets() []string { return slices.Sorted(maps.Keys(presets())) }

// SimulatedPresets lists the robots that exist only in the simulator.
func SimulatedPresets() []string {
	all := presets()
	maps.DeleteFunc(all, func(_ string, p Profile) bool { return !p.Simulated })
	return slices.Sorted(maps.Keys(all))
}

// defaultParams holds the default size and limits of each kind of robot. The hexapod is the DLR Crawler of
// Stelzer, Hirschmüller and Görner. The others are modest for their class, since a limit that is too low only
// costs a detour.
var defaultParams = map[body.Kind]bodyParams{
	body.Hexapod:   {0.4, 0.3, 20, 0.03, 0.05, 0.1, 30},
	body.Quadruped: {0.8, 0.5, 25, 0.04, 0.12, 0.5, 60},
	body.Humanoid:  {0.6, 1.5, 10, 0.015, 0.05, 0.2, 20},
	body.Tracked:   {0.9, 0.5, 30, 0.05, 0.12, 0.4, 45},
	body.Wheeled:   {0.7, 0.6, 15, 0.025, 0.06, 0.8, 60},
}

func defaultBody(kind body.Kind) body.Body { return defaultParams[kind].body(kind) }

// bodyParams are a robot's size and limits, in the units of the robot file.
type bodyParams struct {
	diameter, height                              float64
	slopeDeg, roughness, step, speed, turnRateDeg float64
}

func (f bodyParams) body(kind body.Kind) body.Body {
	b := body.Body{
		Kind:     kind,
		Diameter: f.diameter,
		Height:   f.height,
		Limits: body.Limits{
			Slope:     f.slopeDeg * geom.Degree,
			Roughness: f.roughness,
			Step:      f.step,
			Speed:     f.speed,
			TurnRate:  f.turnRateDeg * geom.Degree,
		},
		Failsafe: body.Failsafe{LowBattery: defaultLowBattery},
	}
	if kind == body.Tracked {
		b.Stairs = defaultStairs(b.Diameter)
	}
	return b
}
