// Package server is Cairn's command line: flags, and the wiring of the parts.
package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/signal"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// negativeResult is the error of a command that ran properly but whose answer is no, such as no path or a
// failed trial. It gives exit status 1. Every other error is bad usage or unusable input, and gives status 2.
type negativeResult struct{ error }

// Main runs one command and returns its exit status.
func Main(args []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), shutdownSignals()...)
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
	if errors.As(err, &negativeResult{}) {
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
	root.AddCommand(replayCommand(), checkCommand(), trialCommand(), serveCommand(), planCommand(), missionsCommand(), sitesCommand(), routinesCommand(), inspectCommand(), benchCommand(), linkCommand())
	root.AddCommand(calibrateCommand(), schemaCommand(), versionCommand())
	root.SetFlagErrorFunc(plainFlagError)
	addEnvHelp(root)
	addVersionFlag(withServe(root))
	return root
}

// plainFlagError says what a flag takes, where pflag would quote the parser that failed.
func plainFlagError(_ *cobra.Command, err error) error {
	kinds := map[string]string{
		"bool": "true or false", "int": "a whole number", "uint64": "a whole number, 0 or more",
		"float64": "a number, such as 0.5", "duration": "a time with its unit, such as 20s",
	}
	if bad, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		if kind := kinds[bad.GetFlag().Value.Type()]; kind != "" {
			return fmt.Errorf("--%s takes %s, not %q", bad.GetFlag().Name, kind, bad.GetValue())
		}
	}
	return err
}
