package server

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

func sitesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sites",
		Short: "List, export, import and delete the sites that Cairn remembers",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("sites needs one of list, export, import and delete")
		},
	}
	add := func(use, short string, args int, run func(*cobra.Command, sites.Store, []string) error) *pflag.FlagSet {
		return addStoreCommand(cmd, use, short, args, func(cmd *cobra.Command, store *mission.Store, args []string) error {
			return run(cmd, sites.Store{DB: store.DB}, args)
		}).Flags()
	}
	add("list", "List the sites, the last used first", 0, listSites)
	add("export NAME", "Write a site to one file", 1, exportSite).String("out", "", "the `file` to write (default: site.zip)")
	add("import FILE", "Add a site that was exported", 1, importSite).String("name", "", "give the site this `name`, in place of its own")
	add("delete NAME", "Delete a site, with its places, zones, waypoint lists and routines", 1, deleteSite)
	return cmd
}

func listSites(cmd *cobra.Command, store sites.Store, _ []string) error {
	all, err := store.List(cmd.Context())
	if err != nil {
		return err
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "NAME\tUSED\tPLACES\tSIZE")
	for _, e := range all {
		fmt.Fprintf(table, "%s\t%s\t%d\t%s\n", e.Name, e.Used.Local().Format("2006-01-02 15:04"), e.Places, humanize.Bytes(uint64(e.Bytes)))
	}
	if err := table.Flush(); err != nil || len(all) == 0 {
		return cmp.Or(err, report(cmd, map[string]any{"sites": all}, "there are no sites in "+store.DB.Path()))
	}
	return report(cmd, map[string]any{"sites": all}, strings.TrimSuffix(text.String(), "\n"))
}

func exportSite(cmd *cobra.Command, store sites.Store, args []string) error {
	out, _ := cmd.Flags().GetString("out")
	if out = cmp.Or(out, "site.zip"); outfile.Same(out, store.DB.Path()) {
		return fmt.Errorf("%s is the database itself: choose another --out", out)
	}
	write, err := store.Export(cmd.Context(), args[0], routines.Annex{DB: store.DB})
	if err == nil {
		defer store.DB.Folder().TrackOutputDir(filepath.Dir(out))()
		err = outfile.Write(out, write)
	}
	if err != nil {
		return err
	}
	return report(cmd, map[string]string{"site": args[0], "out": out}, "written to "+out)
}

func importSite(cmd *cobra.Command, store sites.Store, args []string) error {
	name, _ := cmd.Flags().GetString("name")
	e, err := store.Import(cmd.Context(), args[0], name, routines.Annex{DB: store.DB})
	if err != nil {
		return err
	}
	return report(cmd, e, fmt.Sprintf("imported the site %q", e.Name))
}

func deleteSite(cmd *cobra.Command, store sites.Store, args []string) error {
	if err := store.Delete(cmd.Context(), args[0]); err != nil {
		return err
	}
	return report(cmd, map[string]string{"deleted": args[0]}, fmt.Sprintf("deleted the site %q", args[0]))
}

func addSiteFlag(cmd *cobra.Command, into *string) {
	cmd.Flags().StringVar(into, "site", "", "open the site of this `name`, or begin it")
}
