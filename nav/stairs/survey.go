package stairs

import (
	"errors"
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Look is the result of stair detection and measurement, made while the robot stands before a flight.
type Look struct {
	View
	// Refusal tells why the flight is not to be climbed. It is nil if it may be.
	Refusal error
	// Heading is the robot's, and LeftShare the camera's dL / (dL + dR). Each is
	// NaN if it is not known.
	Heading, LeftShare float64
	Size               *Size // nil unless a range sensor has measured it

	stairsFromBody geom.Quat
}

// Refuse returns a Look with no detection, and a reason.
func Refuse(why error) Look { return Look{Refusal: why, Heading: math.NaN(), LeftShare: math.NaN()} }

// Expect returns the Look of a flight that is known to lie ahead, given the robot's attitude to it. A climb that
// begins with it still halts unless the camera then shows the flight.
func Expect(stairsFromBody geom.Quat) Look {
	return Look{Heading: stairsFromBody.Yaw(), LeftShare: math.NaN(), stairsFromBody: stairsFromBody}
}

// Survey detects and measures the flight in an image, and checks it against the body's limits. The yaw of
// worldFromBody does not matter. points are a range sensor's, in the body frame, and may be nil.
func Survey(b body.Body, mounts Mounts, s Sight, worldFromBody geom.Quat, points []geom.Vec3) Look {
	flight, err := Recognise(s, mounts.tilt(worldFromBody))
	look := Refuse(err)
	if look.View = (View{s, flight.Accepted}); err != nil {
		return look
	}
	look.stairsFromBody = mounts.stairsFromBody(flight)
	look.Heading, look.LeftShare = look.stairsFromBody.Yaw(), flight.LeftShare
	look.Size = measure(points, look.stairsFromBody)
	if flight.LeftShare < 0 || flight.LeftShare > 1 {
		look.Refusal = errors.New("the robot stands beside the flight: drive it in front of the first step")
	} else if look.Size != nil {
		look.Refusal = CheckLimits(b.Stairs, *look.Size)
	}
	return look
}

func (m Mounts) stairsFromBody(f Flight) geom.Quat {
	return f.StairsFromCamera.Mul(m.Camera.BodyFromCamera.R.Inverse())
}

// Size is a flight's measurements.
type Size struct {
	Rise, Run float64
	Width     float64 // NaN if the sensor does not see both sides
}

// Slope returns the angle of the line through the steps' noses.
func (s Size) Slope() float64 { return math.Atan2(s.Rise, s.Run) }

// CheckLimits returns the reason why a flight of some size is too much for a robot, or nil.
func CheckLimits(limits body.Stairs, s Size) error {
	switch {
	case s.Slope() > limits.Slope:
		return fmt.Errorf("the flight slopes %.0f°, and this robot's limit is %.0f°", math.Ceil(s.Slope()/geom.Degree), limits.Slope/geom.Degree)
	case s.Rise > limits.Rise:
		return fmt.Errorf("each step rises %.3f m, and this robot's limit is %.3f m", s.Rise, limits.Rise)
	case s.Width < limits.Width:
		return fmt.Errorf("the flight is %.2f m wide, and this robot needs %.2f m", s.Width, limits.Width)
	}
	return nil
}
