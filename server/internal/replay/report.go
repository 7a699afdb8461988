package replay

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/logs"
	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/score"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/paint"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
)

// Report sums up a replay. It is the content of report.json.
type Report struct {
	Log      string        `json:"log"`
	Frames   int           `json:"frames"`
	Poses    int           `json:"poses"`
	Duration float64       `json:"duration"`
	Distance float64       `json:"distance"`
	Robot    mission.Robot `json:"robot"`
	Cell     float64       `json:"cell,omitempty"`
	Range    float64       `json:"range,omitempty"`
	Sources  []Source      `json:"sources"`
	Warnings []string      `json:"warnings"`

	Faults      []selfcal.Fault                    `json:"faults"` // each is among the warnings too
	Estimates   map[hardware.Role]selfcal.Estimate `json:"estimates"`
	Calibration []selfcal.Calibration              `json:"calibration"`

	GNSS *GNSSReport `json:"gnss,omitempty"`
	Site *SiteReport `json:"site,omitempty"`

	// These need the truth.
	Matched     int      `json:"matched,omitempty"`
	ATE         *float64 `json:"ate,omitempty"`
	RPE         *float64 `json:"rpe,omitempty"`
	RPERotation *float64 `json:"rpe_rotation,omitempty"`
	Tilt        *float64 `json:"tilt_error,omitempty"`
	HeightDrift *float64 `json:"height_drift,omitempty"`

	Uncertainty *Consistency `json:"uncertainty,omitempty"`
}

// maxDeadReckoning is about as long as an IMU alone can keep the position usable.
const maxDeadReckoning = 2 * time.Second

// Summarise reports on a replay, and scores it if there is a truth.
func Summarise(log *logs.Log, cfg nav.Config, run Result, truth *score.Truth) (Report, error) {
	checks, err := log.Checks()
	if err != nil {
		return Report{}, err
	}
	trajectory := run.Trajectory
	r := Report{
		Log: log.Name(), Frames: run.Frames, Poses: len(trajectory),
		Duration: run.Last.Sub(run.First).Seconds(), Robot: mission.Describe(cfg.Body),
		Sources: append([]Source{}, run.Sources...), Warnings: append([]string{}, log.Warnings()...),
		Faults: run.Faults, Calibration: selfcal.Describe(log.Sensors(), log).Calibrations(run.Estimates),
	}
	r.Estimates = selfcal.Estimates(r.Calibration)
	for _, check := range checks {
		if check.Status != hardware.OK && !slices.Contains(r.Warnings, check.Message) {
			r.Warnings = append(r.Warnings, check.Message)
		}
	}
	for _, f := range r.Faults {
		r.Warnings = append(r.Warnings, f.Message)
	}
	switch {
	case run.Unmeasured < maxDeadReckoning:
	case cfg.Sensors.Ranges() || cfg.Sensors.FeelsMotion():
		r.Warnings = append(r.Warnings, fmt.Sprintf("for %.1f s at a stretch no odometry could be believed, so the position is a guess from there on", run.Unmeasured.Seconds()))
	default:
		r.Warnings = append(r.Warnings, "an IMU alone measures the attitude, but not the position: that takes wheel odometry, legs that the robot file names, a stereo pair or a depth camera")
	}
	r.summariseTrack(run.Track, cfg.Sensors)
	for n := 1; n < len(trajectory); n++ {
		r.Distance += trajectory[n].Pose.T.Sub(trajectory[n-1].Pose.T).Norm()
	}
	if cfg.Sensors.Ranges() {
		r.Cell, r.Range = cfg.Terrain.Cell, cfg.Drive.Range
	}
	if truth == nil {
		return r, nil
	}
	result, err := truth.Score(trajectory)
	if err != nil {
		return r, err
	}
	r.Matched, r.ATE, r.Uncertainty = result.Matched, &result.ATE, consistencyOf(truth.Consistency(trajectory, run.Deviations))
	if result.RPE != nil {
		r.RPE, r.RPERotation = &result.RPE.Translation, &result.RPE.Rotation
	}
	if result.Level != nil {
		r.Tilt, r.HeightDrift = &result.Level.Tilt, &result.Level.HeightDrift
	}
	return r, nil
}

// String returns the report in words.
func (r Report) String() string {
	lines := []string{fmt.Sprintf("%s: %d frames, %d poses, %.1f s, %.2f m", r.Log, r.Frames, r.Poses, r.Duration, r.Distance)}
	if r.Cell > 0 {
		lines = append(lines, fmt.Sprintf("map: %g m cells out to %.1f m, for a robot %g m across that can step %g m",
			r.Cell, r.Range, r.Robot.Diameter, r.Robot.Limits.Step))
	}
	for _, source := range r.Sources {
		lines = append(lines, source.String())
	}
	lines = append(lines, selfcal.Lines(r.Calibration)...)
	if r.ATE != nil {
		lines = append(lines, fmt.Sprintf("ATE: %.4f m over %d poses", *r.ATE, r.Matched))
	}
	if r.RPE != nil {
		lines = append(lines, fmt.Sprintf("RPE: %.4f m and %.3f° in a second", *r.RPE, *r.RPERotation/geom.Degree))
	}
	if r.Tilt != nil {
		lines = append(lines, fmt.Sprintf("tilt error: %.2f° RMS; height drift: %+.3f m", *r.Tilt/geom.Degree, *r.HeightDrift))
	}
	if r.Uncertainty != nil {
		lines = append(lines, r.Uncertainty.String())
	}
	if r.GNSS != nil {
		lines = append(lines, r.GNSS.String())
	}
	if r.Site != nil {
		lines = append(lines, r.Site.String())
	}
	return strings.Join(lines, "\n")
}

// Files returns what a replay writes.
func Files(r Report, run Result, n *nav.Navigator) []outfile.File {
	files := []outfile.File{
		trajectoryFile(run.Trajectory),
		{Name: "uncertainty.csv", Write: run.writeUncertainty},
		{Name: "report.json", Write: func(w io.Writer) error {
			encoder := json.NewEncoder(w)
			encoder.SetIndent("", "  ")
			return encoder.Encode(r)
		}},
	}
	if files = append(files, run.trackFiles()...); !n.Config().Sensors.Ranges() {
		return files
	}
	return append(files, mapFiles(n.Map(), run.Trajectory, n.Config().Body)...)
}

func trajectoryFile(trajectory []tum.Stamped) outfile.File {
	return outfile.File{Name: "trajectory.tum", Write: func(w io.Writer) error { return tum.Write(w, slices.Values(trajectory)) }}
}

func mapFiles(m *terrain.Map, trajectory []tum.Stamped, b body.Body) []outfile.File {
	overlay := paint.Overlay{Body: b}
	for _, stamped := range trajectory {
		overlay.Trail = append(overlay.Trail, stamped.Pose.T.XY())
	}
	if len(trajectory) > 0 {
		overlay.AddRobot(trajectory[len(trajectory)-1].Pose)
	}
	return paint.MapFiles(m, overlay)
}
