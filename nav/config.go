package nav

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/drive"
	"github.com/cairn-nav/cairn/nav/fusion"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stereo"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/nav/vo"
)

// Config sets up every stage.
type Config struct {
	Body    body.Body
	Sensors sensor.Suite
	// Passive plans routes but never drives them, as befits a recording.
	Passive bool
	// FurthestGoal bounds the distance to a goal, and with it the search.
	FurthestGoal float64

	Stereo   stereo.Config
	Odometry vo.Config
	Fusion   fusion.Config
	Terrain  terrain.Config
	Plan     plan.Config
	Drive    drive.Config
	Safety   safety.Config
}

// cellsAcross is the robot's diameter in cells, as in the paper.
const cellsAcross = 20

// DefaultConfig derives the settings from a robot's size and sensors.
func DefaultConfig(b body.Body, sensors sensor.Suite) Config {
	return configWithCell(b, sensors, b.Diameter/cellsAcross)
}

func configWithCell(b body.Body, sensors sensor.Suite, cell float64) Config {
	const furthestCells = 1500
	cfg := Config{
		Body: b, Sensors: sensors,
		FurthestGoal: furthestCells * cell,
		Stereo:       stereo.DefaultConfig(),
		Odometry:     vo.DefaultConfig(),
		Fusion:       fusion.DefaultConfig(),
		Terrain:      terrain.DefaultConfig(b, cell),
		Plan:         plan.DefaultConfig(),
		Drive:        drive.DefaultConfig(b, 0, 0),
		Safety:       safety.DefaultConfig(b),
	}
	// An obstacle's margin is wider than the robot by about this much, so a
	// robot that has strayed this far into one has touched nothing yet.
	cfg.Plan.Escape = int(math.Ceil(b.Diameter / 4 / cell))
	if cam, ok := rectifiedCamera(sensors); ok {
		cfg.Stereo.Disparities = min(cfg.Stereo.Disparities, disparitiesFor(cam, b.Diameter/3))
		cfg.Drive = drive.DefaultConfig(b, math.Atan2(float64(cam.Width)/2, cam.Focal), cfg.Terrain.Range(cam))
	}
	return cfg
}

// rectifiedCamera fails without a camera, and for a bad one, which New reports.
func rectifiedCamera(sensors sensor.Suite) (camera.Stereo, bool) {
	if sensors.Stereo == nil {
		return camera.Stereo{}, false
	}
	rectifier, err := stereo.NewRectifier(sensors.Stereo.Rig)
	if err != nil {
		return camera.Stereo{}, false
	}
	return rectifier.Camera(), true
}

// disparitiesFor returns how many it takes to see as near as a depth.
func disparitiesFor(cam camera.Stereo, depth float64) int {
	const block = 32 // the matcher works on this many at a time
	return block * int(math.Ceil(cam.Focal*cam.Baseline/depth/block))
}
