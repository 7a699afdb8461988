package archive

import (
	"io"

	"github.com/cairn-nav/cairn/server/internal/paint"
)

// writeGeoTIFF writes the mission's last map, where its last anchor puts it.
func (s exporter) writeGeoTIFF(w io.Writer) error {
	anchors, err := s.Anchors()
	if err != nil {
		return err
	} else if len(anchors) == 0 {
		return ErrNotPlaced
	}
	generations, err := s.Generations()
	if err != nil {
		return err
	}
	m, err := s.FinalMap(generations[len(generations)-1])
	if err != nil {
		return err
	}
	return paint.WriteGeoTIFF(w, m, anchors[len(anchors)-1].Anchor)
}
