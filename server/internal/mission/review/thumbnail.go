package review

import (
	"bytes"
	"context"
	"image"
	"image/png"
	"sync"

	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

// thumbnailMu lets one thumbnail be drawn at a time, so that a page of them cannot take every core from the
// robot.
var thumbnailMu sync.Mutex

// Thumbnail returns a small PNG of a mission's largest map, with its trail.
func (r Reader) Thumbnail(ctx context.Context, id int64) ([]byte, error) {
	thumbnailMu.Lock()
	defer thumbnailMu.Unlock()
	kept, found, err := database.First(database.Query(ctx, r.Store.DB, database.ScanOne[[]byte], `SELECT png FROM thumbnails WHERE mission = ?`, id))
	if found || err != nil {
		return kept, r.Store.DB.Explain(err)
	}
	picture, ended, err := r.draw(ctx, id, paint.Thumbnail)
	if err == nil && ended {
		_ = r.Store.DB.Transact(database.Execute(`REPLACE INTO thumbnails VALUES (?, ?)`, id, picture)) // on failure, it is drawn again next time
	}
	return picture, err
}

// Picture is Thumbnail at full size, with a legend.
func (r Reader) Picture(ctx context.Context, id int64) ([]byte, error) {
	thumbnailMu.Lock()
	defer thumbnailMu.Unlock()
	picture, _, err := r.draw(ctx, id, paint.Map)
	return picture, err
}

func (r Reader) draw(ctx context.Context, id int64, painter func(*terrain.Map, paint.Overlay) image.Image) (picture []byte, ended bool, err error) {
	var file bytes.Buffer
	err = r.Inspect(ctx, id, func(snap Snapshot) error {
		ended = snap.Mission.Status != "running"
		e, err := snap.largestGeneration()
		if err != nil {
			return err
		}
		m, overlay, err := snap.MapWithOverlay(e)
		if err != nil {
			return err
		}
		return png.Encode(&file, painter(m, overlay))
	})
	return file.Bytes(), ended, err
}

func (s Snapshot) largestGeneration() (Generation, error) {
	generations, err := s.Generations()
	if err != nil {
		return Generation{}, err
	}
	number, _, err := database.First(database.Query(s.Ctx, s.Tx, database.ScanOne[int], `SELECT edition FROM (SELECT DISTINCT edition, x, y FROM tiles WHERE mission = ?)
		GROUP BY edition ORDER BY count(*) DESC, edition DESC`, s.Mission.ID))
	for _, e := range generations {
		if e.number == number {
			return e, err
		}
	}
	return generations[0], err
}
