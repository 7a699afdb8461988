package annotation

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/database"
)

// Photo is a picture that is pinned to where the robot stood.
type Photo struct {
	ID, Mission   int64
	Number        int64 // the ID that it had where it was taken, which an import keeps
	Frame         string
	Time          sensor.Time
	At            geom.Vec3
	Yaw           float64
	Width, Height int
}

const photoColumns = `id, number, mission, frame, time, x, y, z, yaw, width, height`

// fields returns where photoColumns are scanned to.
func (p *Photo) fields() []any {
	return []any{&p.ID, &p.Number, &p.Mission, &p.Frame, &p.Time, &p.At.X, &p.At.Y, &p.At.Z, &p.Yaw, &p.Width, &p.Height}
}

// AddPhoto stores a photo with its mission, and returns its ID, which is its number too.
func (s Store) AddPhoto(p Photo, jpeg []byte) (id int64, err error) {
	err = s.DB.Transact(func(tx *sql.Tx) error {
		return tx.QueryRow(`INSERT INTO photos VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?,
			(SELECT coalesce(max(seq), 0) + 1 FROM sqlite_sequence WHERE name = 'photos')) RETURNING id`,
			p.Mission, p.Frame, p.Time, p.At.X, p.At.Y, p.At.Z, p.Yaw, p.Width, p.Height, jpeg).Scan(&id)
	})
	return id, err
}

// PhotoQuery selects the photos of a mission or, if Mission is 0, those taken in a world frame.
type PhotoQuery struct {
	Mission int64
	Frame   string
}

// Photos lists some photos, oldest first.
func (s Store) Photos(ctx context.Context, q PhotoQuery) ([]Photo, error) {
	all, err := database.Collect(database.Query(ctx, s.DB, func(rows database.Row) (p Photo, err error) {
		err = rows.Scan(p.fields()...)
		return p, err
	}, `SELECT `+photoColumns+` FROM photos
		WHERE mission = ?1 OR ?1 = 0 AND frame = ?2 ORDER BY id`, q.Mission, q.Frame))
	return all, s.DB.Explain(err)
}

// Photo returns a photo and its picture, as that is stored.
func (s Store) Photo(ctx context.Context, id int64) (p Photo, jpeg []byte, err error) {
	jpeg, found, err := database.First(database.Query(ctx, s.DB, func(rows database.Row) (jpeg []byte, err error) {
		err = rows.Scan(append(p.fields(), &jpeg)...)
		return jpeg, err
	}, `SELECT `+photoColumns+`, jpeg FROM photos WHERE id = ?`, id))
	if !found && err == nil {
		return p, nil, noPhoto(id)
	}
	return p, jpeg, s.DB.Explain(err)
}

// PhotoJPEG returns a photo's number and picture.
func (s Store) PhotoJPEG(ctx context.Context, id int64) (number int64, jpeg []byte, err error) {
	p, jpeg, err := s.Photo(ctx, id)
	return p.Number, jpeg, err
}

// DeletePhoto removes a photo.
func (s Store) DeletePhoto(id int64) error {
	err := s.DB.TransactWithReserve(func(tx *sql.Tx) error {
		return tx.QueryRow(`DELETE FROM photos WHERE id = ? RETURNING id`, id).Scan(new(int64))
	})
	if errors.Is(err, sql.ErrNoRows) {
		return noPhoto(id)
	}
	return err
}

func noPhoto(id int64) error { return fmt.Errorf("%w photo %d", ErrNotFound, id) }
