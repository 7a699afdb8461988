package mission

import (
	"fmt"
	"sync"
	"time"
)

// stallLimit is how long a commit may take before the operator is told.
const stallLimit = 2 * time.Second

// alarms is what is wrong with storage. Nothing slow happens under its lock.
type alarms struct {
	mu      sync.Mutex
	writing time.Time // when the commit under way began; zero between commits
	failure error     // of the last commit
	quota   string
}

// Alarms tells, at once, what the operator should know about storage.
func (s *Store) Alarms() (all []string) {
	a := &s.alarms
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.failure != nil {
		all = append(all, fmt.Sprintf("The mission is not being stored (%v): free some disk space", a.failure))
	} else if !a.writing.IsZero() && time.Since(a.writing) >= stallLimit {
		all = append(all, "The mission is not being stored: the disk has stalled")
	}
	if a.quota != "" {
		all = append(all, a.quota)
	}
	return all
}

// watch makes one commit of a live mission, and notes how it goes.
// A panic is only a failed commit: it must not end a process that is driving.
func (a *alarms) watch(commit func() error) (err error) {
	a.edit(func() { a.writing = time.Now() })
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the recorder panicked: %v", cause)
		}
		a.edit(func() { a.writing, a.failure = time.Time{}, err })
	}()
	return commit()
}

func (a *alarms) edit(change func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	change()
}
