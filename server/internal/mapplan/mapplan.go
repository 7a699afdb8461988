// Package mapplan plans one route on a map from a file: a height map, or a Moving AI grid.
package mapplan

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/geotiff"
	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

// Request asks for a route between two points, in the map's own coordinates.
type Request struct {
	File     string
	Scale    grid.Options // of a PNG or a plain TIFF
	Robot    body.Body
	From, To geom.Vec2
	// FromYaw and ToYaw are the headings at the two ends, anticlockwise from east. Either may be nil.
	FromYaw, ToYaw *float64
	Params         plan.Params
}

// Plan is a route on a map, or the reason why there is none.
type Plan struct {
	Result
	Warnings []string

	m       *mapFile
	keys    *geotiff.Keys // of the file, if it is a GeoTIFF
	overlay paint.Overlay
}

// Bounds returns the cells that were planned on.
func (p Plan) Bounds() geom.Box { return p.m.bounds }

// Run plans a route. It returns as soon as the context ends. The traversability assessment of a large map
// cannot be cancelled, and then finishes in the background.
func (r Request) Run(ctx context.Context) (Plan, error) {
	var found Plan
	searched := make(chan error, 1)
	go func() {
		var err error
		found, err = r.search(ctx)
		searched <- err
	}()
	select {
	case <-ctx.Done():
		return Plan{}, context.Cause(ctx)
	case err := <-searched:
		return found, err
	}
}

func (r Request) search(ctx context.Context) (Plan, error) {
	if strings.EqualFold(filepath.Ext(r.File), ".map") {
		return r.searchMovingAI()
	}
	h, err := grid.Open(r.File, r.Scale)
	if err != nil {
		return Plan{}, err
	}
	defer h.Close()
	if err := cmp.Or(CheckOnMap(h, "--from", r.From), CheckOnMap(h, "--to", r.To)); err != nil {
		return Plan{}, fmt.Errorf("%s: %w", r.File, err)
	}
	found, err := r.searchWindows(ctx, h)
	if err != nil {
		return Plan{}, err
	}
	found.keys, found.Warnings = h.Keys, r.warnings(h, found.m.window)
	if r.hasShape() && !r.resolvesShape(found.m) {
		found.Warnings = append(found.Warnings, fmt.Sprintf(
			"the cells of %s are over half the robot's length, so the route takes no account of its outline, steering or headings", r.File))
	}
	return found, nil
}

func (r Request) searchMovingAI() (Plan, error) {
	m, err := openMovingAI(r.File)
	if err != nil {
		return Plan{}, err
	}
	last := geom.Vec2{X: float64(m.bounds.Max.X - 1), Y: float64(m.bounds.Max.Y - 1)}
	check := func(flag string, p geom.Vec2) error {
		if p.X < 0 || p.X > last.X || p.Y < 0 || p.Y > last.Y {
			return fmt.Errorf("%s: %w", r.File, offMap(flag, p, geom.Vec2{}, last))
		}
		return nil
	}
	if err := cmp.Or(check("--from", r.From), check("--to", r.To)); err != nil {
		return Plan{}, err
	}
	return r.gridRoute(m)
}

// searchWindows plans on the part of a large map that is around the start and the goal. While a detour might help and
// there is room, it tries again with a wider margin.
func (r Request) searchWindows(ctx context.Context, h *grid.HeightMap) (Plan, error) {
	const leastMargin = 64
	ends := geom.BoxAt(h.Nearest(r.From)).Union(geom.BoxAt(h.Nearest(r.To)))
	margin := max(ends.Size())/2 + grid.WindowSide/8
	for margin > leastMargin && !h.Fits(h.Around(ends, margin)) {
		margin = margin * 3 / 4
	}
	if columns, rows := ends.Size(); !h.Fits(h.Around(ends, margin)) {
		return Plan{}, fmt.Errorf("%s: the start and the goal span %d × %d cells, which is more than the limit of %d: "+
			"plan shorter legs, or make the cells larger with gdalwarp -tr", r.File, columns, rows, grid.MaxCells)
	}
	for {
		box := h.Around(ends, margin)
		w, err := h.Read(box)
		if err != nil {
			return Plan{}, err
		}
		m, err := assess(w, r.Robot)
		if err != nil {
			return Plan{}, fmt.Errorf("%s: %w", r.File, err)
		}
		found, err := r.route(ctx, m)
		if err != nil || found.Reachable || box == h.Bounds() || float64(m.At(m.locate(r.To)).Danger) > r.Params.DMax {
			return found, err
		}
		// The last try takes all that fits.
		wider := 3 * margin
		for wider > margin && !h.Fits(h.Around(ends, wider)) {
			wider -= leastMargin
		}
		if wider < margin+leastMargin {
			return found, nil
		}
		margin = wider
	}
}

func (r Request) route(ctx context.Context, m *mapFile) (Plan, error) {
	if r.hasShape() && r.resolvesShape(m) {
		return r.shapedRoute(ctx, m), nil
	}
	return r.gridRoute(m)
}

// gridRoute returns the optimal path of cells.
func (r Request) gridRoute(m *mapFile) (Plan, error) {
	start, goal := m.locate(r.From), m.locate(r.To)
	planner, err := plan.New(m, goal, r.Params, m.planConfig())
	if err != nil {
		return Plan{}, err
	}
	path, noRoute := planner.Route(start)
	return Plan{Result: newResult(m, path, noRoute), m: m, overlay: m.overlay(start, goal, path)}, nil
}

func (r Request) warnings(h *grid.HeightMap, w *grid.Window) []string {
	const tolerableDistortion = 0.02
	warnings := h.Warnings
	if err := h.Placeable(); err != nil && h.System.Name != "" {
		warnings = append(warnings, err.Error())
	}
	if w.Own != h.Layout {
		warnings = append(warnings, fmt.Sprintf("%s is large, so only the part from %s to %s was searched", r.File,
			Format(rounded(w.Own.Corner, h.System)), Format(rounded(w.Own.FarCorner(), h.System))))
	}
	if share := w.Distortion(); share > tolerableDistortion {
		warnings = append(warnings, fmt.Sprintf("%s spans so much latitude that slopes at its edges are out by up to %.0f %%: crop it",
			r.File, 100*share))
	}
	return warnings
}
