package bridge

import (
	"context"

	"github.com/cairn-nav/cairn/internal/code"
)

// TriggerResponse is that of a std_srvs/Trigger service.
type TriggerResponse struct {
	Success bool   `json:"success"`
	Message string `json:"message"`
}

// DialForCall is Dial for a socket that lasts until the context ends. The context's cause is then the error of each read.
func DialForCall(ctx context.Context, url string, subprotocols ...string) (*Socket, error) {
	socket, err := Dial(ctx, url, subprotocols...)
	if err == nil {
		context.AfterFunc(ctx, func() { socket.Abort(context.Cause(ctx)) })
	}
	return socket, err
}

// Unanswered marks the error of a call that has been sent. The service may have acted, so it must not be called again.
func Unanswered(err error) error { return code.ServiceSilent.Wrap(err) }
