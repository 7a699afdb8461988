package rosmsg

import (
	"maps"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/calib"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

// convert puts a message through all that would be done with it.
func convert(t *testing.T, message any) {
	if m, ok := message.(pictured); ok {
		size, _ := m.Size()
		if img, err := m.Gray(); err == nil && len(img.Pix) != img.Rect.Dx()*img.Rect.Dy() {
			t.Errorf("%d pixels for a picture of %v", len(img.Pix), size)
		}
	}
	switch m := message.(type) {
	case deep:
		d, err := m.Depth()
		if err == nil && (len(d.Depths) != d.Width*d.Height || slices.ContainsFunc(d.Depths, func(v float32) bool { return v < 0 || !finite(float64(v)) })) {
			t.Errorf("depths of %d×%d: %v", d.Width, d.Height, d.Depths)
		}
	case *PointCloud2:
		s, _ := m.Scan()
		if slices.ContainsFunc(s.Points, func(p geom.Vec3) bool { return !finite(p.Norm()) }) || s.Offsets != nil && len(s.Offsets) != len(s.Points) {
			t.Errorf("the scan is %+v", s)
		}
	case *CameraInfo:
		if c, err := Calibration(m); err == nil {
			if l, err := c.Lens(calib.Pictures{}); err == nil && !(l.Fx > 0 && l.Width > 0) {
				t.Errorf("the lens is %+v", l)
			}
		}
	}
}

// FuzzDecode damages definitions and messages. A plain test run tries the seeded mutations.
func FuzzDecode(f *testing.F) {
	add := func(topic *Topic, data []byte) {
		for mutant := range testenv.Mutations(data, 40) {
			f.Add(topic.Type, topic.Encoding == CDR, "", mutant)
		}
		for mutant := range testenv.Mutations([]byte(topic.Definition), 20) {
			f.Add(topic.Type, topic.Encoding == CDR, string(mutant), data)
		}
	}
	for _, s := range samples(f) {
		add(&s.Topic, s.Data[len(s.Data)-1])
	}
	sound := []any{plainCloud(), &CameraInfo{Width: 64, Height: 48, K: [9]float64{50, 0, 32, 0, 50, 24, 0, 0, 1}}}
	for _, name := range slices.Sorted(maps.Keys(orangePictures())) {
		sound = append(sound, orangePictures()[name])
	}
	for _, name := range slices.Sorted(maps.Keys(depthPictures())) {
		sound = append(sound, depthPictures()[name])
	}
	for _, m := range sound {
		add(TopicFor("", m, CDR), Encode(m, CDR))
	}
	f.Fuzz(func(t *testing.T, name string, cdr bool, definition string, data []byte) {
		topic := Topic{Type: name, Encoding: ROS1, Definition: definition}
		if cdr {
			topic.Encoding = CDR
		}
		if message, err := decode(topic, data); err == nil {
			convert(t, message)
		}
	})
}
