package server

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/server/internal/datadir"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/archive"
	"github.com/cairn-nav/cairn/server/internal/outfile"
)

func missionsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "missions",
		Short: "List, label, export, import, delete, back up and salvage stored missions",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("missions needs one of list, rename, note, export, import, delete, backup and salvage")
		},
	}
	add := func(use, short string, args int, run func(*cobra.Command, *mission.Store, []string) error) *cobra.Command {
		return addStoreCommand(cmd, use, short, args, run)
	}
	add("list", "List the missions, newest first", 0, listMissions).Flags().String("search", "", "list only those with all of these `words`")
	add("rename ID NAME", "Give a mission a name", 2, labelMission(func(text *string) mission.Labels { return mission.Labels{Name: text} }))
	add("note ID TEXT", "Replace a mission's notes", 2, labelMission(func(text *string) mission.Labels { return mission.Labels{Notes: text} }))
	export := add("export ID", "Write a mission to a file", 1, exportMission).Flags()
	export.String("format", "", "zip, mcap, csv, tum, geojson, gpx or geotiff (default: as --out ends, or else zip)")
	export.String("out", "", "the `file` to write (default: mission-ID.FORMAT)")
	add("import ZIP", "Add a mission that was exported as a zip", 1, importMission)
	add("delete ID", "Delete a mission that has ended", 1, deleteMission)
	add("backup FILE", "Copy the database, even while a server runs", 1, backUpMissions).PreRunE = requireDatabase
	salvage := &cobra.Command{
		Use: "salvage FOLDER", Short: "Copy what is left of a damaged database into a new data folder",
		Args: arguments(1), PreRunE: requireDatabase, RunE: salvageMissions,
	}
	addDataFlag(salvage)
	cmd.AddCommand(salvage)
	return cmd
}

// requireDatabase rejects a --data folder that has no database. A mistyped path would otherwise create an empty
// store, which would then be backed up.
func requireDatabase(cmd *cobra.Command, _ []string) error {
	dir, err := dataDir(cmd)
	if err != nil {
		return err
	}
	if _, err := os.Stat(filepath.Join(dir, datadir.Database)); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("there is no missions.db in %s: name its folder with --data", dir)
	}
	return nil
}

func listMissions(cmd *cobra.Command, store *mission.Store, _ []string) error {
	words, _ := cmd.Flags().GetString("search")
	missions, err := store.Search(cmd.Context(), words, 0, math.MaxInt)
	if err != nil {
		return err
	}
	text := "there are no missions in " + store.DB.Path()
	if len(missions) > 0 {
		text = missionTable(missions)
	} else if words != "" {
		text += fmt.Sprintf(" with the words %q", words)
	}
	return report(cmd, map[string]any{"missions": missions}, text)
}

func missionTable(missions []mission.Mission) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "ID\tSTARTED\tSTATUS\tDURATION\tDISTANCE\tROBOT\tSOURCE\tOUTCOME\tNAME")
	for _, m := range missions {
		if m.Dropped > 0 {
			m.Status += fmt.Sprintf(" (%d dropped)", m.Dropped)
		}
		fmt.Fprintf(table, "\n%d\t%s\t%s\t%.1f s\t%.2f m\t%s\t%s %s\t%s\t%s", m.ID, m.Started.Local().Format(time.DateTime),
			m.Status, m.Duration, m.Distance, m.Robot, m.Source, m.World, m.Outcome, m.Name)
	}
	_ = table.Flush() // writing to a strings.Builder cannot fail
	return text.String()
}

func exportMission(cmd *cobra.Command, store *mission.Store, args []string) error {
	id, err := missionID(args[0])
	if err != nil {
		return err
	}
	out, _ := cmd.Flags().GetString("out")
	format, _ := cmd.Flags().GetString("format")
	export, err := archive.Prepare(cmd.Context(), store, id, archive.FormatOf(strings.ToLower(cmp.Or(format, strings.TrimPrefix(filepath.Ext(out), "."), "zip"))))
	if err != nil {
		return err
	}
	warn(cmd, export.Warnings)
	return writeFromStore(cmd, store, cmp.Or(out, export.Name), func(path string) error { return outfile.Write(path, export.Write) })
}

func labelMission(labels func(text *string) mission.Labels) func(*cobra.Command, *mission.Store, []string) error {
	return func(cmd *cobra.Command, store *mission.Store, args []string) error {
		id, err := missionID(args[0])
		if err != nil {
			return err
		}
		m, err := store.Label(cmd.Context(), id, labels(&args[1]))
		if err != nil {
			return err
		}
		return report(cmd, m, missionTable([]mission.Mission{m}))
	}
}

func importMission(cmd *cobra.Command, store *mission.Store, args []string) error {
	id, err := archive.Import(cmd.Context(), store, args[0])
	if err != nil {
		return err
	}
	return report(cmd, map[string]any{"mission": id}, fmt.Sprint("stored as mission ", id))
}

func deleteMission(cmd *cobra.Command, store *mission.Store, args []string) error {
	id, err := missionID(args[0])
	if err == nil {
		err = store.Delete(cmd.Context(), id)
	}
	if err != nil {
		return err
	}
	return report(cmd, map[string]any{"deleted": id}, fmt.Sprint("deleted mission ", id))
}

func backUpMissions(cmd *cobra.Command, store *mission.Store, args []string) error {
	return writeFromStore(cmd, store, args[0], func(path string) error { return store.DB.Backup(cmd.Context(), path) })
}

func salvageMissions(cmd *cobra.Command, args []string) error {
	dir, err := dataDir(cmd)
	if err != nil {
		return err
	}
	saved, err := mission.Salvage(cmd.Context(), dir, args[0])
	if err != nil {
		return err
	}
	text := fmt.Sprintf("saved to %s: %d missions whole, and %d in part", args[0], len(saved.Whole), len(saved.Damaged))
	if len(saved.Damaged) > 0 {
		text += " (" + strings.Trim(fmt.Sprint(saved.Damaged), "[]") + ")"
	}
	if len(saved.Lost) > 0 {
		text += "; an unknown number of " + strings.Join(saved.Lost, " and ") + " are lost"
	}
	return report(cmd, saved, text)
}

func writeFromStore(cmd *cobra.Command, store *mission.Store, path string, write func(path string) error) error {
	target, _ := os.Stat(path) // SameFile is false for a file that is not there
	if database, _ := os.Stat(store.DB.Path()); os.SameFile(target, database) {
		return fmt.Errorf("%s is the database itself: name another file", path)
	}
	defer store.DB.Folder().TrackOutputDir(filepath.Dir(path))()
	if err := write(path); err != nil {
		return err
	}
	return report(cmd, map[string]any{"out": path}, "written to "+path)
}

func missionID(text string) (int64, error) {
	id, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not the number of a mission: see cairn missions list", text)
	}
	return id, nil
}
