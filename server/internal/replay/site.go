package replay

import (
	"context"
	"fmt"

	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/internal/score"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/server/internal/outfile"
)

// SiteReport tells how a replay fared in a site.
type SiteReport struct {
	Name string `json:"name"`
	// LocalizedAfter is in seconds from the log's start. It is nil for a log that was never placed.
	LocalizedAfter *float64 `json:"localized_after"`
	Loops          int      `json:"loops"`
	Keyframes      int      `json:"keyframes"`
	ATE            *float64 `json:"ate,omitempty"` // of the trajectory in the site frame; it needs the truth

	trajectory []tum.Stamped
	solution   site.Solution
	body       body.Body
}

// SummariseSite brings the site up to the end of a replay, and puts the trajectory in the site frame.
func SummariseSite(ctx context.Context, name string, n *nav.Navigator, run Result, truth *score.Truth) (*SiteReport, error) {
	n.UpdateSite(ctx)
	n.FlushSite()
	solution := *n.State().Site
	r := &SiteReport{Name: name, Loops: solution.Loops, Keyframes: solution.Site.Keyframes(), solution: solution, body: n.Config().Body}
	for _, stamped := range run.Trajectory {
		if pose, known := n.InSite(stamped.Time, stamped.Pose); known {
			r.trajectory = append(r.trajectory, tum.Stamped{Time: stamped.Time, Pose: pose})
		}
	}
	if r.trajectory == nil {
		return r, nil
	}
	if r.LocalizedAfter = new(max(0, solution.Localized.Sub(run.First).Seconds())); truth == nil {
		return r, nil
	}
	result, err := truth.Score(r.trajectory)
	r.ATE = &result.ATE
	return r, err
}

// Site returns the site as the replay has left it.
func (r *SiteReport) Site() *site.Site { return r.solution.Site }

// Files returns what is written into the folder site.
func (r *SiteReport) Files() []outfile.File {
	return append(mapFiles(r.solution.Map, r.trajectory, r.body), trajectoryFile(r.trajectory))
}

func (r *SiteReport) String() string {
	if r.LocalizedAfter == nil {
		return fmt.Sprintf("site %q: never localized", r.Name)
	}
	text := fmt.Sprintf("site %q: localized after %.1f s; loops closed: %d; keyframes: %d", r.Name, *r.LocalizedAfter, r.Loops, r.Keyframes)
	if r.ATE != nil {
		text += fmt.Sprintf("; ATE: %.4f m", *r.ATE)
	}
	return text
}
