package main

import (
	"math"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/replan"
)

// startFlags say what plan there is already, and how far the day has come.
type startFlags struct{ initial, now string }

func (f *startFlags) add(flags *pflag.FlagSet) {
	addGroup(flags, "Search", func(flags *pflag.FlagSet) {
		flags.StringVar(&f.initial, "initial", "", "start from the `PLAN` in this file, repaired if the orders have changed")
		flags.StringVar(&f.now, "now", "", "start no trip before `TIME`, such as 11:30, and keep those of --initial that have started")
	})
}

// load returns the initial plan, which may be nil, and applies --now to the instance.
func (f *startFlags) load(cmd *cobra.Command, files *instanceFlags, server *client.Client, in *pb.Instance) (*pb.Solution, error) {
	initial, err := files.loadInitial(cmd, f.initial, in)
	if err != nil {
		return nil, err
	}
	return f.applyNow(cmd, server, in, initial)
}

// applyNow sets the instance's time, and locks the trips of a plan that have
// started by then. It returns the plan as it then is.
func (f *startFlags) applyNow(cmd *cobra.Command, server *client.Client, in *pb.Instance, plan *pb.Solution) (_ *pb.Solution, err error) {
	if f.now == "" {
		return plan, nil
	}
	if in.Now, err = parseNow(cmd, f.now, in); err != nil || plan == nil {
		return plan, err
	}
	if !replan.HasTimes(plan) {
		verdict, err := server.Check(cmd.Context(), replan.ForTiming(in, plan))
		if err != nil {
			return nil, err
		}
		if plan = verdict.GetSolution(); plan == nil {
			return nil, badInputf("--now: the plan has no times, and they cannot be worked out from this instance: %s\n"+
				"To add them, give the instance that it was made for to: splitroute check FILE PLAN --output json", verdict.GetViolation().GetMessage())
		}
		printNotes(cmd, []string{"The plan has no times, so they were worked out from this instance."})
	}
	notes, err := replan.Lock(in, plan)
	if err != nil {
		return nil, badInputf("--now: %w", err)
	}
	printNotes(cmd, notes)
	return plan, nil
}

// parseNow reads a clock time, or a number in the instance's time units.
func parseNow(cmd *cobra.Command, written string, in *pb.Instance) (float64, error) {
	written = strings.TrimSpace(written)
	if moment, isClock := text.ParseClock(written); isClock && moment.Date == "" {
		if !in.GetClockTimes() {
			printNotes(cmd, []string{"The instance has no clock times, so --now is taken as " + text.Exact(moment.Minutes) + ", its minutes after midnight."})
		}
		return moment.Minutes, nil
	}
	now, err := text.ParseNumber(written)
	switch {
	case err != nil || now < 0 || math.IsInf(now, 0) || math.IsNaN(now):
		return 0, badInputf("--now: %s is neither a time of day such as 11:30, nor a number of time units from 0 on", text.Quote(written))
	case in.GetClockTimes() && now > 0 && now <= text.HoursPerDay:
		return 0, badInputf("--now: %s could be hours or minutes: write a time of day such as 11:30", text.Quote(written))
	}
	return now, nil
}
