package api

import (
	"context"
	"fmt"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/mission/archive"
)

type photo struct {
	ID      int64  `json:"id"`
	Mission int64  `json:"mission"`
	Number  int64  `json:"number" doc:"By which the mission's events and its zip know it. It is the id, unless the mission was imported"`
	Time    number `json:"time"`
	X       number `json:"x" doc:"Where the robot stood"`
	Y       number `json:"y"`
	Z       number `json:"z"`
	Yaw     number `json:"yaw"`
	Width   int    `json:"width"`
	Height  int    `json:"height"`
}

func photoOf(p annotation.Photo) photo {
	return photo{p.ID, p.Mission, p.Number, number(p.Time.Seconds()), rounded(p.At.X), rounded(p.At.Y), rounded(p.At.Z), rounded(p.Yaw), p.Width, p.Height}
}

type photoList struct {
	Photos []photo `json:"photos"`
}

type photosQuery struct {
	Mission int64 `query:"mission" minimum:"1" doc:"Without it, those of the state's frame"`
}

type photoFile struct {
	Type        string `header:"Content-Type"`
	Disposition string `header:"Content-Disposition"`
	Body        []byte
}

func (s *server) photoRoutes(api huma.API) {
	route(api, "POST /photos", "Pin a full-resolution photo to where the robot stands", func(ctx context.Context, _ *noInput) (*response[photo], error) {
		p, err := s.Pilot.Photograph()
		if s.record(ctx, "take a photo", err) != nil {
			return nil, problem(err, http.StatusInternalServerError)
		}
		return &response[photo]{photoOf(p)}, nil
	})
	route(api, "GET /photos", "The photos, oldest first", func(ctx context.Context, in *photosQuery) (*response[photoList], error) {
		all, err := s.annotations().Photos(ctx, annotation.PhotoQuery{Mission: in.Mission, Frame: s.Pilot.Status().Frame})
		if err != nil {
			return nil, problem(err, http.StatusInternalServerError)
		}
		return &response[photoList]{photoList{convert(all, photoOf)}}, nil
	})
	route(api, "GET /photos/{id}", "One photo, as a JPEG, with its position if that is known", func(ctx context.Context, in *ByID) (*photoFile, error) {
		number, jpeg, err := archive.Photo(ctx, s.Store, in.ID)
		if err != nil {
			return nil, problem(err, http.StatusInternalServerError)
		}
		return &photoFile{"image/jpeg", fmt.Sprintf("inline; filename=photo-%d.jpg", number), jpeg}, nil
	})
	route(api, "DELETE /photos/{id}", "Delete a photo", func(ctx context.Context, in *ByID) (*response[state], error) {
		return s.stateAfter(s.record(ctx, fmt.Sprint("delete photo ", in.ID), s.Pilot.DeletePhoto(in.ID)), http.StatusInternalServerError)
	})
}
