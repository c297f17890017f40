package main

import (
	"errors"
	"strconv"
	"time"

	"github.com/spf13/pflag"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/wire"
)

// flagOfField gives the flag that sets each field of a request's options.
var flagOfField = map[string]string{
	"time_limit": "time", "iteration_limit": "iterations", "target_cost": "target-cost", "stall_limit": "stall",
	"threads": "threads", "seed": "seed", "engine": "engine",
	"rule": "split", "max_trucks": "max-trucks", "threshold": "threshold", "piece_budget": "piece-budget",
	"runs": "lkh-runs", "max_trials": "lkh-max-trials", "max_candidates": "lkh-max-candidates",
	"population_size": "lkh-population-size", "subgradient": "lkh-subgradient",
}

// splitFlags choose the pieces.
type splitFlags struct{ message pb.SplitOptions }

func (f *splitFlags) add(flags *pflag.FlagSet) {
	addGroup(flags, "Splitting", func(flags *pflag.FlagSet) {
		flags.Var(format.NewChoice(&f.message.Rule, format.SplitRules), "split",
			"cut orders by this `RULE`: auto, lossless, 20/10/5/1, 25/10/5/1, unit, none or budget (default auto)")
		flags.Int32Var(&f.message.MaxTrucks, "max-trucks", 0, "expect at most `K` vehicles to share one order (default: all trips of the fleet)")
		flags.Float64Var(&f.message.Threshold, "threshold", 0, "split only orders above this share `Q` of the capacity")
		flags.Int32Var(&f.message.PieceBudget, "piece-budget", 0, "make at most `N` pieces in all, by the budget rule")
	})
}

// options names the rule that the other flags imply, if --split names none.
func (f *splitFlags) options() *pb.SplitOptions {
	options := proto.CloneOf(&f.message)
	switch {
	case options.GetRule() != pb.SplitRule_SPLIT_RULE_UNSPECIFIED:
	case options.GetPieceBudget() != 0:
		options.Rule = pb.SplitRule_SPLIT_RULE_BUDGET
	case options.GetMaxTrucks() != 0 || options.GetThreshold() != 0:
		options.Rule = pb.SplitRule_SPLIT_RULE_LOSSLESS
	}
	return options
}

// solveFlags say how to search and when to stop. The server checks their values.
type solveFlags struct {
	search pb.SolveOptions
	lkh    pb.LkhOptions
	split  splitFlags
}

func (f *solveFlags) add(flags *pflag.FlagSet) {
	f.addSearch(flags)
	f.split.add(flags)
}

// addSearch adds all flags but those that choose the pieces.
func (f *solveFlags) addSearch(flags *pflag.FlagSet) {
	search, lkh := &f.search, &f.lkh
	addGroup(flags, "Search", func(flags *pflag.FlagSet) {
		flags.Func("time", "search for this `DURATION`, such as 500ms, 30s or 5m (default 10s)", setDuration(&search.TimeLimit))
		flags.Int64Var(&search.IterationLimit, "iterations", 0, "stop after `N` iterations, which makes the plan repeatable")
		flags.Func("target-cost", "stop at the first plan of this `COST` or less", format.Into(&search.TargetCost, text.ParseAmount))
		flags.Func("stall", "stop after this `DURATION` without a better plan", setDuration(&search.StallLimit))
		flags.Int32Var(&search.Threads, "threads", 0, "search with `N` threads (default 1)")
		flags.Func("seed", "the seed `N` of all random choices (default 1)", format.Into(&search.Seed, parseUnsigned[uint64](64)))
		flags.Var(format.NewChoice(&search.Engine, format.Engines), "engine", "search with this `ENGINE`: native or lkh (default: the server's)")
	})
	addGroup(flags, "LKH-3", func(flags *pflag.FlagSet) {
		flags.Int32Var(&lkh.Runs, "lkh-runs", 0, "make `N` runs (default: until the solve stops)")
		flags.Int32Var(&lkh.MaxTrials, "lkh-max-trials", 0, "make at most `N` trials in each run (default 10000)")
		flags.Int32Var(&lkh.MaxCandidates, "lkh-max-candidates", 0, "try `N` arcs from each piece (default: LKH-3's own)")
		flags.Func("lkh-population-size", "keep `N` tours (default 10)", format.Into(&lkh.PopulationSize, parseUnsigned[int32](31)))
		flags.BoolFunc("lkh-subgradient", "refine the candidate arcs first, unless =false", format.Into(&lkh.Subgradient, strconv.ParseBool))
	})
}

// options returns a new message each time.
func (f *solveFlags) options() *pb.SolveOptions {
	options := proto.CloneOf(&f.search)
	if split := f.split.options(); proto.Size(split) > 0 {
		options.Split = split
	}
	if proto.Size(&f.lkh) > 0 {
		options.Lkh = proto.CloneOf(&f.lkh)
	}
	return options
}

// timeLimit returns the time that a search with these options may take.
func timeLimit(options *pb.SolveOptions) time.Duration {
	if options.GetTimeLimit() == nil {
		return wire.DefaultTimeLimit
	}
	return options.GetTimeLimit().AsDuration()
}

func parseUnsigned[T int32 | uint64](bits int) func(string) (T, error) {
	return func(text string) (T, error) {
		value, err := strconv.ParseUint(text, 10, bits)
		if err != nil {
			return 0, errors.New("must be a whole number from 0, and not too large")
		}
		return T(value), nil
	}
}

// setDuration takes a plain number as seconds.
func setDuration(target **durationpb.Duration) func(string) error {
	return func(value string) error {
		if _, err := text.ParseAmount(value); err == nil {
			value += "s"
		}
		duration, err := time.ParseDuration(value)
		if err != nil || duration <= 0 {
			return errors.New("must be a time above 0, such as 500ms, 30s or 5m")
		}
		*target = durationpb.New(duration)
		return nil
	}
}
