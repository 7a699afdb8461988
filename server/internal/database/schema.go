package database

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"

	"github.com/pressly/goose/v3"

	"github.com/cairn-nav/cairn/migrations"
)

// migrate brings a database's schema up to date. It writes nothing if the schema is current.
func migrate(ctx context.Context, db *sql.DB) error {
	provider, err := goose.NewProvider(goose.DialectSQLite3, db, migrations.Files)
	if err != nil {
		return err
	}
	found, known, err := provider.GetVersions(ctx)
	if err != nil {
		return err
	}
	if found > known {
		return tooNew(found, known)
	}
	if _, err = provider.Up(ctx); err != nil {
		return err
	}
	// An earlier Cairn used full auto-vacuum, which frees deleted pages at once and needs as much space again
	// in the WAL.
	const autoVacuumFull = 1
	mode, _, err := First(Query(ctx, db, ScanOne[int], `PRAGMA auto_vacuum`))
	if mode == autoVacuumFull {
		_, err = db.ExecContext(ctx, `PRAGMA auto_vacuum = INCREMENTAL`)
	}
	return err
}

func tooNew(found, known int64) error {
	return fmt.Errorf("a newer Cairn wrote it (format %d, and this one reads up to %d): upgrade, or choose another --data", found, known)
}

const selectVersion = `SELECT max(version_id) FROM goose_db_version`

// Column is a table's column, with the SQL expression of its default value.
type Column struct{ Name, defaultValue string }

// ColumnsOf lists the columns of a table.
func ColumnsOf(ctx context.Context, db Querier, table string) ([]Column, error) {
	return Collect(Query(ctx, db, func(r Row) (c Column, err error) {
		err = r.Scan(&c.Name, &c.defaultValue)
		return c, err
	}, `SELECT name, coalesce(dflt_value, 'NULL') FROM pragma_table_info(?) ORDER BY cid`, table))
}

// TablesOf lists Cairn's tables, those that others refer to first.
func TablesOf(ctx context.Context, db Querier) ([]string, error) {
	return Collect(Query(ctx, db, ScanOne[string], `SELECT name FROM sqlite_schema
		WHERE type = 'table' AND name NOT LIKE 'sqlite%' AND name NOT LIKE 'goose%' ORDER BY name NOT IN ('missions', 'sites'), name != 'routines', name`))
}

// compatViewsFor returns the statements that let a database which cannot be migrated be read as if it had the
// current schema. They create a temporary view for each table that is missing or lacks columns.
func compatViewsFor(ctx context.Context, db Querier) ([]string, error) {
	model := sql.OpenDB(connector{source: ":memory:"})
	defer model.Close()
	model.SetMaxOpenConns(1)
	if err := migrate(ctx, model); err != nil {
		return nil, err
	}
	known, _, _ := First(Query(ctx, model, ScanOne[int64], selectVersion)) // it has just been written
	found, _, err := First(Query(ctx, db, ScanOne[int64], selectVersion))
	if err != nil || found == known {
		return nil, err
	}
	if found > known {
		return nil, tooNew(found, known)
	}
	tables, err := TablesOf(ctx, model)
	if err != nil {
		return nil, err
	}
	statements := []string{`PRAGMA temp_store = MEMORY`}
	for _, table := range tables {
		wanted, err := ColumnsOf(ctx, model, table)
		if err != nil {
			return nil, err
		}
		present, err := ColumnsOf(ctx, db, table)
		if err != nil {
			return nil, err
		}
		if len(present) < len(wanted) {
			statements = append(statements, compatView(table, wanted, present))
		}
	}
	return statements, nil
}

func compatView(table string, wanted, present []Column) string {
	var values []string
	for _, c := range wanted {
		if slices.ContainsFunc(present, func(p Column) bool { return p.Name == c.Name }) {
			c.defaultValue = `"` + c.Name + `"`
		}
		values = append(values, c.defaultValue+` AS "`+c.Name+`"`)
	}
	source := ` FROM main.` + table
	if len(present) == 0 {
		source = ` LIMIT 0`
	}
	return `CREATE TEMP VIEW ` + table + ` AS SELECT ` + strings.Join(values, ", ") + source
}

// TableHeader names a table and some of its columns.
type TableHeader struct {
	Table   string   `cbor:"table"`
	Columns []string `cbor:"columns"`
}

// List returns the columns as a statement names them.
func (h TableHeader) List() string { return `"` + strings.Join(h.Columns, `", "`) + `"` }
