package nav

import (
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/depth"
	"github.com/cairn-nav/cairn/nav/drive"
	"github.com/cairn-nav/cairn/nav/follow"
	"github.com/cairn-nav/cairn/nav/fusion"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/legs"
	"github.com/cairn-nav/cairn/nav/lidar"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs"
	"github.com/cairn-nav/cairn/nav/stereo"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/nav/vo"
	"github.com/cairn-nav/cairn/nav/wheels"
)

// Config sets up every stage.
type Config struct {
	Body    body.Body
	Sensors sensor.Suite
	// Passive plans routes but never drives them. It is for recordings.
	Passive bool
	// Calibrated takes the range sensors' mountings and stamps as exact, and so estimates
	// neither. The sensors are still compared with each other.
	Calibrated bool
	// FurthestGoal bounds the distance to a goal, and with it the search.
	FurthestGoal float64

	Stereo   stereo.Config
	Depth    depth.Config
	Odometry vo.Config
	Lidar    lidar.Config
	Wheels   wheels.Config
	Legs     legs.Config
	Fusion   fusion.Config
	Terrain  terrain.Config
	Plan     plan.Config
	Drive    drive.Config
	Stairs   stairs.Config
	Follow   follow.Config
	Safety   safety.Config
}

// cellsAcross is the robot's diameter in cells, as in the paper.
const cellsAcross = 20

// DefaultConfig derives the settings from a robot's size and sensors.
func DefaultConfig(b body.Body, sensors sensor.Suite) Config {
	return configWithCell(b, sensors, b.Diameter/cellsAcross)
}

func configWithCell(b body.Body, sensors sensor.Suite, cell float64) Config {
	const furthestCells = 10_000
	cfg := Config{
		Body: b, Sensors: sensors,
		FurthestGoal: furthestCells * cell,
		Stereo:       stereo.DefaultConfig(),
		Odometry:     vo.DefaultConfig(),
		Depth:        depth.DefaultConfig(),
		Lidar:        lidar.DefaultConfig(),
		Wheels:       wheels.DefaultConfig(b),
		Legs:         legs.DefaultConfig(b.Kind),
		Fusion:       fusion.DefaultConfig(),
		Terrain:      terrain.DefaultConfig(b, cell),
		Plan:         plan.DefaultConfig(),
		Drive:        drive.DefaultConfig(b, 0, 0),
		Stairs:       stairs.DefaultConfig(b),
		Follow:       follow.DefaultConfig(),
		Safety:       safety.DefaultConfig(b),
	}
	if sensors.Legs != nil {
		// A legged robot's IMU is good enough to balance by. A looser prior on the gyro's bias would only
		// absorb the twisting of the feet.
		cfg.Fusion.Gyro.Bias = 0.02
	}
	cfg.Odometry.BodyRadius, cfg.Lidar.BodyRadius = b.Diameter/2, b.Diameter/2
	// An inflated obstacle is over twice as thick as the radius of the robot's core, so an escape path of that
	// radius never leads through the obstacle.
	_, core := b.Core()
	cfg.Plan.Escape = int(math.Ceil(core / cell))
	if eye, ok := stereoCamera(sensors); ok {
		cfg.Stereo.Disparities = min(cfg.Stereo.Disparities, disparitiesFor(eye.Camera, b.Diameter/3))
	}
	// If a sensor is above the robot's height, that height is a default that does not fit this robot. The
	// height is then raised to the sensor's, plus a quarter of the diameter for the base's height above the
	// ground.
	makeRoom := func(bodyFromSensor geom.Pose) {
		if above := bodyFromSensor.T.Z; above > b.Height {
			cfg.Terrain.Body.Height = max(cfg.Terrain.Body.Height, above+b.Diameter/4)
		}
	}
	if sensors.Lidar != nil {
		makeRoom(sensors.Lidar.BodyFromLidar)
		cfg.Drive = drive.DefaultConfig(b, math.Pi, cfg.Terrain.CloudRange)
	}
	if eye, ok := mappingCamera(sensors); ok {
		cam := eye.Camera
		makeRoom(eye.BodyFromCamera)
		cfg.Drive = drive.DefaultConfig(b, math.Atan2(float64(cam.Width)/2, cam.Focal), cfg.Terrain.Range(cam))
	}
	return cfg
}

// mappingCamera returns the camera that maps the ground ahead. It returns false if there is none, or if its
// calibration is invalid, which New reports.
func mappingCamera(sensors sensor.Suite) (depth.Eye, bool) {
	pair, hasPair := stereoCamera(sensors)
	if sensors.Depth == nil {
		return pair, hasPair
	}
	converter, err := depth.New(*sensors.Depth, depth.DefaultConfig())
	if err != nil {
		return depth.Eye{}, false
	}
	ahead := func(e depth.Eye) float64 { return e.BodyFromCamera.R.Apply(geom.Vec3{Z: 1}).X }
	if hasPair && !depthIsPrimary(sensors) && ahead(pair) > ahead(converter.Depth) {
		return pair, true
	}
	return converter.Depth, true
}

func stereoCamera(sensors sensor.Suite) (depth.Eye, bool) {
	if sensors.Stereo == nil {
		return depth.Eye{}, false
	}
	rectifier, err := stereo.NewRectifier(sensors.Stereo.Rig)
	if err != nil {
		return depth.Eye{}, false
	}
	return depth.Eye{Camera: rectifier.Camera(), BodyFromCamera: sensors.Stereo.BodyFromLeft.Mul(rectifier.LeftFromRectified())}, true
}

// disparitiesFor returns the size of the disparity range that is needed to see as near as a depth.
func disparitiesFor(cam camera.Stereo, depth float64) int {
	const block = 32 // the matcher works on this many at a time
	return block * int(math.Ceil(cam.Focal*cam.Baseline/depth/block))
}
