package sqlite

// Kind is the type of a value.
type Kind int

// The kinds. A column that is the table's INTEGER PRIMARY KEY is stored as Null.
const (
	Null Kind = iota
	Integer
	Real
	Blob
	Text
)

// Value is one column of a row.
type Value struct {
	Kind  Kind
	Int   int64
	Bytes []byte
}

// Row is one row of a table.
type Row struct {
	ID     int64
	Values []Value
}

// Is reports whether the row begins with values of these kinds.
func (r Row) Is(kinds ...Kind) bool {
	for i, kind := range kinds {
		if i == len(r.Values) || r.Values[i].Kind != kind {
			return false
		}
	}
	return true
}

// parse reads a record: a header of serial types, then the values.
func (r *Row) parse(id int64, record []byte) bool {
	const maxHeader = 1 << 16
	size, rest := varint(record)
	used := len(record) - len(rest)
	if size < int64(used) || size > int64(min(len(record), maxHeader)) {
		return false
	}
	r.ID, r.Values = id, r.Values[:0]
	for types, body := record[used:size], record[size:]; len(types) > 0; {
		var serial int64
		serial, types = varint(types)
		v, width := describe(serial)
		if width < 0 || width > int64(len(body)) {
			return false
		}
		v.Bytes, body = body[:width], body[width:]
		if v.Kind == Integer && width > 0 {
			v.Int = int64(int8(v.Bytes[0]))
			for _, b := range v.Bytes[1:] {
				v.Int = v.Int<<8 | int64(b)
			}
		}
		r.Values = append(r.Values, v)
	}
	return true
}

// describe tells what a serial type stands for. The width of a bad one is negative.
func describe(serial int64) (v Value, width int64) {
	switch {
	case serial == 0:
		return Value{}, 0
	case serial >= 1 && serial <= 6:
		return Value{Kind: Integer}, [...]int64{1, 2, 3, 4, 6, 8}[serial-1]
	case serial == 7:
		return Value{Kind: Real}, 8
	case serial == 8 || serial == 9:
		return Value{Kind: Integer, Int: serial - 8}, 0
	case serial >= 12:
		return Value{Kind: Blob + Kind(serial%2)}, (serial - 12) / 2
	}
	return Value{}, -1
}

// varint splits off a big-endian number of one to nine bytes. It is −1 if the
// bytes run out.
func varint(b []byte) (v int64, rest []byte) {
	for i, c := range b {
		if i == 8 {
			return v<<8 | int64(c), b[9:]
		}
		if v = v<<7 | int64(c&0x7f); c < 0x80 {
			return v, b[i+1:]
		}
	}
	return -1, nil
}
