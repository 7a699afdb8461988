package api

import (
	"fmt"

	"github.com/danielgtaylor/huma/v2"
)

// How many of each slow thing there may be at once. A stop is none of them.
const (
	maxStreams       = 100
	maxViewerStreams = 80 // the rest are kept for operators
	maxDownloads     = 8
	maxPreviews      = 32 // of which one is being planned
)

// quota counts what is in progress.
type quota struct {
	what  string
	slots chan struct{}
}

func newQuota(what string, limit int) quota { return quota{what, make(chan struct{}, limit)} }

// take never waits. Unless it refuses, release must follow.
func (q quota) take() huma.StatusError {
	select {
	case q.slots <- struct{}{}:
		return nil
	default:
		return huma.Error503ServiceUnavailable(fmt.Sprintf("the limit of %d %s at once is reached: try again when one has ended", cap(q.slots), q.what))
	}
}

func (q quota) release() { <-q.slots }

// limits outlast a subject.
type limits struct {
	streams, viewerStreams, downloads, previews quota
	planning                                    chan struct{} // holds a token while a preview is being planned
}

func newLimits() limits {
	return limits{
		streams:       newQuota("streams", maxStreams),
		viewerStreams: newQuota("view-only streams", maxViewerStreams),
		downloads:     newQuota("downloads", maxDownloads),
		previews:      newQuota("previews", maxPreviews),
		planning:      make(chan struct{}, 1),
	}
}
