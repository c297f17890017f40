package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/text"
)

// studyFlags are shared by the commands that make many solves and a report. Each
// adds those of solve itself.
type studyFlags struct {
	solve    solveFlags
	results  string
	parallel int
}

func (f *studyFlags) add(flags *pflag.FlagSet, defaultFolder string) {
	flags.StringVar(&f.results, "results", defaultFolder, "the `FOLDER` to write to")
	flags.IntVar(&f.parallel, "parallel", 1, "run `N` solves at a time")
}

func (f *studyFlags) options() (*pb.SolveOptions, error) {
	if f.parallel < 1 {
		return nil, badInputf("--parallel must be at least 1")
	}
	options := f.solve.options()
	options.TimeLimit = durationpb.New(timeLimit(options))
	return options, nil
}

// makeFolder finds out, before any time is spent, whether a report can be kept.
func (f *studyFlags) makeFolder() error {
	if err := os.MkdirAll(f.results, 0o777); err != nil {
		return badInputf("--results: %w", err)
	}
	return nil
}

// pointToReport ends a study's output.
func pointToReport(cmd *cobra.Command, notes []string, page string) {
	printNotes(cmd, notes)
	fmt.Fprintln(cmd.ErrOrStderr(), "report:", text.Printable(page))
}
