package api

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/archive"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// problemDetails is the body of every error: RFC 9457, with a code.
type problemDetails struct {
	huma.ErrorModel
	Code   code.Code   `json:"code"`
	Causes []code.Code `json:"causes,omitempty" doc:"For a refusal with several reasons, the code of each of errors"`
	Range  *validRange `json:"range,omitempty" doc:"For a limit that is out of range, the values that would be taken"`
}

type validRange struct {
	Field string  `json:"field"`
	Least float64 `json:"least"`
	Most  float64 `json:"most"`
}

// statusCodes gives a code to an error that has none of its own.
var statusCodes = map[int]code.Code{
	http.StatusBadRequest:            code.InvalidValue,
	http.StatusUnauthorized:          code.Unauthorized,
	http.StatusForbidden:             code.Forbidden,
	http.StatusNotFound:              code.NotFound,
	http.StatusMethodNotAllowed:      code.MethodNotAllowed,
	http.StatusRequestTimeout:        code.TooLate,
	http.StatusConflict:              code.Conflict,
	http.StatusRequestEntityTooLarge: code.TooLarge,
	http.StatusUnprocessableEntity:   code.InvalidValue,
	http.StatusTooManyRequests:       code.TooManyRequests,
	http.StatusServiceUnavailable:    code.Busy,
}

// This hook is how huma makes its own errors, and learns their schema. It is set after
// the package's variables are initialised, so those must use newProblem.
func init() {
	huma.NewError = func(status int, detail string, errs ...error) huma.StatusError {
		return newProblem(status, detail, errs...)
	}
}

func newProblem(status int, detail string, errs ...error) *problemDetails {
	p := &problemDetails{
		ErrorModel: huma.ErrorModel{Status: status, Title: http.StatusText(status), Detail: detail},
		Code:       cmp.Or(statusCodes[status], code.InternalError),
	}
	for _, err := range errs {
		if err != nil {
			p.Add(err)
		}
	}
	// A client shows the detail to its user, so "validation failed" gives way to what failed.
	if len(p.Errors) > 0 && p.Errors[0].Location != "" {
		p.Detail = p.Errors[0].Location + ": " + p.Errors[0].Message
	}
	return p
}

// problem gives an error its status and its code. An error of no known kind gets the status otherwise.
func problem(err error, otherwise int) *problemDetails {
	if known, ok := errors.AsType[*problemDetails](err); ok {
		return known
	}
	p := newProblem(statusOf(err, otherwise), err.Error())
	if p.Code = cmp.Or(code.Of(err), p.Code); database.IsFull(err) {
		p.Code = code.StorageFailed
	}
	if conflict, ok := errors.AsType[*pilot.Conflict](err); ok {
		for _, reason := range conflict.Reasons {
			p.Add(reason.Err())
			p.Causes = append(p.Causes, reason.Code)
		}
	}
	if r, ok := errors.AsType[*code.OutOfRange](err); ok {
		p.Range = &validRange{r.Field, r.Min, r.Max}
	}
	return p
}

func statusOf(err error, otherwise int) int {
	switch {
	case errors.As(err, new(*pilot.Conflict)), errors.Is(err, nav.ErrStopped), errors.Is(err, nav.ErrDisarmed),
		errors.Is(err, nav.ErrNotLocalized), errors.Is(err, sites.ErrTooManyPlaces), errors.Is(err, mission.ErrRunning),
		errors.Is(err, archive.ErrNotPlaced), errors.Is(err, nav.ErrNotPlaced):
		return http.StatusConflict
	case errors.Is(err, mission.ErrNotFound), errors.Is(err, annotation.ErrNotFound), errors.Is(err, sites.ErrNotFound):
		return http.StatusNotFound
	case errors.Is(err, archive.ErrFormat), errors.Is(err, mission.ErrLabel), errors.As(err, new(pilot.Invalid)):
		return http.StatusUnprocessableEntity
	}
	return otherwise
}

// storeProblem is for an error of the store, which is the server's own fault unless it is of a known kind.
func storeProblem(err error) *problemDetails { return problem(err, http.StatusInternalServerError) }
