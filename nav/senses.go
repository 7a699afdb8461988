package nav

import (
	"image"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// View is what a camera has seen of the ground. It never changes.
type View struct {
	Time           sensor.Time
	Camera         camera.Stereo
	BodyFromCamera geom.Pose
	Image          *image.Gray // as Camera sees it; nil from a depth camera alone
	Disparity      *camera.Disparity
}

// senses turns readings into views and motion.
type senses struct {
	vision *vision // nil without a stereo camera
}

func newSenses(cfg Config) (*senses, error) {
	v, err := newVision(cfg)
	return &senses{vision: v}, err
}

// feel returns the motion that a quick reading shows, if any.
func (*senses) feel(sensor.Reading) *sensor.Odometry { return nil }

// see returns what a sight shows of the ground and of the motion, if anything.
func (s *senses) see(sight sensor.Sight) (*View, *sensor.Odometry, error) {
	pair, ok := sight.(sensor.StereoPair)
	if !ok {
		return nil, nil, nil
	}
	view, odometry, err := s.vision.see(pair)
	return view, &odometry, err
}
