package server

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

func routinesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "routines",
		Short: "List, export and import the routines of the sites",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("routines needs one of list, export and import")
		},
	}
	add := func(use, short string, args int, site string, run func(*cobra.Command, *mission.Store, []string) error) *pflag.FlagSet {
		flags := addStoreCommand(cmd, use, short, args, run).Flags()
		flags.String("site", "", site)
		return flags
	}
	add("list", "List the routines", 0, "list only those of the site of this `name`", listRoutines)
	add("export NAME", "Write a routine to one file, with its places and reference photos", 1, "the `name` of its site, if several have such a routine", exportRoutine).
		String("out", "", "the `file` to write (default: routine.json)")
	add("import FILE", "Add a routine that was exported", 1, "add it to the site of this `name`, in place of the one that it came from", importRoutine).
		String("name", "", "give the routine this `name`, in place of its own")
	return cmd
}

// siteRoutine is a routine in a list of those of all sites.
type siteRoutine struct {
	Site string `json:"site"`
	routines.Routine
	store routines.Store
}

// storedRoutines returns the routines of the site that --site names, or else of all sites.
func storedRoutines(cmd *cobra.Command, store *mission.Store) ([]siteRoutine, error) {
	entries, err := sites.Store{DB: store.DB}.List(cmd.Context())
	if name, _ := cmd.Flags().GetString("site"); name != "" {
		entries = make([]sites.Entry, 1)
		entries[0], err = sites.Store{DB: store.DB}.Find(cmd.Context(), name)
	}
	all := []siteRoutine{}
	for _, e := range entries {
		s := routines.Store{DB: store.DB, Site: e}
		found, failed := s.List(cmd.Context())
		for _, r := range found {
			all = append(all, siteRoutine{e.Name, r, s})
		}
		err = cmp.Or(err, failed)
	}
	return all, err
}

func listRoutines(cmd *cobra.Command, store *mission.Store, _ []string) error {
	all, err := storedRoutines(cmd, store)
	if err != nil {
		return err
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "SITE\tNAME\tSTEPS\tON FAILURE\tSCHEDULE")
	for _, r := range all {
		when := "none"
		if r.Schedule != nil {
			when = r.Schedule.String()
		}
		fmt.Fprintf(table, "%s\t%s\t%d\t%s\t%s\n", r.Site, r.Name, len(r.Steps), r.OnFailure, when)
	}
	if err := table.Flush(); err != nil || len(all) == 0 {
		return cmp.Or(err, report(cmd, map[string]any{"routines": all}, "there are no routines in "+store.DB.Path()))
	}
	return report(cmd, map[string]any{"routines": all}, strings.TrimSuffix(text.String(), "\n"))
}

func exportRoutine(cmd *cobra.Command, store *mission.Store, args []string) error {
	out, _ := cmd.Flags().GetString("out")
	if out = cmp.Or(out, "routine.json"); outfile.Same(out, store.DB.Path()) {
		return fmt.Errorf("%s is the database itself: choose another --out", out)
	}
	all, err := storedRoutines(cmd, store)
	switch all = slices.DeleteFunc(all, func(r siteRoutine) bool { return r.Name != args[0] }); {
	case err != nil:
		return err
	case len(all) == 0:
		return fmt.Errorf("there is no routine %q", args[0])
	case len(all) > 1:
		return fmt.Errorf("the sites %q and %q both have a routine %q: choose one with --site", all[0].Site, all[1].Site, args[0])
	}
	bundle, err := all[0].store.Export(cmd.Context(), args[0])
	if err == nil {
		defer store.DB.Folder().TrackOutputDir(filepath.Dir(out))()
		err = outfile.Write(out, bundle.Write)
	}
	if err != nil {
		return err
	}
	return report(cmd, map[string]string{"routine": args[0], "site": bundle.Site, "out": out}, "written to "+out)
}

func importRoutine(cmd *cobra.Command, store *mission.Store, args []string) error {
	file, err := os.Open(args[0])
	if err != nil {
		return err
	}
	defer file.Close()
	bundle, err := routines.ReadBundle(file)
	name, _ := cmd.Flags().GetString("name")
	site, _ := cmd.Flags().GetString("site")
	bundle.Routine.Name = cmp.Or(name, bundle.Routine.Name)
	into := routines.Store{DB: store.DB}
	if err == nil {
		into.Site, err = sites.Store{DB: store.DB}.Find(cmd.Context(), cmp.Or(site, bundle.Site))
	}
	if errors.Is(err, sites.ErrNotFound) {
		err = fmt.Errorf("%w: import that site first, or name another with --site", err)
	}
	if err == nil {
		err = into.Import(cmd.Context(), bundle)
	}
	if err != nil {
		return fmt.Errorf("cannot import %s: %w", args[0], err)
	}
	return report(cmd, map[string]string{"routine": bundle.Routine.Name, "site": into.Site.Name},
		fmt.Sprintf("imported the routine %q into the site %q", bundle.Routine.Name, into.Site.Name))
}
