// Splitroute plans delivery routes on which one order may be shared among
// several vehicles. Run `splitroute help` for its commands.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

func main() { os.Exit(runMain()) }

// runMain runs the command line and returns the exit status. The first Ctrl-C or
// SIGTERM cancels the command's context; a second one ends the process.
func runMain() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)

	root, ran := newRootCommand(), false
	noteRun(root, &ran)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitDone
	}
	fmt.Fprintln(os.Stderr, "splitroute:", describe(err))
	if !ran {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitBadInput
	}
	return exitStatus(err)
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:               "splitroute",
		Short:             "Plan delivery routes on which one order may be shared among vehicles",
		Version:           version(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: applyEnv,
	}
	root.AddCommand(
		newSolveCommand(), newInspectCommand(), newCompareCommand(), newCheckCommand(), newSplitCommand(), newConvertCommand(), newMergeCommand(),
		newServeCommand(), newWorkerCommand(), newJobCommand(),
		newBenchCommand(), newSweepCommand(),
		newExampleCommand(), newVersionCommand(),
	)
	groupHelp(root)
	complete(root)
	root.SetFlagErrorFunc(suggestFlag)
	return root
}

// noteRun sets ran once a command's own work starts. Cobra does not mark its
// errors, and any that comes earlier is about how the command was called.
func noteRun(cmd *cobra.Command, ran *bool) {
	if work := cmd.RunE; work != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*ran = true
			return work(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		noteRun(sub, ran)
	}
}
