package server

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/server/internal/mission/archive"
)

// addCompletion adds the completion command and registers the values that the shell offers for flags. The
// command writes to the output that root has at the time of this call.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	completion, _, _ := root.Find([]string{"completion"})
	// Without a shell's name, Cobra would print its help and succeed, and the user would save that help as the
	// script.
	completion.Args = cobra.ArbitraryArgs
	completion.RunE = func(*cobra.Command, []string) error {
		return errors.New("completion needs one of bash, zsh, fish and powershell")
	}
	completeFlags(root, map[string]cobra.CompletionFunc{
		"robot":   nameOrFile(hardware.Presets()),
		"world":   nameOrFile(sim.Worlds()),
		"format":  cobra.FixedCompletions(archive.Formats(), cobra.ShellCompDirectiveNoFileComp),
		"record":  cobra.FixedCompletions([]string{"results", "raw"}, cobra.ShellCompDirectiveNoFileComp),
		"without": listOf(kinds.Omissible()),
		"flaws":   listOf(append(sim.FlawNames(), "all", "none")),
		"gnss":    cobra.FixedCompletions(sim.Receivers(), cobra.ShellCompDirectiveNoFileComp),
		"data":    cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
	})
}

func completeFlags(cmd *cobra.Command, byFlag map[string]cobra.CompletionFunc) {
	for flag, complete := range byFlag {
		_ = cmd.RegisterFlagCompletionFunc(flag, complete) // it fails where the command has no such flag
	}
	for _, sub := range cmd.Commands() {
		completeFlags(sub, byFlag)
	}
}

// nameOrFile offers the names that match the typed prefix. If none matches, the shell offers files.
func nameOrFile(names []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (offers []string, _ cobra.ShellCompDirective) {
		for _, name := range names {
			if strings.HasPrefix(name, typed) {
				offers = append(offers, name)
			}
		}
		return offers, cobra.ShellCompDirectiveDefault
	}
}

// listOf completes the last item of a comma-separated list.
func listOf(names []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (offers []string, _ cobra.ShellCompDirective) {
		before := typed[:strings.LastIndex(typed, ",")+1]
		for _, name := range names {
			if strings.HasPrefix(before+name, typed) && !slices.Contains(strings.Split(before, ","), name) {
				offers = append(offers, before+name)
			}
		}
		return offers, cobra.ShellCompDirectiveNoFileComp
	}
}
