package server

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var (
	// typedOnly flags have no variable. CAIRN_VERSION is what an install script would call its own.
	typedOnly = []string{"help", "version"}
	// commandOnly flags take only the variable that names their command. --out is a folder
	// to some commands and a file to others, and the rest consent to what cannot be undone.
	commandOnly = []string{"out", "force", "motion", "yes", "rotate"}
)

// variablesOf names a flag's variable for one command, and that for all.
func variablesOf(cmd *cobra.Command, flag string) (own, shared string) {
	path := cmd.CommandPath()
	if !cmd.HasParent() {
		path += " serve"
	}
	spell := strings.NewReplacer(" ", "_", "-", "_")
	return strings.ToUpper(spell.Replace(path + " " + flag)), strings.ToUpper(spell.Replace("cairn " + flag))
}

// mentionVariables ends every command's help with how its flags' variables are named.
func mentionVariables(root *cobra.Command) {
	usage := root.UsageFunc()
	root.SetUsageFunc(func(cmd *cobra.Command) error {
		err := usage(cmd)
		if !cmd.HasParent() || !cmd.HasSubCommands() { // a group has no flags of its own
			own, shared := variablesOf(cmd, "some-flag")
			cmd.Printf("\nIf --some-flag is not given, it is read from %s, or else %s.\n", own, shared)
		}
		return err
	})
}

// environment lists the variables that have stood in for flags.
type environment []string

// apply sets each flag that was not given from its variable, as if it had been.
func (e *environment) apply(cmd *cobra.Command, _ []string) (err error) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if err == nil && !flag.Changed && !slices.Contains(typedOnly, flag.Name) {
			err = e.set(cmd, flag)
		}
	})
	return err
}

func (e *environment) set(cmd *cobra.Command, flag *pflag.Flag) error {
	own, shared := variablesOf(cmd, flag.Name)
	for _, name := range []string{own, shared} {
		value := strings.TrimSpace(os.Getenv(name)) // a file saved on Windows leaves a carriage return
		if value == "" {
			continue
		}
		if name == shared && slices.Contains(commandOnly, flag.Name) {
			return fmt.Errorf("%s would set --%s for every command: use %s instead", shared, flag.Name, own)
		}
		if err := cmd.Flags().Set(flag.Name, value); err != nil {
			return fmt.Errorf("%s: %w", name, plainFlagError(cmd, err))
		}
		*e = append(*e, name)
		return nil
	}
	return nil
}

// explain adds the variables to a command's error, which may be about a flag that nobody typed.
func (e environment) explain(err error) error {
	if len(e) == 0 {
		return err
	}
	return fmt.Errorf("%w (flags were also taken from %s)", err, strings.Join(e, ", "))
}
