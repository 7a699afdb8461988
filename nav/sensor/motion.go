package sensor

import "github.com/cairn-nav/cairn/nav/geom"

// Source names one kind of odometry.
type Source string

// The sources of odometry.
const (
	Visual  Source = "visual"
	Wheeled Source = "wheels"
	Scanned Source = "lidar"
	Legged  Source = "legs"
)

// Odometry is what a source of relative motion has to say at one moment.
type Odometry struct {
	Source Source
	Time   Time
	// Motion leads from an earlier anchor to Time. It is nil when the source
	// has just started or has lost track.
	Motion *Motion
	// Anchors lists every stamp from which a later Motion may start. Each is
	// Time itself, or was an anchor in the source's previous report.
	Anchors []Time
}

// Motion is how the body has moved since an earlier moment.
type Motion struct {
	Since Time
	// ThenFromNow is the body's pose in the frame that it had at Since.
	ThenFromNow geom.Pose
	// Covariance is that of (δt, δθ), where the true translation is T + δt
	// and the true rotation is R·Exp(δθ).
	Covariance geom.Mat6
	// Weak tells that some direction rests on little evidence, and Partial that
	// one was not measured at all, as along a corridor. A partial motion is weak.
	Weak, Partial bool
}
