package intake

import (
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

// pairer finds, for each picture of a first camera, the second one's of the same moment.
type pairer struct {
	firsts, seconds []*shot
	lastSecond      sensor.Time

	paired, alone int
	streak        int           // of firsts that were left alone
	skew          time.Duration // the usual time between partners
}

func (p *pairer) add(s *shot, first bool) {
	const mostWaiting = 32
	queue := &p.firsts
	if !first {
		queue, p.lastSecond = &p.seconds, s.time
	}
	if len(*queue) == mostWaiting {
		shift(queue)
	}
	*queue = append(*queue, s)
}

func shift(queue *[]*shot) *shot {
	s := (*queue)[0]
	(*queue)[0], *queue = nil, (*queue)[1:]
	return s
}

// match passes on each first picture whose fate is known, with its partner or
// with nil. It waits for none from a camera that has fallen silent.
func (p *pairer) match(tolerance, wait time.Duration, emit func(first, second *shot)) {
	for len(p.firsts) > 0 {
		t, newest := p.firsts[0].time, p.firsts[len(p.firsts)-1].time
		for len(p.seconds) > 0 && t.Sub(p.seconds[0].time) > tolerance {
			shift(&p.seconds)
		}
		switch {
		case len(p.seconds) > 0 && p.seconds[0].time.Sub(t) <= tolerance:
			p.paired, p.streak = p.paired+1, 0
			p.skew += (p.seconds[0].time.Sub(t).Abs() - p.skew) / time.Duration(min(p.paired, 32))
			emit(shift(&p.firsts), shift(&p.seconds))
		case len(p.seconds) > 0, newest.Sub(t) > wait, p.streak > 1 && t.Sub(p.lastSecond) > 2*wait:
			p.alone, p.streak = p.alone+1, p.streak+1
			emit(shift(&p.firsts), nil)
		default:
			return
		}
	}
}
