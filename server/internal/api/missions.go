package api

import (
	"cmp"
	"context"
	"mime"
	"net/http"
	"time"
	_ "time/tzdata" // a robot may have no time zones of its own

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humachi"

	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/archive"
	"github.com/cairn-nav/cairn/server/internal/outfile"
)

// downloadWriteTimeout is how long a client may stall a download, which occupies one of a few slots.
const downloadWriteTimeout = 30 * time.Second

type pageQuery struct {
	Before int64  `query:"before" minimum:"1" doc:"List only older missions than this"`
	Limit  int    `query:"limit" minimum:"1" maximum:"1000" default:"50"`
	Words  string `query:"q" maxLength:"200" doc:"List only missions with all of these words"`
	Zone   string `query:"zone" maxLength:"64" doc:"The time zone of dates and times among them, such as Europe/Oslo. The server's, if it is left out or unknown"`
}

type page struct {
	Missions []mission.Mission `json:"missions"`
	Next     *int64            `json:"next" doc:"The value of before that gives the next page"`
}

type missionQuery struct {
	ID int64 `path:"id"`
}

type labelRequest struct {
	ID   int64 `path:"id"`
	Body mission.Labels
}

type exportQuery struct {
	ID     int64  `path:"id"`
	Format string `query:"format" default:"zip" doc:"zip, mcap, csv or tum; or geojson, gpx or geotiff, for a mission that was placed on the Earth"`
}

func (s *server) missionRoutes(api huma.API) {
	route(api, "GET /missions", "The missions, newest first", s.missions)
	route(api, "GET /missions/{id}", "One mission", func(ctx context.Context, in *missionQuery) (*response[mission.Mission], error) {
		return stored(s.Store.Get(ctx, in.ID))
	})
	route(api, "PATCH /missions/{id}", "Rename a mission, or replace its notes",
		func(ctx context.Context, in *labelRequest) (*response[mission.Mission], error) {
			return stored(s.Store.Label(ctx, in.ID, in.Body))
		})
	route(api, "DELETE /missions/{id}", "Delete a mission that has ended", func(ctx context.Context, in *missionQuery) (*noInput, error) {
		if err := s.Store.Delete(ctx, in.ID); err != nil {
			return nil, storeProblem(err)
		}
		return nil, nil
	})
	s.reviewRoutes(api)
	route(api, "GET /missions/{id}/export", "Download a mission", func(ctx context.Context, in *exportQuery) (*huma.StreamResponse, error) {
		export, err := archive.Prepare(ctx, s.Store, in.ID, in.Format)
		if err != nil {
			return nil, problem(err, http.StatusInternalServerError)
		}
		return s.download(export.File, export.MediaType), nil
	})
}

func (s *server) missions(ctx context.Context, in *pageQuery) (*response[page], error) {
	zone, err := time.LoadLocation(cmp.Or(in.Zone, "Local"))
	if err != nil {
		zone = time.Local
	}
	missions, err := s.Store.SearchIn(ctx, zone, in.Words, in.Before, in.Limit+1) // one more shows whether a page follows
	if err != nil {
		return nil, problem(err, http.StatusInternalServerError)
	}
	if len(missions) <= in.Limit {
		return &response[page]{page{Missions: missions}}, nil
	}
	return &response[page]{page{missions[:in.Limit], &missions[in.Limit-1].ID}}, nil
}

func (s *server) download(file outfile.File, mediaType string) *huma.StreamResponse {
	return &huma.StreamResponse{Body: func(ctx huma.Context) {
		r, w := humachi.Unwrap(ctx)
		if err := s.downloads.tryAcquire(); err != nil {
			writeProblem(w, err)
			return
		}
		defer s.downloads.release()
		w.Header().Set("Content-Type", mediaType)
		w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": file.Name}))
		if err := file.Write(deadlineWriter{w, r.Context()}); err != nil {
			if r.Context().Err() == nil {
				s.Log.Error("a download failed", "file", file.Name, "cause", err)
			}
			panic(http.ErrAbortHandler) // drop the connection, so that a truncated file is not taken as complete
		}
	}}
}

// deadlineWriter gives each write its own deadline, and stops writing once the request has ended.
type deadlineWriter struct {
	http.ResponseWriter
	request context.Context
}

func (w deadlineWriter) Write(data []byte) (int, error) {
	if err := w.request.Err(); err != nil {
		return 0, err
	}
	// This fails only for a writer without a connection, which needs no deadline.
	_ = http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Now().Add(downloadWriteTimeout))
	return w.ResponseWriter.Write(data)
}
