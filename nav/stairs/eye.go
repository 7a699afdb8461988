package stairs

import (
	"image"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs/lines"
)

// dim is the mean grey level below which a flight counts as dark.
const dim = 45

// Sight is the lines in one picture. It never changes.
type Sight struct {
	Time    sensor.Time
	Picture *image.Gray
	Lines   []lines.Line
	Dark    bool
}

// Eye turns one camera's pictures into sights, one at a time.
type Eye struct {
	extractor *lines.Extractor
	region    image.Rectangle // that held the last picture's parallel lines
}

// NewEye returns an eye that looks through a lens.
func NewEye(lens camera.Lens) (*Eye, error) {
	extractor, err := lines.New(lens)
	return &Eye{extractor: extractor}, err
}

// See finds the lines in the next of a series of pictures. It sets the contrast
// from where the one before had its steps (section V-C).
func (e *Eye) See(t sensor.Time, picture *image.Gray) (Sight, error) {
	found, brightness, err := e.extractor.Extract(picture, e.region)
	if err != nil {
		return Sight{}, err
	}
	_, parallel := commonDirection(found)
	e.region = e.extractor.Region(chosen(found, parallel))
	return Sight{t, picture, found, brightness < dim}, nil
}

// Study is See for a picture on its own: a first look finds where the steps are.
func (e *Eye) Study(t sensor.Time, picture *image.Gray) (Sight, error) {
	e.region = image.Rectangle{}
	if _, err := e.See(t, picture); err != nil {
		return Sight{}, err
	}
	return e.See(t, picture)
}

func chosen(all []lines.Line, marks []bool) (some []lines.Line) {
	for i, marked := range marks {
		if marked {
			some = append(some, all[i])
		}
	}
	return some
}
