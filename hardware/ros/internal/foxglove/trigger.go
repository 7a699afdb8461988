package foxglove

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cairn-nav/cairn/hardware/ros/internal/bridge"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
)

const (
	opServiceRequest, opServiceResponse = 2, 3
	// serviceHeader is the opcode, the ids of the service and of the call, and the length of the encoding's name.
	serviceHeader = 1 + 4 + 4 + 4
	// advertisingTime is how long a bridge has to advertise a service to a new client.
	advertisingTime = 3 * time.Second
)

// emptyRequests holds a Trigger's request in each encoding. ROS 2 gives a message that has no fields one byte.
var emptyRequests = map[string]string{string(rosmsg.CDR): "\x00\x01\x00\x00\x00", string(rosmsg.ROS1): "", jsonEncoding: "{}"}

// serviceMessage has the fields of the text frames that concern a call.
type serviceMessage struct {
	Op                 string   `json:"op"`
	Capabilities       []string `json:"capabilities"`
	SupportedEncodings []string `json:"supportedEncodings"`
	Services           []struct {
		ID         uint32
		Name, Type string
	} `json:"services"`
	Level   int    `json:"level"`
	Message string `json:"message"`
}

// Trigger calls a std_srvs/Trigger service over a connection of its own.
func Trigger(ctx context.Context, url, service string) (response bridge.TriggerResponse, err error) {
	ctx, hangUp := context.WithCancelCause(ctx)
	defer hangUp(nil)
	socket, err := bridge.DialForCall(ctx, url, subprotocols...)
	if err != nil {
		return response, err
	}
	absent := time.AfterFunc(advertisingTime, func() { hangUp(errors.New("the bridge offers no such service")) })
	id, encoding, err := findTrigger(socket, service)
	if absent.Stop(); err != nil {
		return response, err
	}
	request := []byte{opServiceRequest}
	for _, word := range []uint32{id, 1, uint32(len(encoding))} {
		request = binary.LittleEndian.AppendUint32(request, word)
	}
	if err := socket.WriteBinary(append(request, encoding+emptyRequests[encoding]...)); err != nil {
		return response, err
	}
	for {
		frame, isBinary, err := socket.Read()
		var m serviceMessage
		switch {
		case err != nil:
			return response, bridge.Unanswered(err)
		case isBinary && len(frame) > 0 && frame[0] == opServiceResponse:
			response, err = parseTrigger(frame)
			return response, bridge.Unanswered(err)
		case isBinary || json.Unmarshal(frame, &m) != nil:
		case m.Op == "serviceCallFailure", m.Op == "status" && m.Level > levelWarning && strings.Contains(strings.ToLower(m.Message), "service"):
			return response, fmt.Errorf("%.200s", m.Message)
		}
	}
}

// findTrigger waits for a service to be advertised, and returns its id and the encoding to call it in.
func findTrigger(socket *bridge.Socket, name string) (id uint32, encoding string, err error) {
	var supported []string
	for {
		frame, isBinary, err := socket.Read()
		if err != nil {
			return 0, "", err
		}
		var m serviceMessage
		if isBinary || json.Unmarshal(frame, &m) != nil {
			continue
		}
		if m.Op == "serverInfo" {
			if supported = m.SupportedEncodings; !slices.Contains(m.Capabilities, "services") {
				return 0, "", errors.New("the bridge does not let clients call services; add services to its capabilities")
			}
		}
		for _, s := range m.Services {
			native, isTrigger := map[string]rosmsg.Encoding{"std_srvs/srv/Trigger": rosmsg.CDR, "std_srvs/Trigger": rosmsg.ROS1}[s.Type]
			switch {
			case s.Name != name:
			case !isTrigger:
				return 0, "", fmt.Errorf("its type is %.80s, and not std_srvs/Trigger", s.Type)
			case len(supported) == 0 || slices.Contains(supported, string(native)):
				return s.ID, string(native), nil
			default:
				return s.ID, jsonEncoding, nil
			}
		}
	}
}

// parseTrigger reads a Service Call Response. Its payload is a bool, and then a string after its length.
func parseTrigger(frame []byte) (response bridge.TriggerResponse, err error) {
	errDamaged := errors.New("its response is not that of a std_srvs/Trigger")
	if len(frame) < serviceHeader || int64(binary.LittleEndian.Uint32(frame[9:])) > int64(len(frame)-serviceHeader) {
		return response, errDamaged
	}
	start := serviceHeader + int(binary.LittleEndian.Uint32(frame[9:]))
	encoding, payload := string(frame[serviceHeader:start]), frame[start:]
	if encoding == jsonEncoding {
		if json.Unmarshal(payload, &response) != nil {
			return response, errDamaged
		}
		return response, nil
	}
	var order binary.ByteOrder = binary.LittleEndian
	flag, length := 0, 1
	if encoding == string(rosmsg.CDR) { // which has a header of four bytes, and aligns the length
		if flag, length = 4, 8; len(payload) > 1 && payload[1]&1 == 0 {
			order = binary.BigEndian
		}
	}
	if len(payload) < length+4 || int64(order.Uint32(payload[length:])) > int64(len(payload)-length-4) {
		return response, errDamaged
	}
	text := payload[length+4:][:order.Uint32(payload[length:])]
	return bridge.TriggerResponse{Success: payload[flag] != 0, Message: strings.ToValidUTF8(strings.TrimSuffix(string(text), "\x00"), "\ufffd")}, nil
}
