package recorder

import (
	"cmp"
	"database/sql"
	"math"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/fusion"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
)

// seriesOf returns, by name, the time-series values that are recorded from a state besides its pose. NaN means
// unknown. A value that is added here is stored, reviewed, exported and imported without further changes.
func seriesOf(s nav.State, m *terrain.Map) map[string]float64 {
	all := map[string]float64{
		"danger": float64(min(1, m.Danger(m.Lattice().IndexOf(s.WorldFromBody.T.XY())))),
		"d_max":  s.Params.DMax,
		"beta":   s.Params.Beta,

		"limit.slope": s.Limits.Slope, "limit.step": s.Limits.Step, "limit.roughness": s.Limits.Roughness,
	}
	for _, source := range s.Sources {
		switch {
		case source.Name == "imu": // an IMU measures no speed
		case source.Health == fusion.Sound || source.Health == fusion.Doubted:
			all["speed."+source.Name] = source.Speed
		default:
			all["speed."+source.Name] = math.NaN()
		}
	}
	if f := s.Follow; f != nil && f.Phase == nav.FollowTracking {
		all["target.x"], all["target.y"], all["target.range"] = f.At.X, f.At.Y, f.Range
	}
	if s.Geo != nil {
		all["geo.uncertainty"] = s.Geo.Uncertainty
	}
	if s.Site != nil && s.Site.Status == site.Localized {
		all["site.x"], all["site.y"], all["site.yaw"] = s.Site.Plane.Origin.X, s.Site.Plane.Origin.Y, s.Site.Plane.Heading
	}
	if g := goalOnLevel(s); g.Yaw != nil {
		all[mission.GoalYawSeries] = *g.Yaw
	}
	if len(s.Building.Floors) > 0 || s.Level != 0 {
		all[mission.LevelSeries] = float64(s.Level)
	}
	if s.Battery != nil {
		all["battery"] = s.Battery.Charge
	}
	return all
}

// goalOnLevel returns the goal that belongs on the map of the robot's level. On the way to another level, that is the next flight.
func goalOnLevel(s nav.State) nav.Goal {
	switch {
	case len(s.Route.Legs) > 0:
		from, _ := s.Route.Legs[0].Ends()
		return nav.Goal{At: from.At.XY(), Level: s.Level, Status: nav.GoalActive}
	case s.Goal == nil || s.Goal.Level != s.Level:
		return nav.Goal{Status: mission.NoGoal}
	}
	return *s.Goal
}

// Observe records all of a navigator's state but the pose.
func (r *Recorder) Observe(s nav.State, m *terrain.Map) {
	r.Map(s.Time, m)
	r.Calibrate(selfcal.Fitted(s))
	r.Route(s.Time, goalOnLevel(s), s.Route)
	r.edit(func() {
		if !s.Located || !r.seriesThrottle.due(s.Time, mission.SeriesPeriod) {
			return
		}
		now := seriesOf(s, m)
		for name := range r.values {
			if _, present := now[name]; !present {
				now[name] = math.NaN()
			}
		}
		for name, value := range now {
			if last, known := r.values[name]; (!known || cmp.Compare(last, value) != 0) && r.admit() { // NaN equals NaN
				r.values[name] = value
				r.queue.seriesValues = append(r.queue.seriesValues, mission.SeriesValue{Name: name, Time: s.Time, Value: value})
			}
		}
	})
}

func (s *batchWriter) writeSeries(tx *sql.Tx, b batch) error {
	return database.InsertAll(tx, `INSERT INTO series VALUES (?, ?, ?, ?)`, b.seriesValues, func(m mission.SeriesValue) []any {
		return []any{s.id, m.Name, m.Time, sql.NullFloat64{Float64: m.Value, Valid: finite(m.Value)}}
	})
}

// throttle allows one event in each period of the robot's clock.
type throttle struct {
	begun bool
	last  int64
}

func (p *throttle) due(t sensor.Time, period time.Duration) bool {
	n := int64(t) / int64(period)
	if p.begun && n <= p.last {
		return false
	}
	p.begun, p.last = true, n
	return true
}
