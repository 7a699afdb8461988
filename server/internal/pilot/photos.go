package pilot

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/annotation"
)

const (
	photoQuality = 95
	// maxPhotoAge is how old a picture may be. The pose history is not much longer.
	maxPhotoAge = 2 * time.Second
)

// keepRangePicture keeps a range sensor's picture, if it took one.
func (p *Pilot) keepRangePicture(t sensor.Time, picture *image.Gray) {
	if picture != nil {
		p.rangePicture.Store(&sensor.Picture{Time: t, Image: picture})
	}
}

// Photograph stores the newest picture with the running mission, at the size it
// came in. It prefers the operator's camera to the one that is mapped from.
func (p *Pilot) Photograph() (annotation.Photo, error) {
	now := p.Status()
	if now.Mission == 0 {
		return annotation.Photo{}, &Conflict{Why: code.NoMission, Text: "a photo is kept with a mission: arm the robot or start recording first"}
	}
	picture := p.photoPicture(now)
	if picture == nil {
		return annotation.Photo{}, &Conflict{Why: code.NoPictures, Text: fmt.Sprintf("no camera has sent a picture in the last %v", maxPhotoAge)}
	}
	worldFromBody, known := p.cfg.Navigator.PoseAt(picture.Time)
	if !known && !now.Located {
		return annotation.Photo{}, &Conflict{Why: code.PoseNotStarted, Text: "there is no place to pin a photo to: the pose estimate has not started yet"}
	} else if !known {
		worldFromBody = now.WorldFromBody
	}
	size := picture.Image.Bounds().Size()
	return p.storePhoto(picture, annotation.Photo{
		Mission: now.Mission, Frame: now.Frame, Time: picture.Time,
		At: worldFromBody.T, Yaw: worldFromBody.R.Yaw(), Width: size.X, Height: size.Y,
	})
}

// photoPicture returns the picture that a photo would be now, or nil if no camera has a recent one.
func (p *Pilot) photoPicture(now Status) *sensor.Picture {
	for _, picture := range []*sensor.Picture{p.picture.Load(), p.rangePicture.Load()} {
		if picture != nil && now.Time.Sub(picture.Time) <= maxPhotoAge {
			return picture
		}
	}
	return nil
}

func encodePhoto(picture *sensor.Picture) ([]byte, error) {
	var file bytes.Buffer
	err := jpeg.Encode(&file, picture.Image, &jpeg.Options{Quality: photoQuality})
	return file.Bytes(), err
}

func (p *Pilot) storePhoto(picture *sensor.Picture, photo annotation.Photo) (annotation.Photo, error) {
	file, err := encodePhoto(picture)
	if err != nil {
		return photo, err
	}
	if photo.ID, err = p.annotations.AddPhoto(photo, file); err != nil {
		return photo, err
	}
	photo.Number = photo.ID
	p.do(func() {
		p.revision++
		p.photos++
		p.logEvent("photo", code.PhotoTaken, fmt.Sprintf("Photo %d taken at (%.2f, %.2f)", photo.Number, photo.At.X, photo.At.Y))
	})
	return photo, nil
}

// DeletePhoto removes a photo of any mission.
func (p *Pilot) DeletePhoto(id int64) error {
	defer p.do(func() { p.revision++ })
	return p.annotations.DeletePhoto(id)
}
