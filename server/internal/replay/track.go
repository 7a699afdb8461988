package replay

import (
	"bufio"
	"fmt"
	"io"
	"time"

	"github.com/cairn-nav/cairn/internal/format/feature"
	"github.com/cairn-nav/cairn/internal/format/geojson"
	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
	"github.com/cairn-nav/cairn/server/internal/outfile"
)

// GNSSReport tells what a replay made of a receiver's fixes.
type GNSSReport struct {
	Fixes  int `json:"fixes"`
	Jumped int `json:"jumped"` // and were left out
	// Stated and Deviation are the fixes' median standard deviation on each horizontal axis: as the receiver states
	// it, if it does, and as the track bears it out.
	Stated    float64 `json:"stated,omitempty"`
	Deviation float64 `json:"deviation"`
}

// summariseTrack adds the receiver's figures to a report, and warns of a track that is missing or has no heading.
func (r *Report) summariseTrack(track *gnss.Track, has sensor.Suite) {
	switch {
	case has.GNSS == nil:
		return
	case track == nil:
		r.Warnings = append(r.Warnings, "the GNSS receiver never had a fix, so there is no track: give its antenna a view of the sky")
		return
	case !track.Oriented:
		r.Warnings = append(r.Warnings, "the fixes and the odometry show too little motion to tell the heading, so track.csv has none")
	}
	const wide = 8 // metres
	if track.Deviation > wide || 2*track.Jumped > track.Fixes {
		r.Warnings = append(r.Warnings, "the fixes and the odometry disagree widely, so the track may be wrong: check the antenna's view of the sky, and the IMU and wheels")
	}
	r.GNSS = &GNSSReport{Fixes: track.Fixes, Jumped: track.Jumped, Stated: track.Stated, Deviation: track.Deviation}
}

func (r *GNSSReport) String() string {
	stated := "no figure"
	if r.Stated > 0 {
		stated = fmt.Sprintf("%.2f m", r.Stated)
	}
	return fmt.Sprintf("gnss: %d fixes, of which %d jumped; they wander by %.2f m, and the receiver states %s", r.Fixes, r.Jumped, r.Deviation, stated)
}

// recordTrack stores the track's anchors with the mission.
func (run Result) recordTrack(rec *recorder.Recorder) {
	const period = 100 * time.Millisecond
	if run.Track == nil || !run.Track.Oriented {
		return
	}
	last := never
	for _, p := range run.Trajectory {
		if p.Time.Sub(last).Abs() >= period {
			rec.Anchor(p.Time, run.Track.At(p.Time), p.Pose.T)
			last = p.Time
		}
	}
}

// locate returns the position and the heading of a pose of the trajectory.
func (run Result) locate(p tum.Stamped) (geodesy.Position, float64) {
	return gnss.Placement{Anchor: run.Track.At(p.Time)}.Locate(p.Pose)
}

func (run Result) trackFiles() []outfile.File {
	if run.Track == nil {
		return nil
	}
	return []outfile.File{{Name: "track.csv", Write: run.writeTrackCSV}, {Name: "track.geojson", Write: run.writeTrackGeoJSON}}
}

func (run Result) writeTrackCSV(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "time,lat,lon,alt,heading_deg")
	for _, p := range run.Trajectory {
		at, heading := run.locate(p)
		fmt.Fprintf(out, "%s,%s,%s,%s,", tum.Seconds(p.Time), feature.Degrees(at.Lat), feature.Degrees(at.Lon), feature.Metres(at.Alt))
		if run.Track.Oriented {
			fmt.Fprintf(out, "%.3f", heading/geom.Degree)
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}

func (run Result) writeTrackGeoJSON(w io.Writer) error {
	line := feature.Feature{Name: "track", Shape: feature.Line, Properties: map[string]any{feature.Kind: "track"}}
	for _, p := range run.Trajectory {
		at, _ := run.locate(p)
		line.Positions = append(line.Positions, at)
	}
	if len(line.Positions) == 1 {
		line.Shape = feature.Point
	}
	return geojson.Write(w, []feature.Feature{line})
}
