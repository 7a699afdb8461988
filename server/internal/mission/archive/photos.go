package archive

import (
	"context"
	"fmt"

	"github.com/cairn-nav/cairn/internal/format/exif"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/review"
)

// photoFile returns a photo's name in a zip.
func photoFile(number int64) string { return fmt.Sprintf("photos/%d.jpg", number) }

// Photo returns a photo's number and its JPEG, with its position if its mission was placed on the Earth.
func Photo(ctx context.Context, s *mission.Store, id int64) (number int64, jpeg []byte, err error) {
	p, jpeg, err := annotation.Store{DB: s.DB}.Photo(ctx, id)
	if err != nil {
		return 0, nil, err
	}
	jpeg, err = review.View(ctx, review.Reader{Store: s}, p.Mission, func(snap review.Snapshot) ([]byte, error) {
		return exporter{snap}.geotagged(p, jpeg)
	})
	return p.Number, jpeg, err
}

// geotagged adds the position as a photo leaves the store. A photo that was taken before the robot knew its place
// on the Earth then has one too.
func (s exporter) geotagged(p annotation.Photo, jpeg []byte) ([]byte, error) {
	anchor, placed, err := s.AnchorAt(p.Time)
	if !placed {
		return jpeg, err
	}
	frame := anchor.Frame()
	return exif.WithPosition(jpeg, frame.Position(p.At), frame.Heading(p.At, p.Yaw)), err
}
