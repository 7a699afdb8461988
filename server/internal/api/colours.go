package api

import (
	"bytes"
	"context"
	"image/png"
	"net/http"
)

// maxColourTiles keeps an answer to about a second of a poor link.
const maxColourTiles = 24

type coloursQuery struct {
	Since int64 `query:"since" minimum:"0" doc:"The version of the last answer, or 0 for a map that the client has no colours of"`
}

// groundColours are the tiles whose colours have changed.
type groundColours struct {
	Tiles   [][2]int `json:"tiles" nullable:"false" doc:"The x and y of each, as in the stream"`
	PNG     []byte   `json:"png,omitempty" doc:"The tiles from top to bottom, a pixel to a cell, with y up. A cell without a colour is transparent"`
	Version int64    `json:"version"`
	More    bool     `json:"more" doc:"Whether further tiles have changed"`
}

func (s *server) colours(_ context.Context, in *coloursQuery) (*response[groundColours], error) {
	changes := s.Pilot.Mosaic().Since(s.Pilot.Map(), in.Since, maxColourTiles)
	out := groundColours{Tiles: [][2]int{}, Version: changes.Version, More: changes.More}
	for _, key := range changes.Keys {
		out.Tiles = append(out.Tiles, [2]int{key.X, key.Y})
	}
	if len(out.Tiles) > 0 {
		var file bytes.Buffer
		if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, changes.Strip); err != nil {
			return nil, problem(err, http.StatusInternalServerError)
		}
		out.PNG = file.Bytes()
	}
	return &response[groundColours]{out}, nil
}
