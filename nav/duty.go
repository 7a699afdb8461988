package nav

import (
	"sync"
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

// handover is how long a sensor may be silent before another takes its job.
const handover = 700 * time.Millisecond

// duty is a job that one sensor does, and another stands by for. The two may
// call from different goroutines.
type duty struct {
	mu     sync.Mutex
	held   bool // the robot has the sensor that is first in line
	begun  bool
	last   sensor.Time
	failed bool
}

// report tells how the first sensor has fared with a reading.
func (d *duty) report(t sensor.Time, done bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.begun, d.last, d.failed = true, t, !done
}

// vacant reports whether the job falls to the second sensor's reading.
func (d *duty) vacant(t sensor.Time) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.begun {
		d.begun, d.last = true, t
	}
	return !d.held || d.failed || t.Sub(d.last).Abs() > handover
}
