package rosmsg_test

import (
	"encoding/binary"
	"errors"
	"image"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/calib"
	"github.com/cairn-nav/cairn/internal/format/container"
	"github.com/cairn-nav/cairn/internal/format/roslog"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// firsts decodes every message of a known type, and returns the first of each topic.
func firsts(t *testing.T, path string) map[string]any {
	t.Helper()
	decoders, first := map[*rosmsg.Topic]*rosmsg.Decoder{}, map[string]any{}
	scan := container.Scan{
		Want: func(topic *rosmsg.Topic) bool {
			d, err := rosmsg.NewDecoder(topic)
			if err != nil && !errors.Is(err, rosmsg.ErrUnknownType) {
				t.Errorf("%s: %s: %v", path, topic.Name, err)
			}
			decoders[topic] = d
			return err == nil
		},
		Deliver: func(m rosmsg.Message) error {
			message, err := decoders[m.Topic].Decode(m.Data)
			if first[m.Topic.Name] == nil {
				first[m.Topic.Name] = message
			}
			return err
		},
	}
	if err := roslog.Read(path, &scan); err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	return first
}

func TestEveryRealMessageDecodes(t *testing.T) {
	lists, _ := filepath.Glob(filepath.Join(testenv.Data(t, "bags"), "*", "*.contents.txt"))
	topics := 0
	for _, list := range lists {
		topics += len(firsts(t, strings.TrimSuffix(list, ".contents.txt")))
	}
	if topics < 30 {
		t.Errorf("only %d topics were decoded", topics)
	}
}

const realSense = "realsense/single_depth_color_640x480.bag"

// The figures in the next two tests are from rosbags, NumPy and OpenCV.
func TestRealPictures(t *testing.T) {
	for _, c := range []struct {
		bag, topic string
		mean       float64
	}{
		{"spot-cameras/raw.bag", "/spot/camera/frontleft/image", 96.103},
		{"spot-cameras/raw.bag", "/spot/camera/hand_color/image", 122.658},
		{"spot-cameras/compressed.bag", "/spot/camera/hand_mono/image/compressed", 129.048},
		{"spot-cameras/compressed.bag", "/spot/camera/hand_color/image/compressed", 122.809},
		{realSense, "/device_0/sensor_1/Color_0/image/data", 115.397},
	} {
		img, err := firsts(t, testenv.Data(t, "bags", c.bag))[c.topic].(interface{ Gray() (*image.Gray, error) }).Gray()
		if err != nil {
			t.Fatal(err)
		}
		mean := 0.0
		for _, v := range img.Pix {
			mean += float64(v) / float64(len(img.Pix))
		}
		if math.Abs(mean-c.mean) > 0.2 {
			t.Errorf("%s: the mean is %.3f, want %.3f", c.topic, mean, c.mean)
		}
	}
}

func TestRealDepth(t *testing.T) {
	for _, c := range []struct {
		bag, topic string
		stamp      sensor.Time
		known      int
		mean       float64
	}{
		{"spot-cameras/raw.bag", "/spot/depth/frontleft/image", 1648052478_022095060, 65429, 1.814123},
		{"spot-cameras/compressedDepth.bag", "/spot/depth/frontleft/image/compressedDepth", 1648052478_022095060, 65429, 1.814123},
		{"spot-cameras/compressed.bag", "/spot/depth/frontleft/image/compressed", 1648052478_022095060, 65429, 1.814123},
		{realSense, "/device_0/sensor_0/Depth_0/image/data", 360_815089000, 286520, 1.247881},
	} {
		frame, err := firsts(t, testenv.Data(t, "bags", c.bag))[c.topic].(interface {
			Depth() (sensor.DepthFrame, error)
		}).Depth()
		known, mean := slices.DeleteFunc(frame.Depths, func(v float32) bool { return v == 0 }), 0.0
		for _, v := range known {
			mean += float64(v) / float64(len(known))
		}
		if err != nil || frame.Time != c.stamp || len(known) != c.known || math.Abs(mean-c.mean) > 1e-6 {
			t.Errorf("%s: %d depths with a mean of %f at %d, %v", c.topic, len(known), mean, frame.Time, err)
		}
	}
}

// The RealSense SDK leaves R and P at zero, and has its own name for the model.
func TestRealCameraInfo(t *testing.T) {
	info := firsts(t, testenv.Data(t, "bags", realSense))["/device_0/sensor_0/Depth_0/info/camera_info"].(*rosmsg.CameraInfo)
	c, err := rosmsg.Calibration(info)
	if err != nil {
		t.Fatal(err)
	}
	if l, err := c.Lens(calib.Pictures{Rectified: true}); err != nil || l.Width != 640 || math.Hypot(l.Fx-390.43146, l.Cy-242.18735) > 1e-4 {
		t.Errorf("got %+v, %v", l, err)
	}
}

// An Ouster turns ten times a second, and gives each point's range beside its coordinates.
func TestRealCloud(t *testing.T) {
	m := firsts(t, testenv.Data(t, "bags", "ouster-os1", "test.mcap"))["/os1_cloud_node/points"].(*rosmsg.PointCloud2)
	field := m.Fields[slices.IndexFunc(m.Fields, func(f rosmsg.PointField) bool { return f.Name == "range" })]
	var ranges []float64
	for point := range slices.Chunk(m.Data, m.PointStep) {
		if millimetres := binary.LittleEndian.Uint32(point[field.Offset:]); millimetres != 0 {
			ranges = append(ranges, float64(millimetres)/1000)
		}
	}
	scan, err := m.Scan()
	if err != nil || len(scan.Points) != len(ranges) || len(scan.Offsets) != len(ranges) || len(ranges) == 0 {
		t.Fatalf("%d points and %d times for %d ranges, %v", len(scan.Points), len(scan.Offsets), len(ranges), err)
	}
	for i, p := range scan.Points {
		if math.Abs(p.Norm()-ranges[i]) > 0.001 {
			t.Fatalf("point %d is %v, at a range of %g", i, p, ranges[i])
		}
	}
	if first, last := slices.Min(scan.Offsets), slices.Max(scan.Offsets); first < 0 || last < 0.09 || last > 0.101 {
		t.Errorf("the sweep runs from %g to %g s", first, last)
	}
}
