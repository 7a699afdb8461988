package kinds

import (
	"math"

	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// decodeFix judges a fix by its numbers as well as by its status. Drivers send zeros or NaN with a good status
// before the first fix, and some never set the status or the covariance's type.
func decodeFix(message any, t sensor.Time) sensor.Reading {
	m := message.(*rosmsg.NavSatFix)
	longitude := m.Longitude
	if longitude > 180 && longitude <= 360 {
		longitude -= 360
	}
	onEarth := math.Abs(m.Latitude) <= 90 && math.Abs(longitude) <= 180 && (m.Latitude != 0 || longitude != 0)
	if m.Status.Status == rosmsg.StatusNoFix || !onEarth {
		return sensor.Fix{Time: t}
	}
	r := sensor.Fix{Time: t, Status: sensor.PlainFix, Lat: m.Latitude, Lon: longitude, Alt: m.Altitude}
	switch m.Status.Status {
	case rosmsg.StatusSBASFix:
		r.Status = sensor.SBASFix
	case rosmsg.StatusGBASFix:
		r.Status = sensor.GBASFix
	}
	const highest = 20_000 // metres
	if !(math.Abs(r.Alt) < highest) {
		r.Alt = math.NaN()
	}
	stated := func(variance float64) float64 {
		if variance > 0 && variance < math.Inf(1) {
			return variance
		}
		return 0
	}
	c := m.PositionCovariance
	r.Variance = geom.Vec3{X: stated(c[0]), Y: stated(c[4]), Z: stated(c[8])}
	return r
}

func encodeFix(_ sensor.Suite, r sensor.Fix) []Message {
	m := rosmsg.NavSatFix{Header: Header("gnss", r.Time), Latitude: r.Lat, Longitude: r.Lon, Altitude: r.Alt}
	m.Status.Status = rosmsg.StatusNoFix + int(r.Status) // the statuses are in the same order
	if v := r.Variance; v != (geom.Vec3{}) {
		const diagonalKnown = 2
		m.PositionCovariance, m.PositionCovarianceType = [9]float64{0: v.X, 4: v.Y, 8: v.Z}, diagonalKnown
	}
	return []Message{{Topic("gnss"), m}}
}
