package recorder

import (
	"database/sql"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// Anchor records where the world frame lies on the Earth, for a robot that is at a point of it. An anchor is
// skipped if the last one puts the ground round the robot within a few millimetres of the same place.
func (r *Recorder) Anchor(t sensor.Time, anchor geodesy.Anchor, robot geom.Vec3) {
	const tolerance, reach = 0.005, 5
	if anchor.Origin.Validate() != nil || !finite(anchor.Heading) {
		return
	}
	r.edit(func() {
		if last := r.lastAnchor; last != nil {
			if t <= last.Time || anchor == last.Anchor {
				return
			}
			shift := last.Frame().Local(anchor.Frame().Position(robot)).Sub(robot).Norm()
			if turn := reach * geom.WrapAngle(anchor.Heading-last.Heading); shift*shift+turn*turn < tolerance*tolerance {
				return
			}
		}
		if r.admit() {
			r.lastAnchor = &mission.TimedAnchor{Time: t, Anchor: anchor}
			r.queue.anchors = append(r.queue.anchors, *r.lastAnchor)
		}
	})
}

func (s *batchWriter) writeAnchors(tx *sql.Tx, b batch) error {
	return database.InsertAll(tx, `INSERT INTO anchors VALUES (?, ?, ?, ?, ?, ?)`, b.anchors, func(a mission.TimedAnchor) []any {
		return []any{s.id, a.Time, a.Origin.Lat, a.Origin.Lon, a.Origin.Alt, a.Heading}
	})
}
