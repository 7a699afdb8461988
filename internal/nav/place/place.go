// Package place holds what the two kinds of place recognition share. Package scan recognises a place by
// LIDAR, and package visual by camera. Each turns what the robot sees at a keyframe into a signature, retrieves
// similar signatures from an index, and verifies a candidate by geometry.
package place

import "github.com/cairn-nav/cairn/nav/geom"

// Guess is a prior for the pose of a query's body in a reference's body frame.
type Guess struct {
	ReferenceFromQuery geom.Pose
	// The true pose is expected within Distance metres and Angle radians of heading of the guess.
	Distance, Angle float64
}

// Match is a relative pose that geometry has verified.
type Match struct {
	ReferenceFromQuery geom.Pose
	// Covariance is that of (δt, δθ), as in sensor.Motion.
	Covariance geom.Mat6
	// Score is from 0 to 1: how much of what both signatures should show agrees under this pose.
	// Scores of one query against several references can be compared.
	Score float64
}
