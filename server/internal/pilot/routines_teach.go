package pilot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// Teaching is the routine that is being taught. It never changes.
type Teaching struct {
	Name  string
	Stops []routines.Stop
}

var errNotTeaching = &Conflict{Why: code.Conflict, Text: "no routine is being taught"}

// BeginTeaching starts to note the robot's path, whoever drives it. The robot need not be armed.
func (p *Pilot) BeginTeaching(key, name string) error {
	if err := sites.CheckName(name); err != nil {
		return Invalid{err}
	}
	return p.withLease(key, func() error {
		switch {
		case p.lesson != nil:
			return &Conflict{Why: code.Conflict, Text: fmt.Sprintf("the routine %q is being taught: finish or discard that first", p.lesson.Name)}
		case p.state.Behaviour == nav.ModeRoutine:
			return &Conflict{Why: code.RobotBusy, Text: "a routine is running: cancel it first"}
		case !localized(p.state):
			return nav.ErrNotLocalized
		}
		p.lesson, p.routines.Teaching = routines.NewLesson(name, p.cfg.Setup.Body.Diameter), &Teaching{Name: name}
		p.logEvent("routine", code.TeachingStarted, fmt.Sprintf("Teaching the routine %q", name))
		return nil
	})
}

// AddStop adds a stop where the robot stands, with its heading and a reference photo. An empty name gets a number.
func (p *Pilot) AddStop(ctx context.Context, key, name string) (err error) {
	p.teaching.Lock()
	defer p.teaching.Unlock()
	now := p.Status()
	if now.Teaching == nil {
		return errNotTeaching
	}
	stop := routines.Stop{}
	if stop.Name, err = p.nameStop(ctx, now.Teaching, name); err != nil {
		return err
	}
	if picture := p.photoPicture(now); picture != nil {
		if stop.Reference, err = encodePhoto(picture); err != nil {
			return err
		}
	}
	if now.Gaze != nil { // a robot without a head looks by its heading
		stop.Gaze = now.Regard
	}
	return p.withLease(key, func() error {
		if !localized(p.state) {
			return nav.ErrNotLocalized
		}
		p.lesson.AddStop(stop)
		p.routines.Teaching = &Teaching{p.lesson.Name, slices.Clone(p.lesson.Stops)}
		return nil
	})
}

// nameStop refuses a name that would move a stop of this routine or of another.
func (p *Pilot) nameStop(ctx context.Context, t *Teaching, name string) (string, error) {
	all, err := p.Routines().List(ctx)
	places, placesErr := p.siteStore().Places(ctx, p.Site())
	if err := cmp.Or(err, placesErr); err != nil {
		return "", err
	}
	taught := func(name string) bool {
		return slices.ContainsFunc(t.Stops, func(s routines.Stop) bool { return s.Name == name })
	}
	for n := 1; name == ""; n++ {
		if free := fmt.Sprint("Stop ", n); !taught(free) && !slices.ContainsFunc(places, func(p sites.Place) bool { return p.Name == free }) {
			name = free
		}
	}
	switch other := slices.IndexFunc(all, func(r routines.Routine) bool { return r.Name != t.Name && r.Uses(name) }); {
	case len(t.Stops) == routines.MaxStops:
		return "", &Conflict{Why: code.LimitReached, Text: fmt.Sprintf("a taught routine has up to %d stops: finish this one, and teach another", routines.MaxStops)}
	case taught(name):
		return "", &Conflict{Why: code.Conflict, Text: fmt.Sprintf("this routine has a stop %q already: choose another name", name)}
	case other >= 0:
		return "", &Conflict{Why: code.Conflict, Text: fmt.Sprintf("the routine %q goes to a place %q, which this would move: choose another name", all[other].Name, name)}
	}
	return name, classified(sites.CheckName(name))
}

// FinishTeaching saves what has been taught, with each stop as a place. A routine of the same name gets the new steps, and
// keeps its other settings. If that fails, teaching goes on.
func (p *Pilot) FinishTeaching(ctx context.Context, key string) (routines.Routine, error) {
	p.teaching.Lock()
	defer p.teaching.Unlock()
	var saved routines.Routine
	if p.Status().Teaching == nil {
		return saved, errNotTeaching
	}
	err := p.onSiteWorker(ctx, func() error { // which alone may ask where the track lies, and closes no loop meanwhile
		var lesson *routines.Lesson
		err := p.withLease(key, func() error {
			lesson = p.lesson.Clone()
			return nil
		})
		if err == nil {
			saved, err = p.saveTaught(ctx, lesson.Bundle(p.sampleInSite))
		}
		return err
	})
	if err == nil {
		p.do(func() { p.endTeaching("saved") })
	}
	return saved, err
}

func (p *Pilot) sampleInSite(s routine.Sample) geom.Pose {
	siteFromBody, _ := p.cfg.Navigator.InSite(s.Time, s.WorldFromBody) // which is known, since the robot was localized
	return siteFromBody
}

func (p *Pilot) saveTaught(ctx context.Context, taught routines.Bundle) (routines.Routine, error) {
	if len(taught.Routine.Steps) == 0 {
		return taught.Routine, &Conflict{Why: code.Conflict, Text: "nothing has been taught yet: drive the robot, and add a stop"}
	}
	err := p.EditRoutines(ctx, func(s routines.Store) error {
		if old, err := s.Find(ctx, taught.Routine.Name); err == nil {
			old.Steps, old.Stairs = taught.Routine.Steps, old.Stairs || taught.Routine.Stairs
			taught.Routine = old
		} else if !errors.Is(err, sites.ErrNotFound) {
			return err
		}
		return s.Save(ctx, taught)
	})
	return taught.Routine, err
}

// DiscardTeaching forgets the routine that is being taught, if there is one.
func (p *Pilot) DiscardTeaching(key string) error {
	p.teaching.Lock()
	defer p.teaching.Unlock()
	return p.withLease(key, func() error {
		p.endTeaching("discarded")
		return nil
	})
}

func (p *Pilot) endTeaching(how string) {
	if p.lesson != nil {
		p.logEvent("routine", code.TeachingEnded, fmt.Sprintf("The routine %q was %s", p.lesson.Name, how))
	}
	p.lesson, p.routines.Teaching = nil, nil
}

// onSiteWorker has the site's worker do a job between two of its own.
func (p *Pilot) onSiteWorker(ctx context.Context, job func() error) error {
	done := make(chan error, 1)
	wake(p.siteWake)
	select {
	case p.siteJobs <- func() { done <- job() }:
		return <-done
	case <-ctx.Done():
		return ctx.Err()
	}
}
