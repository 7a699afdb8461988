package api

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"image"
	"image/jpeg"
	"io"
	"math"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

type viewer struct {
	*websocket.Conn
	t *testing.T
}

func (b *bench) watch() viewer { return b.watchAs(testToken) }

func (b *bench) watchAs(token string) viewer {
	conn, response, err := websocket.DefaultDialer.Dial("ws"+strings.TrimPrefix(b.URL, "http")+prefix+"/stream",
		http.Header{"Authorization": {"Bearer " + token}})
	if err != nil {
		b.t.Fatal(err)
	}
	_ = response.Body.Close()
	b.t.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetReadDeadline(time.Now().Add(silence - time.Second)) // only so that a failing test ends
	return viewer{conn, b.t}
}

// await returns the next frame that holds a text, or that is of a binary kind.
func (v viewer) await(what any) []byte {
	v.t.Helper()
	for {
		form, data, err := v.ReadMessage()
		if err != nil {
			v.t.Fatalf("waiting for %v: %v", what, err)
		}
		if text, ok := what.(string); ok && form == websocket.TextMessage && bytes.Contains(data, []byte(text)) {
			return data
		}
		if form == websocket.BinaryMessage && what == int(data[0]) {
			return data[1:]
		}
	}
}

// closure reads to the end, and returns the server's last word.
func (v viewer) closure() *websocket.CloseError {
	v.t.Helper()
	v.SetPingHandler(func(string) error { return nil }) // a pong could fail before the close is read
	for {
		if _, _, err := v.ReadMessage(); err != nil {
			closed, ok := errors.AsType[*websocket.CloseError](err)
			if !ok {
				v.t.Fatal(err)
			}
			return closed
		}
	}
}

// wireTile is a record as docs/api.md lays it out.
type wireTile struct {
	X, Y           int32
	Heights        [1024]float32
	Dangers, Flags [1024]uint8
}

func (v viewer) tiles() (tiles []wireTile) {
	v.t.Helper()
	records, err := zlib.NewReader(bytes.NewReader(v.await(tilesFrame)))
	for err == nil {
		var tile wireTile
		if err = binary.Read(records, binary.LittleEndian, &tile); err == nil {
			tiles = append(tiles, tile)
		}
	}
	if !errors.Is(err, io.EOF) {
		v.t.Fatal(err)
	}
	return tiles
}

func TestTheStreamTellsOfTheRobot(t *testing.T) {
	b := newBench(t)
	v := b.watch()
	if hello := string(v.await("")); !strings.Contains(hello, `"type":"hello"`) ||
		!strings.Contains(hello, `"map":{"cell":0.02,"origin":[-0.01,-0.01],"tile":32}`) || !strings.Contains(hello, `"slope_deg":20`) {
		t.Errorf("the first message is %s", hello)
	}
	if state := v.await(`"type":"state"`); bytes.Contains(state, []byte(`"path"`)) {
		t.Errorf("the state is %s", state)
	}
	v.await(`{"points":[[0,0]],"type":"trail"}`)

	b.call("POST /control")
	b.call(`PUT /goal {"x":0.5,"y":0.25}`)
	v.await(`[0.5,0.25]],"type":"path"}`)
	b.call("DELETE /goal")
	v.await(`{"path":[],"type":"path"}`)
	b.call("POST /estop")
	v.await(`"kind":"estop"`)

	b.robot.Readings <- sensor.StereoPair{}
	for _, want := range []struct {
		kind int
		size image.Point
	}{{cameraFrame, image.Pt(620, 188)}, {depthFrame, image.Pt(310, 94)}} {
		if picture, err := jpeg.Decode(bytes.NewReader(v.await(want.kind))); err != nil || picture.Bounds().Size() != want.size {
			t.Errorf("picture %d is not of size %v: %v", want.kind, want.size, err)
		}
	}
}

func TestAClientGetsEachTileOnce(t *testing.T) {
	b := newBench(t)
	first := samples(0.25)
	b.show(map[geom.Index]*terrain.Tile{{X: -3, Y: 2}: first})
	v := b.watch()
	got := v.tiles()[0]
	if got.X != -3 || got.Y != 2 || got.Heights[3] != 0.25 || !math.IsNaN(float64(got.Heights[4])) ||
		[4]uint8(got.Dangers[:]) != [4]uint8{26, 254, 0, 255} || [4]uint8(got.Flags[:]) != [4]uint8{0, 0, 1, 0} {
		t.Errorf("tile (%d, %d): %v, %v, %v", got.X, got.Y, got.Heights[:5], got.Dangers[:4], got.Flags[:4])
	}

	tiles := map[geom.Index]*terrain.Tile{{X: -3, Y: 2}: first}
	for x := range 2*maxTiles + 1 {
		tiles[geom.Index{X: x}] = samples(1)
	}
	b.show(tiles)
	for seen := map[int32]bool{-3: true}; len(seen) < len(tiles); {
		for _, tile := range v.tiles() {
			if seen[tile.X] {
				t.Fatalf("tile %d came again", tile.X)
			}
			seen[tile.X] = true
		}
	}
}

func TestASlowClientGetsTheNewestAndNoBacklog(t *testing.T) {
	b := newBench(t)
	slow, quick := b.watch(), b.watch()
	quick.tiles()
	const changes = 5
	for height := range changes { // the slow client reads nothing of this
		b.show(map[geom.Index]*terrain.Tile{{}: samples(float32(height + 1))})
		quick.tiles()
	}
	for range 2 * window {
		quick.await(`"type":"state"`)
	}
	b.call("POST /estop")

	var stale, maps int
	for fresh := false; !fresh || maps < 2; {
		form, data, err := slow.ReadMessage()
		switch {
		case err != nil:
			t.Fatal(err)
		case form == websocket.BinaryMessage:
			maps++
		case bytes.Contains(data, []byte(`"estop":false`)):
			stale++
		case bytes.Contains(data, []byte(`"estop":true`)):
			fresh = true
		}
	}
	b.show(map[geom.Index]*terrain.Tile{{}: samples(9)})
	if next := slow.tiles()[0].Heights[0]; stale > window || maps != 2 || next != 9 {
		t.Errorf("%d stale states and %d maps came, and then height %g", stale, maps, next)
	}
}
