package sensor

import "github.com/cairn-nav/cairn/nav/geom"

// FixStatus is the kind of solution that a GNSS receiver claims.
type FixStatus uint8

// The statuses. GBAS covers differential, RTK float and RTK fixed solutions, which only the covariance tells apart.
const (
	NoFix FixStatus = iota
	PlainFix
	SBASFix // corrected by satellite
	GBASFix // corrected from the ground
)

// Fix is one report of a GNSS receiver: the place of its antenna on WGS84. With NoFix, only Time is set.
type Fix struct {
	Time     Time
	Status   FixStatus
	Lat, Lon float64 // in degrees
	Alt      float64 // above the ellipsoid; NaN if the receiver gives none
	// Variance is what the receiver states for east, north and up. It is zero where it states nothing.
	Variance geom.Vec3
}

// Stamp returns when the antenna was there.
func (r Fix) Stamp() Time { return r.Time }

// GNSSMount is where a GNSS receiver's antenna is on the body.
type GNSSMount struct {
	Antenna geom.Vec3
}
