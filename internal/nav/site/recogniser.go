package site

import (
	"cmp"
	"encoding"
	"math"

	"github.com/cairn-nav/cairn/internal/nav/place"
	"github.com/cairn-nav/cairn/internal/nav/place/scan"
	"github.com/cairn-nav/cairn/internal/nav/place/visual"
	"github.com/cairn-nav/cairn/nav/geom"
)

// signature is what one sensor saw at a keyframe.
type signature = encoding.BinaryMarshaler

// recogniser is place recognition by one kind of sensor.
type recogniser interface {
	// observe is given every observation, and describe those that need a signature. describe
	// returns nil if there is too little to recognise.
	observe(Observation)
	describe(Observation) signature
	decode([]byte) (signature, error)

	add(id int, s signature)
	remove(id int)
	similar(query signature, k int, allowed func(id int) bool) []int
	match(query, reference signature, guess *place.Guess) (place.Match, bool)
}

// spacing tells how far apart keyframes are, and from how far one can be recognised.
type spacing struct {
	distance, turn float64 // after either, a keyframe is due
	// focus is the middle of what the sensor sees, in the body frame. Two signatures can match if their foci are
	// within reach of each other. A camera therefore matches ground that it has seen from the other side.
	focus geom.Vec3
	reach float64
}

// separation returns the distance between the foci of two poses.
func (s spacing) separation(relative geom.Pose) float64 {
	return relative.Apply(s.focus).Sub(s.focus).Norm()
}

// offset measures a relative pose in keyframe spacings.
func (s spacing) offset(relative geom.Pose) float64 {
	return math.Hypot(relative.T.Norm()/s.distance, relative.R.Angle()/s.turn)
}

// close reports whether a keyframe is so near that a new one would add nothing.
func (s spacing) close(relative geom.Pose) bool { return s.offset(relative) < 0.9 }

// compare orders candidates: the close ones first, and then those that share the most of the view.
func (s spacing) compare(a, b candidate) int {
	rank := func(relative geom.Pose) float64 {
		if s.close(relative) {
			return s.offset(relative) - 1
		}
		return s.separation(relative)/s.distance + relative.R.Angle()/s.turn/8
	}
	return cmp.Compare(rank(a.guess.ReferenceFromQuery), rank(b.guess.ReferenceFromQuery))
}

func newRecogniser(cfg Config) (recogniser, spacing) {
	d := cfg.Diameter
	if cfg.Sensor == Lidar {
		return &byLidar{builder: scan.NewBuilder(d)}, spacing{distance: 2 * d, turn: math.Inf(1), reach: 5 * d}
	}
	return &byCamera{articulated: cfg.Articulated}, spacing{distance: d, turn: 25 * geom.Degree, focus: geom.Vec3{X: 2 * d}, reach: 2 * d}
}

type byLidar struct {
	builder *scan.Builder
	index   scan.Index
}

func (r *byLidar) observe(o Observation) {
	r.builder.Add(o.Points, o.WorldFromBody.Mul(o.BodyFromSensor))
}

func (r *byLidar) describe(o Observation) signature {
	if s := r.builder.Signature(o.WorldFromBody); s != nil {
		return s
	}
	return nil
}

func (*byLidar) decode(data []byte) (signature, error) {
	s := new(scan.Signature)
	return s, s.UnmarshalBinary(data)
}

func (r *byLidar) add(id int, s signature) { r.index.Add(id, s.(*scan.Signature)) }
func (r *byLidar) remove(id int)           { r.index.Remove(id) }

func (r *byLidar) similar(query signature, k int, allowed func(int) bool) []int {
	return r.index.Similar(query.(*scan.Signature), k, allowed)
}

func (*byLidar) match(query, reference signature, guess *place.Guess) (place.Match, bool) {
	m, ok := scan.Match(query.(*scan.Signature), reference.(*scan.Signature), guess)
	// The match places the LIDAR. The error of its mounting adds to that of the body's pose.
	const position, attitude = 0.015, 0.3 * geom.Degree
	for i := range 3 {
		m.Covariance[i][i] += position * position
		m.Covariance[i+3][i+3] += attitude * attitude
	}
	return m, ok
}

type byCamera struct {
	index       visual.Index
	articulated bool
	mounting    *geom.Pose // of the newest keyframe, which has had the longest calibration
}

func (*byCamera) observe(Observation) {}

func (*byCamera) describe(o Observation) signature {
	view := visual.View{Camera: o.Camera, Image: o.Image, Disparity: o.Disparity, BodyFromCamera: o.BodyFromSensor, WorldFromBody: o.WorldFromBody}
	if s := visual.NewSignature(view); s != nil {
		return s
	}
	return nil
}

func (*byCamera) decode(data []byte) (signature, error) {
	s := new(visual.Signature)
	return s, s.UnmarshalBinary(data)
}

func (r *byCamera) add(id int, s signature) {
	r.index.Add(id, s.(*visual.Signature))
	r.mounting = new(s.(*visual.Signature).Mounting())
}

func (r *byCamera) remove(id int) { r.index.Remove(id) }

func (r *byCamera) similar(query signature, k int, allowed func(int) bool) []int {
	return r.index.Similar(query.(*visual.Signature), k, allowed)
}

func (r *byCamera) match(query, reference signature, guess *place.Guess) (place.Match, bool) {
	return visual.Match(r.remounted(query), r.remounted(reference), guess)
}

// remounted gives a fixed camera's signatures one mounting. Self-calibration moves the estimate as a run goes
// on, and that difference would otherwise pass for a turn of the body. A larger difference means that the camera
// has really been moved.
func (r *byCamera) remounted(s signature) *visual.Signature {
	const position, attitude = 0.02, 4 * geom.Degree
	own := s.(*visual.Signature)
	if change := r.mounting.Inverse().Mul(own.Mounting()); r.articulated || change.T.Norm() > position || change.R.Angle() > attitude {
		return own
	}
	return own.Remounted(*r.mounting)
}
