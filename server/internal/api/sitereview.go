package api

import (
	"context"
	"sync"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/server/internal/sites"
)

// pastSite is the site of a mission, as the site is today.
type pastSite struct {
	Name    string        `json:"name"`
	Picture *sitePicture  `json:"picture" doc:"Null if the site has no ground"`
	Places  []sites.Place `json:"places"`
}

type pastSiteAnswer struct {
	Site *pastSite `json:"site" doc:"Null if the mission was in no site, or that site has been deleted"`
}

type missionLevelQuery struct {
	ByID
	Level int `query:"level" doc:"That the picture is of"`
}

func (s *server) missionSiteRoute(api huma.API, open *levelPainters) {
	var last storedPicture
	route(api, "GET /missions/{id}/site", "The site that a mission was driven in", func(ctx context.Context, in *missionLevelQuery) (*response[pastSiteAnswer], error) {
		if _, err := s.Store.Get(ctx, in.ID); err != nil {
			return nil, storeProblem(err)
		}
		e, found, err := s.sites().OfMission(ctx, in.ID)
		if !found {
			return stored(pastSiteAnswer{}, err)
		}
		out := &pastSite{Name: e.Name}
		if e.ID == s.Pilot.Site().ID {
			out.Picture, err = open.pictureOf(in.Level, siteMapOf(s.Pilot.Status(), in.Level))
		} else {
			out.Picture, err = last.of(ctx, s.sites(), e, in.Level)
		}
		if err == nil {
			out.Places, err = s.sites().Places(ctx, e)
		}
		return stored(pastSiteAnswer{out}, err)
	})
}

// storedPicture keeps the picture of the stored site that was last asked for. Only one site is read at a time,
// since a large one takes seconds and much memory.
type storedPicture struct {
	mu      sync.Mutex
	entry   sites.Entry
	level   int
	picture *sitePicture
}

func (p *storedPicture) of(ctx context.Context, store sites.Store, e sites.Entry, level int) (*sitePicture, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if e == p.entry && level == p.level {
		return p.picture, nil
	}
	m, err := store.Map(ctx, e, level)
	if err != nil {
		return nil, err
	}
	picture, err := paintSite(m)
	if err == nil {
		p.entry, p.level, p.picture = e, level, picture
	}
	return picture, err
}
