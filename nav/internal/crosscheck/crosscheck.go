// Package crosscheck is sensor fault detection and isolation: it finds the sensor that the others contradict.
//
// Each sensor's own track is kept apart from the pose filter, which a faulty sensor would already have
// corrupted. Every two tracks are compared in rotation, translation and acceleration. A generalised likelihood
// ratio test (Willsky and Jones, 1976) then finds the single fault that explains the differences best, and its
// size.
package crosscheck

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Kind is a class of sensors.
type Kind int

// The kinds, from the slowest to the quickest.
const (
	Lidar Kind = iota
	Camera
	Wheels
	Legs
	IMU
)

// Sensor describes a sensor that measures the robot's motion.
type Sensor struct {
	Name     string
	Kind     Kind
	Position geom.Vec3 // in the body frame
}

func (s Sensor) onGround() bool { return s.Kind == Wheels || s.Kind == Legs }

// FaultKind is a way in which a sensor can be wrong.
type FaultKind int

// The kinds of fault.
const (
	Frozen FaultKind = iota + 1
	Rotated
	Rescaled
	TimeShifted
)

// Finding is a sensor's fault, with its estimated size.
type Finding struct {
	Sensor
	Fault      FaultKind
	Turn       geom.Quat // from the nominal mounting to the one that fits, about the body's axes
	Scale      float64   // what it reports, over the truth
	TimeOffset time.Duration
	// Alternative is another sensor whose fault would explain the data about as well, if there is one.
	Alternative string
	// Confirmed is when the data last supported the finding.
	Confirmed sensor.Time
}

// Monitor compares a robot's sensors. It is not safe for concurrent use.
type Monitor struct {
	tracks   []*track
	findings map[*track]Finding
}

// New returns a monitor of some sensors.
func New(sensors []Sensor) *Monitor {
	m := &Monitor{findings: map[*track]Finding{}}
	for _, s := range sensors {
		m.tracks = append(m.tracks, &track{Sensor: s, samples: make([]sample, 0, maxSamples)})
	}
	slices.SortStableFunc(m.tracks, func(a, b *track) int { return cmp.Compare(a.Kind, b.Kind) })
	return m
}

func (m *Monitor) trackOf(name string) *track {
	for _, k := range m.tracks {
		if k.Name == name {
			return k
		}
	}
	return nil
}

// AddIMU takes an IMU's next sample, along the body's axes.
func (m *Monitor) AddIMU(name string, r sensor.IMU) {
	if k := m.trackOf(name); k != nil && r.Gyro.Norm()+r.Accel.Norm() < math.Inf(1) {
		k.integrate(r)
	}
}

// AddOdometry takes a sensor's next report, whose stamps have had a time offset taken off.
func (m *Monitor) AddOdometry(name string, r *sensor.Odometry, timeOffset time.Duration) {
	if k := m.trackOf(name); k != nil {
		k.keep(k.chain(r.Time, r.Time.Add(timeOffset), r.Motion, r.Anchors))
	}
}

// Bridge takes a report whose own pose is not to be compared, but from which later reports may be measured.
func (m *Monitor) Bridge(name string, r *sensor.Odometry) {
	if k := m.trackOf(name); k != nil {
		k.newest.partialSteps = k.chain(r.Time, r.Time, r.Motion, r.Anchors).partialSteps
	}
}

// AddStride takes the legs' next stride.
func (m *Monitor) AddStride(name string, s *sensor.Stride) {
	k, centre := m.trackOf(name), s.Centre()
	if k == nil {
		return
	}
	motion := sensor.Motion{Since: s.Since, ThenFromNow: geom.Pose{R: s.Turn, T: centre.Step(s.Turn)}, Partial: centre.Weight == 0}
	k.keep(k.chain(s.Time, s.Time, &motion, []sensor.Time{s.Since, s.Time}))
}

// Findings returns the current faults, in the order of the sensors' kinds.
func (m *Monitor) Findings() (findings []Finding) {
	for _, k := range m.tracks {
		if f, found := m.findings[k]; found {
			findings = append(findings, f)
		}
	}
	return findings
}

// Dismiss withdraws a sensor's finding. It is made again if the data still supports it.
func (m *Monitor) Dismiss(name string) { delete(m.findings, m.trackOf(name)) }

// Diagnose brings the findings up to date. A finding remains until motion shows it to be wrong, so a robot at
// rest keeps its findings.
func (m *Monitor) Diagnose(now sensor.Time) {
	if len(m.tracks) < 2 {
		return
	}
	for _, k := range m.tracks {
		if k.Kind == IMU {
			k.integrateDisplacement()
		}
	}
	m.findFrozen(now)
	end := now.Add(-maxOffset)
	m.findTimeShifted(end)
	// The long window gathers evidence that is rare, and the short ones catch a fault that has just begun.
	candidates := m.without(Frozen)
	for _, window := range [...]time.Duration{2500 * time.Millisecond, 6 * time.Second, 20 * time.Second} {
		m.findCalibrationFaults(candidates, end.Add(-window), end, window <= 6*time.Second)
	}
}

