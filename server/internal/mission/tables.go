package mission

import (
	"fmt"
	"slices"
)

// Table is a table of a mission's records.
type Table struct {
	Name      string
	Keys      string // the immutable columns that order and identify a mission's rows
	Monotonic string // a column that increases with each row added
	PageRows  int    // how many rows make a megabyte or so
}

// Tables has every such table, the bulkiest first: deleting those frees most.
var Tables = []Table{
	{"readings", "id", "id", 1},
	{"photos", "id", "id", 1},
	{"frames", "time", "time", 50},
	{"tiles", "edition, x, y, era", "id", 100},
	{"poses", "time", "time", 4000},
	{"series", "name, time", "time", 4000},
	{"anchors", "time", "time", 4000},
	{"routes", "time", "time", 100},
	{"events", "time, id", "id", 2000},
	{"zones", "time", "time", 100},
	{"reports", "time", "time", 1},
	{"annotations", "time", "time", 1},
	{"editions", "edition", "edition", 1000},
}

// TableOf returns the table with a name, which must be one of Tables.
func TableOf(name string) Table {
	return Tables[slices.IndexFunc(Tables, func(t Table) bool { return t.Name == name })]
}

// OrderedBy returns the table in another order.
func (t Table) OrderedBy(keys string) Table {
	t.Keys = keys
	return t
}

// deletion is the statement that deletes a page of a mission's rows.
func (t Table) deletion() string {
	return fmt.Sprintf(`DELETE FROM %[1]s WHERE (mission, %[2]s) IN (SELECT mission, %[2]s FROM %[1]s WHERE mission = ?1 LIMIT %[3]d)`, t.Name, t.Keys, t.PageRows)
}
