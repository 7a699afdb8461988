package intake

import (
	"math"

	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// gauge reads a battery's charge, which drivers give in several ways.
type gauge struct {
	full float64 // what a full battery reads: 1, or 100; zero until it has read above zero
}

func (g *gauge) read(m *rosmsg.BatteryState, t sensor.Time) sensor.Battery {
	r := sensor.Battery{Time: t, Charge: math.NaN(), Voltage: math.NaN()}
	if m.Voltage > 0 && m.Voltage < math.Inf(1) {
		r.Voltage = m.Voltage
	}
	const overfull = 1.1
	switch p := m.Percentage; {
	case p > overfull && p <= 100*overfull:
		g.full = 100
	case p > 0 && g.full == 0:
		g.full = 1
	}
	// A zero that was never anything else is a field that nobody filled in.
	if charge := m.Percentage / g.full; charge >= 0 && charge <= overfull {
		r.Charge = min(charge, 1)
	} else if charge := m.Charge / m.Capacity; charge > 0 && charge <= overfull {
		r.Charge = min(charge, 1)
	}
	return r
}
