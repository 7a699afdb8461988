package api

import (
	"bytes"
	"context"
	"fmt"
	"hash/fnv"
	"image"
	"image/color"
	"image/png"
	"net/http"
	"sync"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// sitePictureSide is the most pixels along either side of a site's picture.
const sitePictureSide = 2048

// sitePicture is the site's map from above. The site's x axis points right in it, and y points up.
type sitePicture struct {
	Version string  `json:"version" doc:"It changes whenever the picture or its placement does"`
	West    float64 `json:"west" doc:"The least x that it covers, in the site frame"`
	South   float64 `json:"south"`
	East    float64 `json:"east"`
	North   float64 `json:"north"`
	PNG     []byte  `json:"png,omitempty" doc:"Blue, and more opaque with danger. Left out if the request has this version"`
}

// unlessHeld leaves out the PNG if a client has this version already. It accepts nil.
func (p *sitePicture) unlessHeld(version string) *sitePicture {
	if p != nil && p.Version == version {
		p = new(*p)
		p.PNG = nil
	}
	return p
}

// PictureQuery is part of a request for a picture that the client may have already.
type PictureQuery struct {
	Have string `query:"have" maxLength:"16" doc:"The version that the client has already"`
}

type siteLevelQuery struct {
	PictureQuery
	LevelQuery
}

type sitePictureAnswer struct {
	Picture *sitePicture `json:"picture" doc:"Null if the run has no site, or the site has no ground yet"`
}

// priorPicture is a prior map, painted as a site's is. Its own frame takes the place of the site frame.
type priorPicture struct {
	Picture *sitePicture `json:"picture"`
	World   worldPlane   `json:"world" doc:"Where the world frame lies on the prior map"`
}

type priorAnswer struct {
	Prior *priorPicture `json:"prior" doc:"Null unless the planner has a prior map"`
}

func (s *server) sitePictureRoute(api huma.API) {
	var painter levelPainters
	var priorPainter sitePainter
	s.missionSiteRoute(api, &painter)
	route(api, "GET /map/prior", "The prior map as a picture, with its placement", func(_ context.Context, in *PictureQuery) (*response[priorAnswer], error) {
		prior := s.Pilot.Status().Prior
		if prior == nil {
			return &response[priorAnswer]{}, nil
		}
		picture, err := priorPainter.pictureOf(prior.Map)
		return stored(priorAnswer{&priorPicture{picture.unlessHeld(in.Have), worldPlane{placeOf(prior.Start), rounded(prior.Heading)}}}, err)
	})
	route(api, "GET /site/picture", "The site's map as a picture, with its placement", func(_ context.Context, in *siteLevelQuery) (*response[sitePictureAnswer], error) {
		now := s.Pilot.Status()
		if s.siteOf(now) == nil {
			return &response[sitePictureAnswer]{}, nil
		}
		picture, err := painter.pictureOf(in.or(now.Level), in.siteMap(now))
		if err != nil {
			return nil, problem(err, http.StatusInternalServerError)
		}
		picture = picture.unlessHeld(in.Have)
		return &response[sitePictureAnswer]{sitePictureAnswer{picture}}, nil
	})
}

// sitePainter shares one picture among all clients. It rests after painting, so that however many ask,
// a large site that keeps changing takes a small share of one core.
type sitePainter struct {
	mu         sync.Mutex
	painted    *terrain.Map
	picture    *sitePicture
	restsUntil time.Time
}

func (p *sitePainter) pictureOf(m *terrain.Map) (*sitePicture, error) {
	const rest = 30 // times as long as the work took
	p.mu.Lock()
	defer p.mu.Unlock()
	if began := time.Now(); m != p.painted && began.After(p.restsUntil) {
		picture, err := paintSite(m)
		if err != nil {
			return nil, err
		}
		p.painted, p.picture, p.restsUntil = m, picture, time.Now().Add(rest*time.Since(began))
	}
	return p.picture, nil
}

// The shades of remembered ground, from unknown to untraversable. They have one hue, which the live map's
// dangers lack, and are translucent, so that they suit a light page and a dark one. The console's legend repeats them.
var siteShades = func() (shades color.Palette) {
	for _, alpha := range []uint8{0, 0x24, 0x48, 0x5c, 0x70, 0x84, 0xf0} {
		shades = append(shades, color.NRGBA{0x4a, 0x78, 0xb0, alpha})
	}
	return shades
}()

func siteShadeOf(c terrain.Cell) uint8 {
	const unassessed, easiest, hardest, untraversable = 1, 2, 5, 6
	switch {
	case c.Untraversable():
		return untraversable
	case c.Assessed():
		return easiest + uint8(c.Danger*(hardest-easiest)+0.5)
	case c.Seen():
		return unassessed
	}
	return 0
}

// paintSite returns nil for a map with no ground. Where cells share a pixel the most dangerous shows, so that
// no obstacle vanishes from a large site.
func paintSite(m *terrain.Map) (*sitePicture, error) {
	box := m.Bounds()
	if box.Empty() {
		return nil, nil
	}
	columns, rows := box.Size()
	stride := (max(columns, rows)-1)/sitePictureSide + 1
	width, height := (columns-1)/stride+1, (rows-1)/stride+1
	page := image.NewPaletted(image.Rect(0, 0, width, height), siteShades)
	for key, tile := range m.ChangedSince(nil) {
		corner := terrain.TileBox(key).Min
		for n, cell := range tile {
			x, y := corner.X+n%terrain.TileSize-box.Min.X, corner.Y+n/terrain.TileSize-box.Min.Y
			pixel := &page.Pix[page.PixOffset(x/stride, height-1-y/stride)]
			*pixel = max(*pixel, siteShadeOf(cell))
		}
	}
	var file bytes.Buffer
	if err := png.Encode(&file, page); err != nil {
		return nil, err
	}
	lattice := m.Lattice()
	least := lattice.Origin.Add(geom.Vec2{X: float64(box.Min.X), Y: float64(box.Min.Y)}.Scale(lattice.Cell))
	most := least.Add(geom.Vec2{X: float64(width), Y: float64(height)}.Scale(float64(stride) * lattice.Cell))
	version := fnv.New64a()
	_, _ = version.Write(fmt.Append(nil, least, most)) // a hash never fails
	_, _ = version.Write(file.Bytes())
	return &sitePicture{fmt.Sprintf("%x", version.Sum64()), least.X, least.Y, most.X, most.Y, file.Bytes()}, nil
}
