package review

import (
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// Anchors returns where the mission's world frame lay on the Earth.
func (s Snapshot) Anchors() (mission.Anchors, error) {
	return database.Collect(Paged(s, mission.TableOf("anchors"), func(r database.Row) (a mission.TimedAnchor, err error) {
		err = r.Scan(&a.Time, &a.Origin.Lat, &a.Origin.Lon, &a.Origin.Alt, &a.Heading)
		return a, err
	}, `time, lat, lon, alt, heading`))
}