// without returns the tracks that do not have a kind of fault.
func (m *Monitor) without(fault FaultKind) []*track {
	return slices.DeleteFunc(slices.Clone(m.tracks), func(k *track) bool { return m.findings[k].Fault == fault })
}

// decisiveCost is the difference in negative log-likelihood by which one hypothesis rules out another.
const decisiveCost = 5

// findCalibrationFaults looks for rotated and rescaled sensors in one window: the worst one, and then any other
// among the rest. Only a recent (short) window may clear a finding.
func (m *Monitor) findCalibrationFaults(tracks []*track, from, to sensor.Time, recent bool) {
	tracks = slices.DeleteFunc(slices.Clone(tracks), func(k *track) bool { return !recent && k.cleared > from })
	for len(tracks) > 1 {
		all := compare(tracks, from, to)
		ranked := m.rank(tracks, all)
		if len(ranked) > 0 && m.findings[ranked[0].suspect].Fault == 0 && maySlip(tracks, all, ranked[0].cost) {
			return
		}
		if len(ranked) == 0 {
			if recent {
				m.clearFindings(tracks, all, to)
			}
			return
		}
		best := ranked[0]
		found := Finding{Sensor: best.suspect.Sensor, Fault: best.kind, Turn: best.turn, Scale: best.scale, Confirmed: to}
		if before := m.findings[best.suspect]; before.Fault == best.kind && before.Alternative == "" {
			ranked = ranked[:1] // the fault has already been isolated
		}
		if i := slices.IndexFunc(ranked, func(r rankedHypothesis) bool { return r.suspect != best.suspect }); i >= 0 && ranked[i].cost-best.cost < decisiveCost {
			found.Alternative = ranked[i].suspect.Name
		}
		for _, beaten := range ranked {
			if m.findings[beaten.suspect].Fault == beaten.kind {
				delete(m.findings, beaten.suspect)
			}
		}
		m.findings[best.suspect] = found
		tracks = slices.DeleteFunc(tracks, func(k *track) bool { return k == best.suspect })
	}
}

// maySlip reports whether the base may only be slipping or sliding sideways for a moment, as on a slope or in a
// bend. That is so if slip explains a short drive about as well as a fault hypothesis with the given cost. Slip
// has no prior cost and no least size, unlike a fault.
func maySlip(tracks []*track, all []*comparison, cost float64) bool {
	const sideslip, slip = 15 * geom.Degree, 1.4
	if slices.ContainsFunc(all, (*comparison).travelsLong) {
		return false
	}
	for _, k := range tracks {
		if !k.onGround() {
			continue
		}
		for _, kind := range [...]FaultKind{Rotated, Rescaled} {
			h := fit(k, kind, all)
			if h.turn.Angle() < sideslip && h.scale >= 1 && h.scale < slip && h.cost(all)-cost < decisiveCost && h.support(all, hypothesis{}) > 0 {
				return true
			}
		}
	}
	return false
}

type rankedHypothesis struct {
	hypothesis
	cost float64
}

// rank returns the faults that the comparisons support, the likeliest first. There are none if the likeliest is
// too small to count as a fault.
func (m *Monitor) rank(tracks []*track, all []*comparison) (ranked []rankedHypothesis) {
	// An existing finding gets a lower cost, since its evidence, such as the start of the drive, may have left
	// the window.
	const settled, unsettled = 12, 1
	if !slices.ContainsFunc(all, (*comparison).inconsistent) {
		return nil
	}
	nullCost := hypothesis{}.cost(all)
	for _, k := range tracks {
		for _, kind := range [...]FaultKind{Rotated, Rescaled} {
			if k.Kind == IMU && kind == Rescaled && !slices.ContainsFunc(all, (*comparison).hasRotation) {
				continue
			}
			h := fit(k, kind, all)
			cost := h.cost(all)
			if cost >= nullCost || h.support(all, hypothesis{}) < minSupport {
				continue
			}
			if before := m.findings[k]; before.Fault == kind && before.Alternative == "" {
				cost -= settled
			} else if before.Fault == kind {
				cost -= unsettled
			}
			ranked = append(ranked, rankedHypothesis{h, cost + h.priorCost()})
		}
	}
	slices.SortStableFunc(ranked, func(a, b rankedHypothesis) int { return cmp.Compare(a.cost, b.cost) })
	if len(ranked) > 0 && !ranked[0].large() {
		return nil
	}
	return slices.DeleteFunc(ranked, func(r rankedHypothesis) bool { return !r.large() })
}

// clearFindings withdraws the findings that the comparisons contradict.
func (m *Monitor) clearFindings(tracks []*track, all []*comparison, now sensor.Time) {
	for _, k := range tracks {
		f := m.findings[k]
		if (f.Fault == Rotated || f.Fault == Rescaled) && (hypothesis{}).support(all, hypothesis{k, f.Fault, f.Turn, f.Scale}) >= minSupport {
			delete(m.findings, k)
			k.cleared = now
		}
	}
}
