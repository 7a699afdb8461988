package nav

import (
	"cmp"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/cairn-nav/cairn/nav/fusion"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/head"
	"github.com/cairn-nav/cairn/nav/lidar"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// depthSource keeps a depth camera's keyframes apart from a stereo camera's.
const depthSource sensor.Source = "depth"

// rangeSensor is what stereo cameras, depth cameras and LIDARs have in common.
type rangeSensor struct {
	name           string
	unit           int
	description    string // its name for messages, such as "the depth camera"
	source         sensor.Source
	nominal        geom.Pose     // bodyFromSensor, as configured
	scaleDeviation float64       // of its distances, as its maker calibrates them
	dropped        *atomic.Bool  // see Fault
	stereo         *stereoVision // nil for the other kinds

	// The rest belongs to the sensor's worker, and describes the frame that is being processed.
	stamp            sensor.Time   // as the sensor gave it
	timeOffset       time.Duration // that was taken off that stamp
	correction       geom.Pose     // see fusion.Calibration
	tiltDeviation    float64       // of the corrected mounting
	jointMotion      *geom.Pose    // how a joint has moved the sensor, if one carries it
	jointRate        geom.Vec3
	jointTime        sensor.Time // the stamp of jointMotion
	jointAtKeyframes head.Anchors
	sweepDuration    time.Duration // of a sweep; see fusion.Viewpoint
	sweepMotion      geom.Pose
	previous         sensor.Frame
	frameFreeze      freezeDetector
	imageFreeze      freezeDetector // for the image that comes with a depth frame
}

func newRangeSensor(kind string, source sensor.Source, unit int, nominal geom.Pose, scaleDeviation float64) rangeSensor {
	description := map[string]string{"stereo": "stereo camera", "depth": "depth camera", "lidar": "LIDAR"}[kind]
	if unit == 0 {
		description = "the " + description
	} else {
		description = fmt.Sprint(description, " ", unit+1)
	}
	return rangeSensor{
		unit: unit, description: description, dropped: new(atomic.Bool),
		name: sensor.Name(kind, unit), source: sensor.Source(sensor.Name(string(source), unit)),
		nominal: nominal, scaleDeviation: scaleDeviation, correction: geom.Identity(), jointAtKeyframes: head.Anchors{},
	}
}

// setJointMotion records how a joint has displaced a camera, and derives the joint's rate. jointMotion is nil
// for a fixed camera.
func (r *rangeSensor) setJointMotion(t sensor.Time, jointMotion *geom.Pose) {
	if r.jointMotion != nil && jointMotion != nil && t > r.jointTime {
		r.jointRate = angularVelocity(*r.jointMotion, *jointMotion, t.Sub(r.jointTime))
	}
	r.jointMotion, r.jointTime = jointMotion, t
}

// angularVelocity returns the mean rate of a joint between two of its poses, in the body frame.
func angularVelocity(from, to geom.Pose, elapsed time.Duration) geom.Vec3 {
	return to.R.Mul(from.R.Inverse()).Log().Scale(1 / elapsed.Seconds())
}

// trueFromNominal returns the transform, in the body frame, from the sensor's nominal mounting to its true
// pose. It combines the joint's motion with the estimated calibration.
func (r *rangeSensor) trueFromNominal() geom.Pose {
	if r.jointMotion == nil {
		return r.correction
	}
	return r.jointMotion.Mul(r.correction)
}

// nominalPrior adapts the pose prior for the sensor's odometer, which knows only the nominal mounting.
func (r *rangeSensor) nominalPrior(posePrior lidar.Guide) lidar.Guide {
	return func(t sensor.Time) (geom.Pose, sensor.Time, bool) {
		worldFromBody, at, known := posePrior(t)
		return worldFromBody.Mul(r.trueFromNominal()), at, known
	}
}

// finishReport marks an odometer's report with this sensor's source, and removes the joint's motion from it.
func (r *rangeSensor) finishReport(report *sensor.Odometry) *sensor.Odometry {
	if report == nil {
		return nil
	}
	if report.Source = r.source; r.jointMotion != nil {
		r.jointAtKeyframes.Rebase(report, *r.jointMotion)
	}
	return report
}

func (r *rangeSensor) viewpoint() *fusion.Viewpoint {
	return &fusion.Viewpoint{TimeOffset: r.timeOffset, Carry: *cmp.Or(r.jointMotion, new(geom.Identity())), CarryRate: r.jointRate, Duration: r.sweepDuration, Swept: r.sweepMotion}
}

// finishView marks a view as this sensor's, and moves it from the nominal mounting to the sensor's true pose.
func (r *rangeSensor) finishView(view *View) {
	view.from, view.tiltDeviation = r, r.tiltDeviation
	view.BodyFromCamera = r.trueFromNominal().Mul(view.BodyFromCamera)
}

type stereoUnit struct {
	rangeSensor
	*stereoVision
}

type depthUnit struct {
	rangeSensor
	*depthVision
}

type lidarUnit struct {
	rangeSensor
	*lidar.Odometer
	begun bool // its first sweep, which has nothing to be registered to, has arrived
}

func unitOf[T any](units []*T, origin sensor.Origin, kind string) (*T, error) {
	switch {
	case len(units) == 0:
		return nil, fmt.Errorf("a reading came from a %s, and the robot has no %[1]s", kind)
	case origin.Unit < 0 || origin.Unit >= len(units):
		return nil, fmt.Errorf("a reading came from %s %d, and the robot has only %d", kind, origin.Unit+1, len(units))
	}
	return units[origin.Unit], nil
}

// originOf returns the kind of range sensor that took a frame, which is empty for a picture.
func originOf(frame sensor.Frame) (kind string, origin sensor.Origin) {
	switch r := frame.(type) {
	case sensor.StereoPair:
		return "stereo", r.Origin
	case sensor.DepthFrame:
		return "depth", r.Origin
	case sensor.Scan:
		return "lidar", r.Origin
	}
	return "", origin
}

// fromFirst reports whether a frame is of the first sensor of its kind.
func fromFirst(frame sensor.Frame) bool {
	_, origin := originOf(frame)
	return origin.Unit == 0
}
