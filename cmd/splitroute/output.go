package main

import (
	"cmp"
	"errors"
	"iter"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/internal/wire"
)

// outputFlags say how to show a solve and its result.
type outputFlags struct {
	output string
	quiet  bool
}

func (f *outputFlags) add(flags *pflag.FlagSet) {
	addGroup(flags, "Output", func(flags *pflag.FlagSet) {
		addOutput(flags, &f.output, append(slices.Clone(render.Outputs), "jsonl")...)
		flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
	})
}

// streams reports whether every update is printed, and not just the result.
func (f *outputFlags) streams() bool { return f.output == "jsonl" }

// suits refuses an output that the instance's plans cannot be written as, which is
// better learnt before a search than after it.
func (f *outputFlags) suits(in *pb.Instance) error {
	if f.streams() {
		return nil
	}
	return canPrint(f.output, in)
}

func canPrint(output string, in *pb.Instance) error {
	if err := render.CanWrite(output, in); err != nil {
		return badInputf("--output: %w", err)
	}
	if output == "xlsx" {
		return wantFile("plan.xlsx")
	}
	return nil
}

// wantFile refuses to print a workbook to a terminal.
func wantFile(name string) error {
	if term.IsTerminal(int(os.Stdout.Fd())) {
		return badInputf("a workbook is not text; send it to a file, as with > %s", name)
	}
	return nil
}

// follow shows a solve's progress and returns its result. If the updates end early,
// the result holds the best plan so far: alone after Ctrl-C, and beside the error
// otherwise.
func (f *outputFlags) follow(cmd *cobra.Command, options *pb.SolveOptions, updates iter.Seq2[*pb.Update, error]) (*pb.Result, error) {
	progress := newProgress(cmd.ErrOrStderr(), options, f.quiet)
	defer progress.stop()
	best := &pb.Result{}
	last, failure := &pb.Update{}, errors.New("the server sent no result")
	for update, err := range updates {
		if err != nil {
			failure = err
			break
		}
		if last = update; f.streams() {
			if err := progress.around(func() error { return apijson.WriteLine(cmd.OutOrStdout(), update) }); err != nil {
				return nil, err
			}
		}
		if result := update.GetResult(); result != nil {
			best, failure = result, nil
		} else if better := update.GetIncumbent(); better != nil {
			best.Solution, best.Origin = better.GetSolution(), better.GetOrigin()
		}
		progress.update(update)
	}
	if best.GetStopReason() != pb.StopReason_STOP_REASON_UNSPECIFIED {
		return best, failure
	}

	best.StopReason = pb.StopReason_STOP_REASON_FAILED
	if cmd.Context().Err() != nil {
		best.StopReason, failure = pb.StopReason_STOP_REASON_CANCELLED, nil
	} else if best.GetSolution() == nil {
		return nil, failure
	}
	var elapsed time.Duration
	elapsed, best.Iterations = progress.reached()
	best.Elapsed = durationpb.New(elapsed)
	best.Seed = wire.Seed(options)
	if f.streams() {
		closing := &pb.Update{JobId: last.GetJobId(), Sequence: last.GetSequence() + 1, Event: &pb.Update_Result{Result: best}}
		failure = cmp.Or(failure, progress.around(func() error { return apijson.WriteLine(cmd.OutOrStdout(), closing) }))
	}
	return best, failure
}

// print prints a result that follow returned, and its notes. It fails if the
// result has no plan.
func (f *outputFlags) print(cmd *cobra.Command, in *pb.Instance, result *pb.Result) error {
	if !f.streams() {
		if err := render.Write(cmd.OutOrStdout(), f.output, in, result); err != nil {
			return err
		}
	}
	printNotes(cmd, result.GetNotes())
	if result.GetSolution() == nil {
		return errNoPlan
	}
	return nil
}
