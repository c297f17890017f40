package main

import (
	"errors"

	"github.com/spf13/cobra"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/protobuf/proto"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/wire"
)

type compareCommand struct {
	inputFlags
	search solveFlags
	output outputFlags
}

func newCompareCommand() *cobra.Command {
	c := &compareCommand{}
	cmd := &cobra.Command{
		Use:   "compare FILE",
		Short: "Show what splitting saves, in cost and vehicles",
		Long: `Run the same search twice, each for the whole time limit: once free to split orders,
and once with no more stops at a site than the vehicles that may go there need.`,
		Example: "  splitroute example | splitroute compare - --time 2s",
		Args:    takes("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return c.with(cmd, args[0], func(server *client.Client, in *pb.Instance) error { return c.run(cmd, server, in) })
		},
	}
	flags := cmd.Flags()
	addOutput(flags, &c.output.output, "text", "json")
	flags.BoolVarP(&c.output.quiet, "quiet", "q", false, "show no progress")
	c.search.add(flags)
	c.add(flags)
	return cmd
}

func (c *compareCommand) run(cmd *cobra.Command, server *client.Client, in *pb.Instance) error {
	if err := fetchMatrices(cmd, server, in); err != nil {
		return err
	}
	solve := func(in *pb.Instance) (*pb.Result, error) {
		options := c.search.options()
		updates := server.Solve(cmd.Context(), &pb.SolveRequest{Instance: in, Options: options})
		result, err := c.output.follow(cmd, options, c.instance.roads.tracing(cmd, in, updates))
		if err == nil && cmd.Context().Err() != nil {
			return nil, errors.New("interrupted, and searches of unequal length do not compare")
		}
		return result, err
	}

	limited := proto.CloneOf(in)
	format.LimitVisits(limited)
	unsplit, err := solve(limited)
	if detail[*errdetails.ErrorInfo](err).GetReason() == wire.ReasonInfeasible {
		refusal, _ := errors.AsType[statusError](err)
		unsplit = &pb.Result{Notes: []string{"Without splitting: " + refusal.GRPCStatus().Message()}}
	} else if err != nil {
		return err
	}
	shared, err := solve(in)
	if err != nil {
		return err
	}

	write := comparison.writeText
	if c.output.output == "json" {
		write = comparison.writeJSON
	}
	if err := write(comparison{in, shared, unsplit}, cmd.OutOrStdout()); err != nil {
		return err
	}
	printNotes(cmd, append(unsplit.GetNotes(), shared.GetNotes()...))
	if shared.GetSolution() == nil && unsplit.GetSolution() == nil {
		return errNoPlan
	}
	return nil
}
