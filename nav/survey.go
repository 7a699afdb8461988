package nav

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// Survey makes the settings for a recording out of its first seconds. It finds
// the ground in the pictures, and from it which way is up, the cell size and,
// when b is nil, a body in proportion to the camera's height.
func Survey(sensors sensor.Suite, readings iter.Seq2[sensor.Reading, error], b *body.Body) (Config, error) {
	sightings, err := sightGround(sensors, readings)
	if err != nil {
		return Config{}, err
	}
	// With no ground in view the baseline is the only measure of the robot.
	// Cameras tend to be mounted a few baselines up.
	height, nearest := 0.5, 0.0
	cam, hasCamera := rectifiedCamera(sensors)
	if hasCamera {
		height = 4 * cam.Baseline
	}
	if len(sightings) > 0 {
		byHeight := slices.SortedFunc(slices.Values(sightings), func(a, b terrain.Ground) int {
			return cmp.Compare(a.Height, b.Height)
		})
		height, nearest = byHeight[len(byHeight)/2].Height, byHeight[len(byHeight)/2].Nearest
	}
	if b == nil {
		b = new(bodyUnder(height))
	}

	cell := b.Diameter / cellsAcross
	if hasCamera {
		// The range grows with the root of the cell, and must take in a good
		// stretch beyond the nearest ground.
		reach := terrain.DefaultConfig(*b, cell).Range(cam)
		cell *= max(1, math.Pow(max(3*nearest, 3*height)/reach, 2))
	}
	cfg := configWithCell(*b, sensors, roundUp(cell))
	cfg.Passive, cfg.Terrain.AssumeStart = true, false
	cfg.Stereo = surveyConfig(sensors).Stereo
	// The first sighting that found the same ground as most is the nearest in
	// time to the start, which is when the filter wants its attitude.
	for _, g := range sightings {
		if math.Abs(g.Height-height) <= height/10 {
			cfg.Fusion.Up = g.Up
			break
		}
	}
	return cfg, nil
}

// surveyConfig looks as near as the matcher can, since the scene is unknown.
func surveyConfig(sensors sensor.Suite) Config {
	return DefaultConfig(bodyUnder(0.01), sensors)
}

// sightGround returns the ground in the first few pictures that show any, with
// its normal in the body frame.
func sightGround(sensors sensor.Suite, readings iter.Seq2[sensor.Reading, error]) ([]terrain.Ground, error) {
	const wanted, mostTries, spacing = 5, 20, 200 * time.Millisecond
	v, err := newVision(surveyConfig(sensors))
	if v == nil {
		return nil, err
	}
	var sightings []terrain.Ground
	var tries int
	var next sensor.Time
	var force geom.Vec3 // recent specific force, which points up on the whole
	for reading, err := range readings {
		if err != nil {
			return nil, err
		}
		switch r := reading.(type) {
		case sensor.IMU:
			force = force.Scale(0.99).Add(sensors.IMU.BodyFromIMU.R.Apply(r.Accel))
		case sensor.StereoPair:
			if tries > 0 && r.Time < next {
				continue
			}
			view, _, err := v.see(r)
			if err != nil {
				return nil, err
			}
			up, tolerance := geom.Vec3{Z: 1}, 50*geom.Degree
			if force.Norm() > 0 {
				up, tolerance = force, 15*geom.Degree
			}
			if g, ok := terrain.FindGround(view.Camera, view.Disparity, v.bodyFromCamera.R.Inverse().Apply(up), tolerance); ok {
				g.Up = v.bodyFromCamera.R.Apply(g.Up)
				sightings = append(sightings, g)
			}
			if tries, next = tries+1, r.Time.Add(spacing); len(sightings) == wanted || tries == mostTries {
				return sightings, nil
			}
		}
	}
	return sightings, nil
}

// bodyUnder returns a vehicle in the usual proportion to its camera's height.
func bodyUnder(height float64) body.Body {
	return body.Body{
		Name: "recording", Kind: body.Wheeled,
		Diameter: twoFigures(1.2 * height), Height: twoFigures(1.2 * height),
		Limits: body.Limits{
			Slope:     20 * geom.Degree,
			Roughness: twoFigures(height / 16), Step: twoFigures(height / 8),
			Speed: twoFigures(height), TurnRate: 45 * geom.Degree,
		},
	}
}

func twoFigures(v float64) float64 {
	scale := math.Pow(10, 1-math.Floor(math.Log10(v)))
	return math.Round(v*scale) / scale
}

// roundUp returns the first round size that is about as large as v.
func roundUp(v float64) float64 {
	scale := math.Pow(10, 1-math.Floor(math.Log10(v)))
	for _, round := range []float64{10, 15, 20, 25, 30, 40, 50, 60, 80} {
		if round >= 0.95*v*scale {
			return round / scale
		}
	}
	return 100 / scale
}
