package access

import (
	"net"
	"testing"
)

func TestAFloodDisplacesOnlyItself(t *testing.T) {
	var r room
	enter := func(address string) net.Conn {
		conn, _ := net.Pipe()
		r.enter(&guest{conn: conn, address: address, heard: true})
		return conn
	}
	phone, first := enter("phone"), enter("flood")
	for range 3 * MaxConnections {
		enter("flood")
	}
	if len(r) != MaxConnections || r.leave(first) != nil || r.leave(phone) == nil {
		t.Errorf("%d connections are kept, or the wrong ones", len(r))
	}
}
