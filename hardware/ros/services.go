package ros

import (
	"context"
	"errors"
	"fmt"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/ros/internal/bridge"
	"github.com/cairn-nav/cairn/hardware/ros/internal/foxglove"
	"github.com/cairn-nav/cairn/hardware/ros/internal/rosbridge"
)

var triggers = map[hardware.Bridge]func(ctx context.Context, url, service string) (bridge.TriggerResponse, error){
	hardware.Foxglove:  foxglove.Trigger,
	hardware.Rosbridge: rosbridge.Trigger,
}

// Trigger calls a std_srvs/Trigger service, and waits for its response until the context ends. It opens a connection of
// its own, because a bridge may hold back a client's commands while it serves that client's call.
func (r *Robot) Trigger(ctx context.Context, service string) (success bool, message string, err error) {
	var at endpoint
	r.locked(func() {
		if r.link != nil {
			at = r.link.endpoint
		}
	})
	if at.url == "" {
		return false, "", errors.New("the link to the bridge is down")
	}
	response, err := triggers[at.kind](ctx, at.url, service)
	if err != nil {
		return false, "", fmt.Errorf("calling %s through the bridge at %s: %w", service, at.address, err)
	}
	return response.Success, response.Message, nil
}
