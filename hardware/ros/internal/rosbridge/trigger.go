package rosbridge

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/cairn-nav/cairn/hardware/ros/internal/bridge"
)

// Trigger calls a std_srvs/Trigger service over a connection of its own.
func Trigger(ctx context.Context, url, service string) (response bridge.TriggerResponse, err error) {
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	socket, err := bridge.DialForCall(ctx, url)
	if err != nil {
		return response, err
	}
	call := bridge.Fields{"op": "call_service", "id": "trigger", "service": service}
	if deadline, ok := ctx.Deadline(); ok { // so that the server does not give up first
		call["timeout"] = time.Until(deadline).Seconds() + 1
	}
	if err := socket.WriteJSON(call); err != nil {
		return response, err
	}
	for {
		frame, _, err := socket.Read()
		if err != nil {
			return response, bridge.Unanswered(err)
		}
		switch answer, err := parseServerMessage(frame); {
		case err != nil:
			return response, bridge.Unanswered(err)
		case answer.Op == "status" && answer.Level == "error":
			return response, fmt.Errorf("%.200s", unquote(answer.Msg))
		case answer.Op == "service_response" && !answer.Result:
			return response, fmt.Errorf("%.200s", unquote(answer.Values))
		case answer.Op == "service_response":
			return parseTrigger(answer.Values)
		}
	}
}

func parseTrigger(values []byte) (bridge.TriggerResponse, error) {
	var response struct {
		Success *bool
		Message string
	}
	if json.Unmarshal(values, &response) != nil || response.Success == nil {
		return bridge.TriggerResponse{}, bridge.Unanswered(errors.New("its response is not that of a std_srvs/Trigger"))
	}
	return bridge.TriggerResponse{Success: *response.Success, Message: response.Message}, nil
}
