package intake

import (
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/series"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// halves joins a gyro and an accelerometer that have rates of their own. Each
// gyro sample gets the acceleration between the two that surround it.
type halves struct{ gyros, accels []sensor.IMU }

// join returns the whole samples that one more message completes.
func (h *halves) join(role hardware.Role, sample sensor.IMU) (joined []sensor.IMU) {
	const mostWaiting, longestGap = 1024, 100 * time.Millisecond
	switch role {
	case hardware.Gyro:
		h.gyros = series.Push(h.gyros, sample, mostWaiting)
	case hardware.Accel:
		h.accels = series.Push(h.accels, sample, mostWaiting)
	default:
		return []sensor.IMU{sample}
	}
	for len(h.gyros) > 0 && len(h.accels) > 1 {
		gyro, before, after := h.gyros[0], h.accels[0], h.accels[1]
		if gyro.Time > after.Time {
			h.accels = h.accels[1:]
			continue
		}
		if gap := after.Time.Sub(before.Time); gyro.Time >= before.Time && gap <= longestGap {
			gyro.Accel = toward(before.Accel, after.Accel, float64(gyro.Time.Sub(before.Time))/float64(gap))
			joined = append(joined, gyro)
		}
		h.gyros = h.gyros[1:]
	}
	return joined
}
