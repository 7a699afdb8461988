package ros

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"

	"github.com/fxamacker/cbor/v2"
	"github.com/gorilla/websocket"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/body"
)

type object = map[string]any

// mock is a bridge of either kind, for one client at a time.
type mock struct {
	t       *testing.T
	kind    hardware.Bridge
	address string

	mu         sync.Mutex
	conn       *websocket.Conn
	links      int
	topics     []*rosmsg.Topic   // a channel's id is its index
	latched    map[string][]byte // sent to each new subscriber
	subscribed map[string]uint32
	advertised string // the type
	commands   []heard
	// capabilities and subprotocol are those of a Foxglove bridge.
	capabilities []string
	subprotocol  string
	noRosapi     bool
}

// heard is a message that the client published.
type heard struct {
	link int
	body.Command
	payload []byte
}

// request has the fields of all that a client may ask in either protocol.
type request struct {
	Op, Topic, Type, Service, Compression string
	Msg                                   json.RawMessage
	Subscriptions                         []struct{ ID, ChannelID uint32 }
	Channels                              []struct{ SchemaName string }
}

func newMock(t *testing.T, kind hardware.Bridge, topics ...*rosmsg.Topic) *mock {
	m := &mock{
		t: t, kind: kind, topics: topics, latched: map[string][]byte{},
		capabilities: []string{"clientPublish"}, subprotocol: "foxglove.sdk.v1",
	}
	server := httptest.NewServer(m)
	t.Cleanup(server.Close)
	m.address = server.Listener.Addr().String()
	return m
}

func (m *mock) locked(work func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	work()
}

func (m *mock) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var upgrader websocket.Upgrader
	if m.kind == hardware.Foxglove {
		m.locked(func() { upgrader.Subprotocols = []string{m.subprotocol} })
	}
	conn, err := upgrader.Upgrade(w, r, nil)
	if err != nil {
		return
	}
	defer conn.Close()
	var link int
	m.locked(func() {
		m.links++
		link, m.conn, m.subscribed = m.links, conn, map[string]uint32{}
		if m.kind == hardware.Foxglove {
			m.say(object{"op": "serverInfo", "name": "mock", "capabilities": m.capabilities, "supportedEncodings": []string{"cdr", "ros1"}})
			m.announce(0)
		}
	})
	for {
		kind, frame, err := conn.ReadMessage()
		if err != nil {
			return
		}
		m.locked(func() { m.hear(link, frame, kind == websocket.BinaryMessage) })
	}
}

func (m *mock) say(notice object) { _ = m.conn.WriteJSON(notice) }

func (m *mock) announce(from int) {
	channels := []object{}
	for id := from; id < len(m.topics); id++ {
		topic := m.topics[id]
		channels = append(channels, object{"id": id, "topic": topic.Name, "encoding": topic.Encoding, "schemaName": topic.Type, "schema": topic.Definition})
	}
	m.say(object{"op": "advertise", "channels": channels})
}

func (m *mock) hear(link int, frame []byte, isBinary bool) {
	if isBinary {
		m.commands = append(m.commands, heard{link, twistAtEnd(frame), frame[5:]})
		return
	}
	var r request
	if err := json.Unmarshal(frame, &r); err != nil {
		m.t.Errorf("%v in %s", err, frame)
	}
	switch r.Op {
	case "subscribe":
		for _, s := range r.Subscriptions {
			m.subscribe(m.topics[s.ChannelID].Name, s.ID)
		}
		if r.Compression == "cbor-raw" {
			m.subscribe(r.Topic, 0)
		}
	case "advertise":
		if m.advertised = r.Type; len(r.Channels) > 0 {
			m.advertised = r.Channels[0].SchemaName
		}
	case "publish":
		var msg struct {
			rosmsg.Twist
			Stamped rosmsg.Twist `json:"twist"`
		}
		_ = json.Unmarshal(r.Msg, &msg)
		if rosmsg.Canonical(m.advertised) == rosmsg.TypeTwistStamped {
			msg.Twist = msg.Stamped
		}
		m.commands = append(m.commands, heard{link, body.Command{Forward: msg.Linear.X, Turn: msg.Angular.Z}, r.Msg})
	case "call_service":
		m.answer(r.Service)
	}
}

// twistAtEnd reads the six numbers that end a Twist and a TwistStamped.
func twistAtEnd(frame []byte) body.Command {
	if len(frame) < 48 {
		return body.Command{}
	}
	number := func(i int) float64 {
		return math.Float64frombits(binary.LittleEndian.Uint64(frame[len(frame)-48+8*i:]))
	}
	return body.Command{Forward: number(0), Turn: number(5)}
}

func (m *mock) answer(service string) {
	if m.noRosapi {
		m.say(object{"op": "service_response", "service": service, "result": false, "values": "Service " + service + " does not exist"})
		return
	}
	values := map[string][]string{}
	for _, topic := range m.topics {
		values["topics"], values["types"] = append(values["topics"], topic.Name), append(values["types"], topic.Type)
		if service == "/rosapi/topics_and_raw_types" {
			values["typedefs_full_text"] = append(values["typedefs_full_text"], topic.Definition)
		}
	}
	m.say(object{"op": "service_response", "service": service, "result": true, "values": values})
}

func (m *mock) subscribe(name string, id uint32) {
	m.subscribed[name] = id
	if data := m.latched[name]; data != nil {
		m.deliver(name, data)
	}
}

// deliver relays every message at 1000.25 s on the robot's clock.
func (m *mock) deliver(name string, data []byte) {
	id, ok := m.subscribed[name]
	if !ok {
		return
	}
	frame := append(binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint32([]byte{1}, id), 1000.25e9), data...)
	if m.kind == hardware.Rosbridge {
		frame, _ = cbor.Marshal(object{"op": "publish", "topic": name, "msg": object{"secs": 1000, "nsecs": 250_000_000, "bytes": data}})
	}
	_ = m.conn.WriteMessage(websocket.BinaryMessage, frame)
}

func (m *mock) publish(topic *rosmsg.Topic, message any) {
	m.locked(func() { m.deliver(topic.Name, rosmsg.Encode(message, topic.Encoding)) })
}

// add starts a topic while a client is connected.
func (m *mock) add(topic *rosmsg.Topic) {
	m.locked(func() {
		if m.topics = append(m.topics, topic); m.kind == hardware.Foxglove {
			m.announce(len(m.topics) - 1)
		}
	})
}

func (m *mock) heard() (all []heard) {
	m.locked(func() { all = slices.Clone(m.commands) })
	return all
}
