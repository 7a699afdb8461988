package pilot

import (
	"context"
	"errors"

	"github.com/cairn-nav/cairn/internal/nav/site"
)

// followLoops moves the site's places, annotations and routines with their ground, if a correction has bent the site.
func (p *Pilot) followLoops(ctx context.Context, w *siteWorker) {
	if warp := w.datum.Follow(p.cfg.Navigator.State().Site.Stations); warp != nil && p.Site().ID != 0 {
		p.saveSite(w) // so that a kill does not part the site from what is saved in it
		p.siteAlarm(loopAlarm, p.moveSaved(ctx, warp))
	}
}

func (p *Pilot) moveSaved(ctx context.Context, warp site.Warp) error {
	ctx = context.WithoutCancel(ctx)
	p.annotating.Lock()
	defer p.annotating.Unlock()
	return errors.Join(p.Routines().MoveWithSite(ctx, warp), p.loadAnnotations(ctx, true), p.loadPlaces(ctx))
}
