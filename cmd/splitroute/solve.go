package main

import (
	"cmp"
	"fmt"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func init() { register(newSolveCommand) }

type solveCommand struct {
	instance instanceFlags
	search   solveFlags
	connect  connectFlags
	output   outputFlags
	view     viewFlags
	initial  string
}

func newSolveCommand() *cobra.Command {
	c := &solveCommand{}
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Plan routes for an instance",
		Long: `Plan routes for an instance. FILE is JSON, CSV, XLSX, VRPLIB, Solomon or DIMACS,
and - is standard input. Ctrl-C prints the best plan so far.`,
		Example: `  splitroute example | splitroute solve -
  splitroute solve orders.csv --capacity 18 --speed 50 --output csv > plan.csv
  splitroute solve eil22.sd --vehicles min --time 2s --output json`,
		Args: takes("FILE"),
		RunE: c.run,
	}
	flags := cmd.Flags()
	c.output.add(flags)
	c.view.add(flags)
	c.search.add(flags)
	addInitial(flags, &c.initial)
	c.instance.add(flags)
	addGroup(flags, "Server", c.connect.add)
	return cmd
}

func addInitial(flags *pflag.FlagSet, path *string) {
	addGroup(flags, "Search", func(flags *pflag.FlagSet) {
		flags.StringVar(path, "initial", "", "start from the `PLAN` in this file, repaired if the orders have changed")
	})
}

func (c *solveCommand) run(cmd *cobra.Command, args []string) error {
	server, stop, err := c.view.open(cmd, &c.connect)
	if err != nil {
		return err
	}
	defer stop()
	source, err := c.instance.loadFor(cmd, args[0], server)
	if err != nil {
		return err
	}
	if err := cmp.Or(c.output.suits(source.Instance), c.view.suits(source.Instance)); err != nil {
		return err
	}
	request := &pb.SolveRequest{Instance: source.Instance, Options: c.search.options()}
	if c.initial != "" {
		plan, err := c.instance.loadPlan(cmd, c.initial, source.Instance)
		if err != nil {
			return err
		}
		request.Initial = plan.Solution
	}
	deduct(cmd, request.Options, c.instance.parsing)

	result, err := c.output.follow(cmd, request.Options, c.view.showing(cmd, server.Solve(cmd.Context(), request)))
	if result == nil {
		return about(source, err)
	}
	return cmp.Or(about(source, err), c.output.print(cmd, source.Instance, result), c.view.finish(cmd, source.Instance, result))
}

// deduct takes the time spent on a large file out of the search's, so that the
// whole command keeps to the limit.
func deduct(cmd *cobra.Command, options *pb.SolveOptions, spent time.Duration) {
	const free = 250 * time.Millisecond
	limit := timeLimit(options)
	left := max(limit-(spent-free), time.Second)
	if left >= limit {
		return
	}
	options.TimeLimit = durationpb.New(left)
	if left < limit*3/4 {
		printNotes(cmd, []string{fmt.Sprintf("Reading took %.1f s, which leaves %.1f s of --time for the search.", spent.Seconds(), left.Seconds())})
	}
}
