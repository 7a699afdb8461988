package clock

import (
	"time"

	"github.com/cairn-nav/cairn/internal/series"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// arrival makes the receiver's clock continuous. A recorder's jumps with the
// robot's when both run on one computer.
type arrival struct {
	started bool
	last    sensor.Time
	shift   time.Duration
}

func (a *arrival) steady(received sensor.Time, live bool) sensor.Time {
	// A shorter silence on every topic is taken for a gap in the recording.
	const longestSilence = time.Minute
	step := received.Add(a.shift).Sub(a.last)
	if a.started && !live && (step < -leastJump || step > longestSilence) {
		a.shift -= step
	}
	if at := received.Add(a.shift); !a.started || at > a.last {
		a.started, a.last = true, at
	}
	return a.last
}

// mark is a time on the timeline, and when it arrived.
type mark struct{ t, at sensor.Time }

func (m mark) carried(to sensor.Time, pace float64) sensor.Time {
	return m.t.Add(time.Duration(float64(to.Sub(m.at)) * pace))
}

// present tracks what time it is on the robot.
type present struct {
	started bool // a stamp has been observed, and newest is more than a guess
	newest  mark
	pace    float64

	window mark
	paces  []float64 // over the last few windows
	// promptest holds the quickest arrival of this spell of traffic and of the
	// last. Spells pass only while messages come, so they outlast any stall.
	promptest [2]mark
	spell     time.Duration

	homeLead time.Duration // of the latest stamp from the timeline's own clock
	homeAt   sensor.Time
}

func (p *present) seed(t, at sensor.Time, pace float64) {
	m := mark{t, at}
	p.newest, p.window, p.promptest = m, m, [2]mark{m, m}
	p.pace, p.paces = pace, []float64{pace, pace}
}

// project returns the robot's likely time at an arrival. With no stamps to go
// by, that is the arrival itself.
func (p *present) project(at sensor.Time) sensor.Time { return p.newest.carried(at, p.pace) }

// fastest is the pace to allow for: a slow clock may pick up at any moment.
func (p *present) fastest() float64 { return max(p.pace, 1) }

// latestPossible returns the time that a message would bear if it had not been
// held up at all.
func (p *present) latestPossible(at sensor.Time) sensor.Time {
	return max(p.promptest[0].carried(at, p.fastest()), p.promptest[1].carried(at, p.fastest()))
}

func (p *present) observe(t, at sensor.Time) {
	const windows, spell = 7, 5 * time.Second
	if p.started && t <= p.newest.t {
		return
	}
	m := mark{t, at}
	if p.spell += min(max(at.Sub(p.newest.at), 0), 200*time.Millisecond); p.spell > spell {
		p.spell, p.promptest = 0, [2]mark{m, p.promptest[0]}
	} else if t > p.promptest[0].carried(at, p.fastest()) {
		p.promptest[0] = m
	}
	if !p.started {
		p.window = m
	}
	if span := at.Sub(p.window.at); span >= time.Second {
		p.paces = series.Push(p.paces, float64(t.Sub(p.window.t))/float64(span), windows)
		p.pace, p.window = series.Median(p.paces), m
	}
	p.started, p.newest = true, m
}
