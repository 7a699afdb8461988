package mission

import (
	"context"
	"database/sql"
	"io"
	"slices"
	"strings"

	"github.com/fxamacker/cbor/v2"
)

// recordName is the file in a zip from which a mission is imported. It is a CBOR
// sequence: a table's heading, its rows as arrays, a null, and so on.
const recordName = "record.cbor"

type heading struct {
	Table   string   `cbor:"table"`
	Columns []string `cbor:"columns"`
}

// portableTables returns what a record holds: the mission's own row, and then every
// table that refers to it. Readings are in the MCAP already, and a thumbnail is
// drawn again. Numbers that mean something only in this database are left out.
func portableTables(ctx context.Context, db querier) ([]heading, error) {
	tables, err := collect(query(ctx, db, scanOne[string], `SELECT t.name FROM sqlite_schema AS t, pragma_foreign_key_list(t.name) AS k
		WHERE t.type = 'table' AND k."from" = 'mission' AND t.name NOT IN ('readings', 'thumbnails') ORDER BY t.name`))
	if err != nil {
		return nil, err
	}
	var all []heading
	for _, table := range slices.Insert(tables, 0, "missions") {
		columns, err := collect(query(ctx, db, scanOne[string],
			`SELECT name FROM pragma_table_info(?) WHERE name NOT IN ('id', 'mission', 'raw', 'partial') ORDER BY cid`, table))
		if err != nil {
			return nil, err
		}
		all = append(all, heading{table, columns})
	}
	return all, nil
}

func (h heading) list() string { return `"` + strings.Join(h.Columns, `", "`) + `"` }

// rowOrder keeps the rows of one moment in the order in which they were stored.
var rowOrder = map[string]string{"events": " ORDER BY id", "tiles": " ORDER BY id", "photos": " ORDER BY id"}

func (s snapshot) writeRecord(w io.Writer) error {
	tables, err := portableTables(s.ctx, s.tx)
	if err != nil {
		return err
	}
	out := cbor.NewEncoder(w)
	for _, h := range tables {
		if err := out.Encode(h); err != nil {
			return err
		}
		if err := s.writeRows(out, h); err != nil {
			return err
		}
	}
	return nil
}

func (s snapshot) writeRows(out *cbor.Encoder, h heading) error {
	row, cells := make([]any, len(h.Columns)), make([]any, len(h.Columns))
	for i := range row {
		cells[i] = &row[i]
	}
	owner := "mission"
	if h.Table == "missions" {
		owner = "id"
	}
	for _, err := range query(s.ctx, s.tx, func(rows *sql.Rows) (any, error) { return nil, rows.Scan(cells...) },
		`SELECT `+h.list()+` FROM `+h.Table+` WHERE `+owner+` = ?`+rowOrder[h.Table], s.mission.ID) {
		for i, cell := range row {
			if blob, ok := cell.([]byte); ok && blob == nil {
				row[i] = []byte{} // which CBOR would write as null
			}
		}
		if err == nil {
			err = out.Encode(row)
		}
		if err != nil {
			return err
		}
	}
	return out.Encode(nil)
}
