package pilot

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

const (
	// sitePeriod is how often the site's worker looks for work when no view wakes it.
	sitePeriod = time.Second
	// siteSavePeriod is the most of a site that a kill can lose.
	siteSavePeriod = 3 * time.Second
	// nearby is how many diameters round the robot one correction holds good for.
	nearby = 10
)

// siteNavigator is the part of a Navigator that knows sites.
type siteNavigator interface {
	UpdateSite(context.Context) // which is heavy, as is FlushSite
	FlushSite()
	InSite(t sensor.Time, worldFromBody geom.Pose) (siteFromBody geom.Pose, known bool) // only for the site's worker
	HintSite(level int, at geom.Vec2)
	PlaceSite(site.Georeference)
	SetPlaces([]nav.Destination)
	GoTo(nav.Destination) error
}

// siteWorker is what the site's worker remembers.
type siteWorker struct {
	datum    site.Datum // that the places, annotations and routines in the store agree with
	savedAt  time.Duration
	missions []int64        // those that the robot has been localized in, oldest first
	noted    int            // how many of those the store knows of
	loaded   bool           // the site's annotations have been read
	restored *sites.Choices // those that need no saving; nil until the site's settings are in force
}

func localized(s nav.State) bool { return s.Site != nil && s.Site.Status == site.Localized }

// Site returns the site's name and ID. The name is empty while the run has no site.
func (p *Pilot) Site() sites.Entry {
	if p.cfg.Site == nil {
		return sites.Entry{}
	}
	return p.cfg.Site.Entry()
}

func (p *Pilot) siteStore() sites.Store { return sites.Store{DB: p.cfg.Store.DB} }

// runSite is the site's worker. At the end it saves all that the robot has seen.
func (p *Pilot) runSite(ctx context.Context) error {
	w := siteWorker{datum: site.Datum{Diameter: p.cfg.Setup.Body.Diameter}}
	p.followLoops(ctx, &w)     // which takes the datum from the site as it was stored
	p.syncAnnotations(ctx, &w) // first, so that the zones are at hand when the robot is localized
	err := repeat(ctx, sitePeriod, p.siteWake, func() {
		p.cfg.Navigator.UpdateSite(ctx)
		p.followLoops(ctx, &w)
		p.noteMission(&w)
		select {
		case job := <-p.siteJobs:
			job()
		default:
		}
		if w.restored == nil && localized(p.cfg.Navigator.State()) {
			w.restored = p.restoreSettings()
			p.syncAnnotations(ctx, &w)
		}
		if t := p.cfg.Clock(); t-w.savedAt >= siteSavePeriod {
			w.savedAt = t
			p.syncAnnotations(ctx, &w)
			p.saveSite(&w)
		}
	})
	p.cfg.Navigator.FlushSite()
	p.followLoops(ctx, &w)
	p.syncAnnotations(ctx, &w)
	p.saveSite(&w)
	p.noteMission(&w)
	return err
}

// noteMission tells the store which missions were in the site. A run may become a site only after some have ended.
func (p *Pilot) noteMission(w *siteWorker) {
	if now := p.Status(); now.Mission != 0 && localized(now.State) && !slices.Contains(w.missions, now.Mission) {
		w.missions = append(w.missions, now.Mission)
	}
	// A failure is tried again. Its cause also keeps the site from being saved, which raises the alarm.
	for w.noted < len(w.missions) && p.Site().ID != 0 && p.siteStore().AddMission(p.Site(), w.missions[w.noted]) == nil {
		w.noted++
	}
}

// syncAnnotations reads the site's annotations, and moves this run's into the site, if either is still to be done.
func (p *Pilot) syncAnnotations(ctx context.Context, w *siteWorker) {
	if w.loaded && !p.unadopted.Load() {
		return
	}
	ctx = context.WithoutCancel(ctx)
	p.annotating.Lock()
	defer p.annotating.Unlock()
	if !w.loaded {
		err := cmp.Or(p.loadAnnotations(ctx, false), p.loadPlaces(ctx))
		w.loaded = err == nil
		p.siteAlarm(zonesAlarm, err)
	}
	p.siteAlarm(adoptionAlarm, p.adoptAnnotations(ctx))
}

// restoreSettings puts the site's settings in force, and returns the choices that there is no need to save.
func (p *Pilot) restoreSettings() (result *sites.Choices) {
	defer wake(p.mapWake)
	defer wake(p.replan)
	stored, n, own := p.cfg.Site.Settings(), p.cfg.Navigator, p.cfg.Setup.Body.Limits
	p.do(func() {
		want := stored.Restore(sites.Choices{Params: p.state.Params, Limits: p.state.Limits}, own)
		err := n.SetParams(want.Params)
		if want.Limits != p.state.Limits {
			err = cmp.Or(err, n.SetLimits(want.Limits))
		}
		p.siteAlarm(settingsAlarm, err)
		if err != nil { // what this robot cannot take stays in the site
			now := n.State()
			result = &sites.Choices{Params: now.Params, Limits: now.Limits}
		} else { // what the operator has changed in this run differs from this, and so will be saved
			result = new(stored.Restore(sites.DefaultChoices(own), own))
		}
	})
	return result
}

