// Package report writes the report of a routine's run as one HTML file, which has no script and loads nothing.
package report

import (
	"context"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/review"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

//go:embed report.html
var source string

var layout = template.Must(template.New("report").Funcs(template.FuncMap{"number": func(index int) int { return index + 1 }}).Parse(source))

// page is what the template reads. Its methods fetch each picture as it is written, so only one is in memory at a time.
type page struct {
	routines.Report
	Summary mission.Mission
	Zone    *time.Location

	ctx      context.Context
	store    *mission.Store
	routines routines.Store // of no site, if the run's has been deleted or is elsewhere
}

// File returns a report as a file.
func File(ctx context.Context, store *mission.Store, r routines.Report) outfile.File {
	return outfile.File{Name: fmt.Sprintf("report-%d.html", *r.Mission), Write: func(w io.Writer) error {
		p := page{Report: r, ctx: ctx, store: store, routines: routines.Store{DB: store.DB}}
		all, err := sites.Store{DB: store.DB}.List(ctx)
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(all, func(e sites.Entry) bool { return e.Frame == r.Frame }); i >= 0 {
			p.routines.Site = all[i]
		}
		if _, p.Zone, err = p.routines.TimeZone(ctx); err != nil {
			return err
		}
		if p.Summary, err = store.Get(ctx, *r.Mission); err != nil {
			return err
		}
		return layout.Execute(w, p)
	}}
}

// Clock returns how long into the run a step ended.
func (p page) Clock(step routines.StepReport) string {
	if step.Time == nil {
		return ""
	}
	return p.Minutes(*step.Time - p.Time)
}

// Minutes writes seconds as minutes and seconds.
func (page) Minutes(seconds float64) string {
	return fmt.Sprintf("%d:%02d", int(seconds)/60, int(seconds)%60)
}

// Map returns the picture of the run's map.
func (p page) Map() (template.URL, error) {
	picture, err := review.Reader{Store: p.store}.Picture(p.ctx, *p.Mission)
	return embedded("image/png", picture, err)
}

// Photo returns a step's photo, or nothing.
func (p page) Photo(step routines.StepReport) (template.URL, error) {
	if step.Photo == nil {
		return "", nil
	}
	_, jpeg, err := annotation.Store{DB: p.store.DB}.PhotoJPEG(p.ctx, *step.Photo)
	return embedded("image/jpeg", jpeg, err)
}

// Reference returns the reference of a step's photo, or nothing.
func (p page) Reference(step routines.StepReport) (template.URL, error) {
	jpeg, err := p.routines.Reference(p.ctx, p.Routine, *step.View)
	return embedded("image/jpeg", jpeg, err)
}

func embedded(mediaType string, data []byte, err error) (template.URL, error) {
	if errors.Is(err, sites.ErrNotFound) || errors.Is(err, annotation.ErrNotFound) {
		return "", nil
	}
	return template.URL("data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(data)), err
}
