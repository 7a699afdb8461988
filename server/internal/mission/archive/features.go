package archive

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"sort"
	"time"

	"github.com/cairn-nav/cairn/internal/format/feature"
	"github.com/cairn-nav/cairn/internal/format/geojson"
	"github.com/cairn-nav/cairn/internal/format/gpx"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/review"
)

func (s exporter) writeGeoJSON(w io.Writer) error { return s.writeFeatures(w, geojson.Write) }

func (s exporter) writeGPX(w io.Writer) error { return s.writeFeatures(w, gpx.Write) }

func (s exporter) writeFeatures(w io.Writer, write func(io.Writer, []feature.Feature) error) error {
	anchors, err := s.Anchors()
	if err != nil {
		return err
	} else if len(anchors) == 0 {
		return ErrNotPlaced
	}
	f := featureList{exporter: s, anchors: anchors}
	for _, add := range []func() error{f.addTrack, f.addEvents, f.addPhotos, f.addAnnotations} {
		if err := add(); err != nil {
			return err
		}
	}
	return write(w, f.features)
}

// featureList gathers a mission's features. Since the world frame drifts, each is placed by the anchor of its own time.
type featureList struct {
	exporter
	anchors  mission.Anchors
	features []feature.Feature

	// The track.
	stamps    []sensor.Time
	positions []geodesy.Position
}

func (f *featureList) addTrack() error {
	var anchor geodesy.Anchor
	frame := anchor.Frame()
	for sample, err := range f.Samples() {
		if err != nil {
			return err
		}
		if now := f.anchors.At(sample.Time); now != anchor {
			anchor, frame = now, now.Frame()
		}
		f.stamps, f.positions = append(f.stamps, sample.Time), append(f.positions, frame.Position(sample.WorldFromBody.T))
	}
	if len(f.stamps) == 0 {
		return nil
	}
	times := make([]time.Time, len(f.stamps))
	for i, t := range f.stamps {
		times[i] = f.date(t)
	}
	f.features = append(f.features, feature.Feature{
		Name: cmp.Or(f.Mission.Name, fmt.Sprint("Mission ", f.Mission.ID)), Shape: feature.Line, Positions: f.positions, Times: times,
		Properties: map[string]any{
			feature.Kind: "track", "time": f.stamps[0].Seconds(), "duration": f.Mission.Duration, "distance": f.Mission.Distance, "robot": f.Mission.Robot,
		},
	})
	return nil
}

// date returns the date of a stamp. A robot's clock usually tells it. If that clock began near zero, as a simulator's
// does, the date counts from the start of the mission.
func (f *featureList) date(t sensor.Time) time.Time {
	if date := time.Unix(0, int64(t)); date.Year() >= 2000 || len(f.stamps) == 0 {
		return date
	}
	return f.Mission.Started.Add(t.Sub(f.stamps[0]))
}

func (f *featureList) addPoint(kind, name string, t sensor.Time, at geodesy.Position, properties map[string]any) {
	properties[feature.Kind], properties["time"] = kind, t.Seconds()
	f.features = append(f.features, feature.Feature{
		Name: name, Positions: []geodesy.Position{at}, Times: []time.Time{f.date(t)}, Properties: properties,
	})
}

// addEvents puts each event where the robot last stood.
func (f *featureList) addEvents() error {
	for e, err := range f.Events() {
		if err != nil || len(f.stamps) == 0 {
			return err
		}
		pose := max(0, sort.Search(len(f.stamps), func(i int) bool { return f.stamps[i] > e.Time })-1)
		f.addPoint("event", cmp.Or(string(e.Code), e.Kind), e.Time, f.positions[pose], map[string]any{"code": e.Code, feature.Description: e.Text})
	}
	return nil
}

func (f *featureList) addPhotos() error {
	for p, err := range review.Paged(f.Snapshot, mission.TableOf("photos"), func(rows database.Row) (p annotation.Photo, err error) {
		err = rows.Scan(&p.Number, &p.Time, &p.At.X, &p.At.Y, &p.At.Z, &p.Yaw)
		return p, err
	}, `number, time, x, y, z, yaw`) {
		if err != nil {
			return err
		}
		frame := f.anchors.At(p.Time).Frame()
		f.addPoint("photo", fmt.Sprint("Photo ", p.Number), p.Time, frame.Position(p.At),
			map[string]any{"file": photoFile(p.Number), "heading_deg": headingDegrees(frame, p.At, p.Yaw)})
	}
	return nil
}

func (f *featureList) addAnnotations() error {
	list, recorded, err := f.Annotations()
	frame := f.anchors.At(recorded).Frame()
	for _, a := range list {
		marked := feature.Feature{Name: a.Name, Shape: feature.Line, Flat: true, Properties: map[string]any{feature.Kind: string(a.Kind)}}
		for _, p := range a.Points {
			marked.Positions = append(marked.Positions, frame.Position(geom.Vec3{X: p.X, Y: p.Y}))
		}
		if len(a.Pins) == len(a.Points) {
			marked.Positions = a.Pins
		}
		if a.Outline() {
			marked.Shape = feature.Polygon
		} else if a.Kind == mission.Place {
			marked.Shape = feature.Point
		}
		if a.Yaw != nil {
			marked.Properties["heading_deg"] = headingDegrees(frame, geom.Vec3{X: a.Points[0].X, Y: a.Points[0].Y}, *a.Yaw)
		}
		f.features = append(f.features, marked)
	}
	return err
}

func headingDegrees(frame geodesy.Frame, at geom.Vec3, yaw float64) float64 {
	return math.Round(frame.Heading(at, yaw)/geom.Degree*100) / 100
}
