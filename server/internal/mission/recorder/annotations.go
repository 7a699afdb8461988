package recorder

import (
	"database/sql"
	"encoding/json"

	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

type timedAnnotations struct {
	time sensor.Time
	list []mission.Annotation
}

// Annotations records the places, waypoint lists and zones, in place of any that were recorded before. The list must
// not change afterwards.
func (r *Recorder) Annotations(t sensor.Time, list []mission.Annotation) {
	r.edit(func() { r.queue.annotations = &timedAnnotations{t, list} })
}

func (s *batchWriter) writeAnnotations(tx *sql.Tx, b batch) error {
	if b.annotations == nil {
		return nil
	}
	list, _ := json.Marshal(b.annotations.list) // the points of a saved annotation are finite
	_, err := tx.Exec(`REPLACE INTO annotations VALUES (?, ?, ?)`, s.id, b.annotations.time, string(list))
	return err
}
