package archive

import (
	"context"
	"io"
	"iter"
	"slices"

	"github.com/fxamacker/cbor/v2"

	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/review"
)

// RecordName is the file in a zip from which a mission is imported. It is a CBOR sequence that holds, for each
// table, a header, the rows as arrays, and a null.
const RecordName = "record.cbor"

// portableTables returns the tables and columns of a record: the mission's own row, and then every table that
// refers to it. It leaves out readings, which are already in the MCAP file, thumbnails, which are drawn again,
// and IDs that are local to this database, such as that of its site.
func portableTables(ctx context.Context, db database.Querier) ([]database.TableHeader, error) {
	tables, err := database.Collect(database.Query(ctx, db, database.ScanOne[string], `SELECT t.name FROM sqlite_schema AS t, pragma_foreign_key_list(t.name) AS k
		WHERE t.type = 'table' AND k."from" = 'mission' AND t.name NOT IN ('readings', 'thumbnails', 'site_missions') ORDER BY t.name`))
	if err != nil {
		return nil, err
	}
	var all []database.TableHeader
	for _, table := range slices.Insert(tables, 0, "missions") {
		columns, err := database.Collect(database.Query(ctx, db, database.ScanOne[string],
			`SELECT name FROM pragma_table_info(?) WHERE name NOT IN ('id', 'mission', 'raw', 'partial') ORDER BY cid`, table))
		if err != nil {
			return nil, err
		}
		all = append(all, database.TableHeader{Table: table, Columns: columns})
	}
	return all, nil
}

// WriteRecord writes the file from which a mission is imported.
func WriteRecord(s review.Snapshot, w io.Writer) error {
	tables, err := portableTables(s.Ctx, s.Tx)
	if err != nil {
		return err
	}
	out := cbor.NewEncoder(w)
	for _, h := range tables {
		if err := out.Encode(h); err != nil {
			return err
		}
		if err := (exporter{s}).writeRows(out, h); err != nil {
			return err
		}
	}
	return nil
}

func (s exporter) writeRows(out *cbor.Encoder, h database.TableHeader) error {
	for values, err := range s.rows(h) {
		if err == nil {
			err = out.Encode(values)
		}
		if err != nil {
			return err
		}
	}
	return out.Encode(nil)
}

func (s exporter) rows(h database.TableHeader) iter.Seq2[[]any, error] {
	scan := database.ScanValues(len(h.Columns))
	if h.Table != "missions" {
		return review.Paged(s.Snapshot, mission.TableOf(h.Table), scan, h.List())
	}
	values, found, err := database.First(database.Query(s.Ctx, s.Tx, scan, `SELECT `+h.List()+` FROM missions WHERE id = ?`, s.Mission.ID))
	if found { // use the snapshot's values: the mission may have advanced or ended since
		for column, value := range map[string]any{"status": s.Mission.Status, "distance": s.Mission.Distance, "duration": int64(s.Mission.Elapsed)} {
			values[slices.Index(h.Columns, column)] = value
		}
	}
	return func(yield func([]any, error) bool) { yield(values, err) }
}
