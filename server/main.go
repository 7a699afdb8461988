// Package server is Cairn's command line: flags, and the wiring of the parts.
package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/signal"

	"github.com/spf13/cobra"
)

// negative is a question answered with no: no path, or a failed trial. Every
// other error is bad usage or unusable input.
type negative struct{ error }

// Main runs one command and returns its exit status.
func Main(args []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), endings()...)
	defer stop()
	return run(ctx, args, stdout, stderr)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := rootCommand()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)
	addCompletion(root)
	var env environment
	root.PersistentPreRunE = env.apply
	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	if errors.As(err, &negative{}) {
		fmt.Fprintln(stderr, "cairn:", err)
		return 1
	}
	fmt.Fprintln(stderr, "cairn:", env.explain(err))
	return 2
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "cairn",
		Short:         "Mission control for rough-terrain robots",
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.PersistentFlags().Bool("json", false, "print the result as one JSON object")
	root.AddCommand(replayCommand(), checkCommand(), trialCommand(), serveCommand(), planCommand(), missionsCommand(), inspectCommand(), benchCommand(), linkCommand())
	root.AddCommand(calibrateCommand(), versionCommand())
	mentionVariables(root)
	addVersionFlag(withServe(root))
	return root
}
