package nav

import (
	"errors"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/lidar"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// seeScan de-skews a sweep for the map, and registers it.
func (s *senses) seeScan(scan sensor.Scan, guide lidar.Guide) (*View, *sensor.Odometry, error) {
	if s.lidar == nil {
		return nil, nil, errors.New("a scan came from a robot that has no LIDAR")
	}
	sweep, report := s.lidar.Track(scan, guide)
	return &View{Time: sweep.Time, Points: sweep.Points}, report, nil
}

// guide is a lidar.Guide.
func (n *Navigator) guide(t sensor.Time) (worldFromBody geom.Pose, at sensor.Time, known bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if newest, located := n.filter.Estimate(); located && t >= newest.Time {
		return newest.WorldFromBody, newest.Time, true
	}
	worldFromBody, known = n.filter.PoseAt(t)
	return worldFromBody, t, known
}