// saveSite stores the site. It stores the settings only once the site's own have been restored, and only if the
// operator has changed them, so that a visit by another robot leaves them as they are.
func (p *Pilot) saveSite(w *siteWorker) {
	now := p.cfg.Navigator.State()
	err := p.cfg.Site.Save(now.Site.Site)
	if choices := (sites.Choices{Params: now.Params, Limits: now.Limits}); w.restored != nil && choices != *w.restored && p.Site().ID != 0 {
		failed := p.cfg.Site.SaveSettings(sites.SettingsOf(choices, p.cfg.Setup.Body.Limits))
		if err = cmp.Or(err, failed); failed == nil {
			w.restored = &choices
			p.siteAlarm(settingsAlarm, nil)
		}
	}
	p.siteAlarm(savingAlarm, err)
}

// The alarms of a site. The text is what comes before the cause.
var (
	savingAlarm   = Alarm{Name: "site"}
	zonesAlarm    = Alarm{Name: "site zones", Text: "the site's zones are not in force: "}
	settingsAlarm = Alarm{Name: "site settings", Text: "the site's settings are not in force: "}
	loopAlarm     = Alarm{Name: "site places", Text: "the site's places and zones could not be moved with a closed loop, so check them: "}
	adoptionAlarm = Alarm{Name: "new zones", Text: "the new zones and lists will last only for this run: "}
)

// siteAlarm raises an alarm for an error, and clears it for nil.
func (p *Pilot) siteAlarm(a Alarm, err error) {
	if err == nil {
		p.alarm(Alarm{Name: a.Name})
		return
	}
	p.alarm(Alarm{Name: a.Name, Code: code.SiteAlarm, Text: a.Text + err.Error()})
}

// beginSite makes sure that a localized run is in the store as a site.
func (p *Pilot) beginSite(ctx context.Context, now nav.State) error {
	if !localized(now) {
		return nav.ErrNotLocalized
	}
	if p.Site().ID != 0 {
		return nil
	}
	begun, err := p.cfg.Site.Begin(ctx, now.Site.Site)
	if begun {
		p.logEvent("site", code.SiteBegun, fmt.Sprintf("Cairn now remembers this place, as %q", p.Site().Name))
	}
	return err
}

// InWorld returns a destination in the world frame, as the site and the Earth now lie.
func (p *Pilot) InWorld(d nav.Destination) (nav.Destination, error) {
	now := p.Status()
	if !d.InSite {
		d, err := d.Placed(now.Geo)
		if err != nil && now.Geo != nil {
			err = Invalid{err}
		}
		return d, err
	}
	if p.Site().Name == "" || !localized(now.State) {
		return d, nav.ErrNotLocalized
	}
	return d.InWorld(now.Site.Plane), nil
}

// HintSite tells a robot that is searching or lost roughly where it is: on which level, and where in the site frame.
func (p *Pilot) HintSite(key string, level int, at geom.Vec2) error {
	defer wake(p.siteWake)
	return p.withLease(key, func() error {
		if p.Site().Name == "" || localized(p.state) {
			return &Conflict{Why: code.Conflict, Text: "the robot is not searching for its place in a site"}
		}
		p.cfg.Navigator.HintSite(level, at)
		return nil
	})
}

// GoTo replaces the goal, and ends a hold whose cause has gone.
func (p *Pilot) GoTo(key string, d nav.Destination) error {
	defer wake(p.replan)
	return p.withLeaseUnlessStopped(key, func() error {
		if err := p.checkEarth(d); err != nil {
			return err
		}
		return p.cfg.Navigator.GoTo(d)
	})
}

// SavePlace stores a place. With here, its pose is where the robot stands. A run that has no site becomes one.
func (p *Pilot) SavePlace(ctx context.Context, place sites.Place, here bool) (sites.Place, error) {
	if err := place.Check(); err != nil {
		return place, Invalid{err}
	}
	// A place in a site that is already stored needs no fix, unless it is where the robot stands.
	now := p.Status().State
	if here || p.Site().ID == 0 {
		if err := p.beginSite(ctx, now); err != nil {
			return place, err
		}
	}
	if here {
		at := now.Site.Plane.ToSite(now.WorldFromBody.T.XY())
		place.X, place.Y, place.Level = at.X, at.Y, now.Level
		place.Yaw = new(geom.WrapAngle(now.WorldFromBody.R.Yaw() + now.Site.Plane.Heading))
	}
	return place, p.editPlaces(ctx, func(ctx context.Context) error { return p.siteStore().SavePlace(ctx, p.Site(), place) })
}

// DeletePlace removes a place of the site, and returns it.
func (p *Pilot) DeletePlace(ctx context.Context, name string) (place sites.Place, err error) {
	err = p.editPlaces(ctx, func(ctx context.Context) (err error) {
		place, err = p.siteStore().DeletePlace(ctx, p.Site(), name)
		return err
	})
	return place, err
}

// editPlaces changes the stored places, and tells the navigator and the consoles.
func (p *Pilot) editPlaces(ctx context.Context, change func(context.Context) error) error {
	ctx = context.WithoutCancel(ctx)
	p.annotating.Lock()
	defer p.annotating.Unlock()
	if err := change(ctx); err != nil {
		return err
	}
	defer p.do(func() { p.revision++ })
	return p.loadPlaces(ctx)
}

// loadPlaces gives the navigator the stored places. The caller holds p.annotating.
func (p *Pilot) loadPlaces(ctx context.Context) error {
	places, err := p.siteStore().Places(ctx, p.Site())
	if err != nil {
		return err
	}
	destinations := make([]nav.Destination, len(places))
	for i, place := range places {
		destinations[i] = place.Destination()
	}
	p.cfg.Navigator.SetPlaces(destinations)
	p.do(func() { p.annotationRecord.places, p.annotationRecord.edits = places, p.annotationRecord.edits+1 })
	wake(p.replan)
	return nil
}
