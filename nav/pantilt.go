package nav

import (
	"math"
	"sync"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/head"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// panTilt tells the joint angles of the pan-tilt head at any recent moment. A robot without
// a head counts as one whose head is always at rest. It is safe for concurrent use.
type panTilt struct {
	head body.Head
	line head.Sightline
	// halfFieldOfView is half the camera's vertical field of view.
	halfFieldOfView float64

	mu      sync.Mutex
	history *head.History
}

func newPanTilt(sensors sensor.Suite) *panTilt {
	p := &panTilt{}
	if sensors.Head != nil {
		p.head = *sensors.Head
	}
	p.history = head.NewHistory(p.head)
	if eye, ok := mappingCamera(sensors); ok {
		c, mount := eye.Camera, eye.BodyFromCamera
		middle := c.Reconstruct(float64(c.Width-1)/2, float64(c.Height-1)/2, 1)
		p.line = head.Sightline{From: mount.T, Along: mount.R.Apply(middle.Unit()), Baseline: c.Baseline}
		p.halfFieldOfView = math.Atan2(float64(c.Height)/2, c.Focal)
	} else if c := sensors.Camera; c != nil {
		p.line = head.Sightline{From: c.BodyFromCamera.T, Along: c.BodyFromCamera.R.Apply(geom.Vec3{Z: 1})}
	} else {
		p.line = head.Sightline{From: p.head.Pivot, Along: geom.Vec3{X: 1}}
	}
	return p
}

func (p *panTilt) addJoints(r sensor.Joints) {
	if !p.head.Fitted() {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.history.Add(r)
}

func (p *panTilt) at(t sensor.Time) (gaze body.Gaze, known bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.history.At(t)
}

// fault returns a reason to hold if the joint angles have stopped arriving, since no view can then be placed in
// the world.
func (p *panTilt) fault(now sensor.Time) code.Reason {
	const timeout, step = 800 * time.Millisecond, 200 * time.Millisecond
	for age := time.Duration(0); age <= timeout; age += step {
		if _, known := p.at(now.Add(-age)); known {
			return code.Reason{}
		}
	}
	return code.HeadSilent.Because("the head's joints have gone silent")
}

// carry tells a camera how a joint had displaced it at time t, and returns the head's angles. The head carries
// the first camera of each kind.
func (p *panTilt) carry(camera *rangeSensor, t sensor.Time, origin sensor.Origin) (gaze body.Gaze, known bool) {
	if origin.Unit > 0 || !p.head.Fitted() {
		camera.setJointMotion(t, origin.Joint)
		return gaze, true
	}
	if gaze, known = p.at(t); !known {
		return gaze, false
	}
	camera.setJointMotion(t, new(p.head.Carry(gaze)))
	// A head can start and stop between two frames, so its rate is taken from its own readings.
	const span = 40 * time.Millisecond
	before, began := p.at(t.Add(-span / 2))
	if after, ended := p.at(t.Add(span / 2)); began && ended {
		camera.jointRate = angularVelocity(p.head.Carry(before), p.head.Carry(after), span)
	}
	return gaze, true
}
