package api

import (
	"strings"
	"testing"
)

func TestAMissionIsLabelledFoundReviewedAndDeleted(t *testing.T) {
	b := newBench(t)
	for _, s := range []step{
		control,
		{"POST /arm", 200, ""},
		{"DELETE /missions/1", 409, "running"},
		{`PATCH /missions/1 {"name":" <b>Öland</b> ","notes":"mud"}`, 200, `Öland "notes":"mud"`},
		{`PATCH /missions/1 {"notes":"dust"}`, 200, `Öland "notes":"dust"`},
		{`PATCH /missions/1 {"name":"` + strings.Repeat("x", 121) + `"}`, 422, "120"},
		{`PATCH /missions/1 {"title":"x"}`, 422, ""},
		{`PATCH /missions/2 {"name":"x"}`, 404, ""},
		{"POST /disarm", 200, ""},
		{"GET /missions?q=DUST+%C3%B6land", 200, `"id":1`},
		{"GET /missions?q=mud", 200, `"missions":[]`},
		{"GET /missions/1/timeline", 200, `"text":"Armed" "maps":[{"at":0`},
		{"GET /missions/1/moment?at=1e300", 200, `"pose":{"x":0 "d_max":1 "path":[]`},
		{"GET /missions/1/moment?at=-1", 422, ""},
		{"GET /missions/1/moment?at=NaN", 422, ""},
		{"GET /missions/1/plots", 200, `"speed":[0`},
		{"GET /missions/1/thumbnail", 200, "PNG"},
		{"GET /missions/1/frame", 404, "frame"},
		{"GET /missions/1/tiles?ids=999", 404, "tiles"},
		{"GET /missions/1/tiles?ids=" + strings.Repeat("1,", 256) + "1", 422, "256"},
		{"GET /missions/1/export?format=mcap", 200, "MCAP"},
		{"DELETE /missions/1", 204, ""},
		{"GET /missions/1/thumbnail", 404, ""},
		{"DELETE /missions/1", 404, ""},
	} {
		b.expect(s.request, s.status, strings.Fields(s.has)...)
	}
}
