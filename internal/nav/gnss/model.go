package gnss

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// The factors of a model. The receiver has four for its coarse fixes, and four more for its precise ones, since a
// carrier-phase solution behaves quite unlike the others.
const (
	positionDrift = iota
	headingDrift
	gain       // the wandering error, over what the receiver states
	memory     // its correlation time, in seconds
	smoothing  // the time constant of the receiver's own filter, in seconds
	whiteShare // the error that is new with each fix, over the wandering one

	precise     = 4 // is added to a receiver's factor
	factorCount = whiteShare + precise + 1
)

// model is how noisy the odometry and the receiver are, and where the filter begins to look for the heading.
type model struct {
	factors [factorCount]float64
	heading float64
}

func (m *model) factor(i int) float64 { return m.factors[i] }

// expectedModel returns the model to assume of some sensors until the fixes say otherwise.
func expectedModel(s sensor.Suite) model {
	m := model{factors: [factorCount]float64{
		positionDrift: 1, headingDrift: 1,
		gain: 1, memory: 60, smoothing: 0.2, whiteShare: 0.05,
		gain + precise: 1, memory + precise: 5, smoothing + precise: 0.05, whiteShare + precise: 0.3,
	}}
	switch {
	case s.SeesMotion():
	case s.IMU != nil:
		m.factors[positionDrift], m.factors[headingDrift] = 8, 3
	default:
		m.factors[positionDrift], m.factors[headingDrift] = 8, 30
	}
	return m
}

// noise is the error of one fix.
type noise struct {
	wander                        geom.Vec3 // standard deviations
	memory, smoothing, whiteShare float64
}

func (m *model) noiseOf(e *epoch) noise {
	grade := gradeOf(e)
	// A short run cannot show an error that changes slowly, so a receiver is never taken to be much better than it says.
	least := 0.25
	if e.stated {
		least = 0.7
	}
	return noise{e.deviation.Scale(max(least, m.factor(gain+grade))), m.factor(memory + grade), m.factor(smoothing + grade), m.factor(whiteShare + grade)}
}

// preciseBelow is the stated deviation, in metres, that marks a carrier-phase solution.
const preciseBelow = 0.1

func gradeOf(e *epoch) int {
	if e.deviation.X < preciseBelow {
		return precise
	}
	return 0
}

// census counts the fixes of one grade, and sums the deviations that they state.
type census struct{ fixes, deviations float64 }

// implausibility is the negative log of the prior: a Laplace distribution on the logarithm of each factor. Its heavy
// tails let the fixes overrule a receiver that is wrong about itself a hundredfold.
//
// Coarse fixes tell their own wander poorly from the odometry's drift, and a real receiver wanders on more time scales
// than the model has. So a drift or a wander that is far beyond the usual must earn its place with every such fix.
func (m *model) implausibility(expected *model, coarse census) (cost float64) {
	const perFold = 2
	for i, factor := range m.factors {
		cost += perFold * math.Abs(math.Log(factor/expected.factors[i]))
	}
	if coarse.fixes == 0 {
		return cost
	}
	const usualDrift, usualWander = 4, 4 // times the expected, and metres
	beyond := func(value, usual float64) float64 { return coarse.fixes * max(0, math.Log(value/usual)) }
	for _, i := range []int{positionDrift, headingDrift} {
		cost += 0.1 * beyond(m.factors[i], usualDrift*expected.factors[i])
	}
	return cost + beyond(m.factors[gain], max(1, usualWander*coarse.fixes/coarse.deviations))
}

// fit returns the most probable model of some epochs, by a pattern search from a guess. start is the filter before them.
func fit(start robustFilter, epochs []epoch, guess, expected model, sweeps int) model {
	var grades [precise + 1]census
	for i := range epochs {
		if e := &epochs[i]; e.fixed {
			c := &grades[gradeOf(e)]
			c.fixes, c.deviations = c.fixes+1, c.deviations+e.deviation.X
		}
	}
	s := search{best: guess, cost: func(m *model) float64 {
		f := start
		return f.run(epochs, m) + m.implausibility(&expected, grades[0])
	}}
	s.least = s.cost(&guess)
	// No small step leads from blaming the receiver to blaming a poor gyro, or back.
	for _, worse := range []float64{1, 8, 64} {
		next := expected
		next.heading, next.factors[headingDrift] = guess.heading, worse*expected.factors[headingDrift]
		s.try(next)
	}
	directions := directionsFor(grades[:])
	for improved := true; improved && sweeps > 0; sweeps-- {
		before := s.least
		if !start.begun {
			s.seekHeading()
		}
		for _, d := range directions {
			if !s.descend(d, 2) {
				s.descend(d, 0.5)
			}
		}
		improved = s.least < before-0.5
	}
	return s.best
}

// direction holds the power to which a step is raised, for each factor.
type direction [factorCount]float64

// directionsFor returns the directions in which fixes can tell models apart, given how many there are of each grade.
func directionsFor(grades []census) (all []direction) {
	for grade, c := range grades {
		if c.fixes > 0 {
			var size, slowness, both, lag, white direction
			size[gain+grade], slowness[memory+grade], lag[smoothing+grade], white[whiteShare+grade] = 0.5, 1, 1, 1
			// The steps from fix to fix are measured well, and the last direction keeps them as they are.
			both[gain+grade], both[memory+grade], both[whiteShare+grade] = 0.5, 1, -0.5
			all = append(all, size, slowness, lag, white, both)
		}
	}
	return append(all, direction{positionDrift: 1}, direction{headingDrift: 1})
}

type search struct {
	cost  func(*model) float64
	best  model
	least float64
}

func (s *search) try(m model) (better bool) {
	cost := s.cost(&m)
	if better = cost < s.least; better {
		s.best, s.least = m, cost
	}
	return better
}

// descend takes steps in one direction for as long as they help, and reports whether any did.
func (s *search) descend(d direction, step float64) (moved bool) {
	const mostSteps = 12
	for range mostSteps {
		next := s.best
		for i, power := range d {
			next.factors[i] *= math.Pow(step, power)
		}
		if !s.try(next) {
			break
		}
		moved = true
	}
	return moved
}

// seekHeading tries first headings all round, since a filter that starts far from the true one may never find it.
func (s *search) seekHeading() {
	for _, turns := range [][]float64{{60, 120, 180, 240, 300}, {-20, 20}, {-7, 7}} {
		from := s.best
		for _, turn := range turns {
			next := from
			next.heading = geom.WrapAngle(from.heading + turn*geom.Degree)
			s.try(next)
		}
	}
}
