package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/protobuf/proto"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/internal/format/text"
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
and once with no more visits to a customer than the largest vehicle needs.`,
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
	solve := func(in *pb.Instance) (*pb.Result, error) {
		options := c.search.options()
		result, err := c.output.follow(cmd, options, server.Solve(cmd.Context(), &pb.SolveRequest{Instance: in, Options: options}))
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

	write := writeComparison
	if c.output.output == "json" {
		write = writeComparisonJSON
	}
	if err := write(cmd.OutOrStdout(), shared, unsplit); err != nil {
		return err
	}
	printNotes(cmd, append(unsplit.GetNotes(), shared.GetNotes()...))
	if shared.GetSolution() == nil && unsplit.GetSolution() == nil {
		return errNoPlan
	}
	return nil
}

// saving is what splitting saves. It is negative where splitting did worse.
type saving struct {
	Cost     float64 `json:"cost"`
	Share    float64 `json:"share"`
	Vehicles int     `json:"vehicles"`
}

// savingOf returns nil unless both searches found a plan.
func savingOf(shared, unsplit *pb.Solution) *saving {
	if shared == nil || unsplit == nil {
		return nil
	}
	saved := &saving{Cost: unsplit.GetCost() - shared.GetCost(), Vehicles: len(unsplit.GetRoutes()) - len(shared.GetRoutes())}
	if unsplit.GetCost() > 0 {
		saved.Share = saved.Cost / unsplit.GetCost()
	}
	return saved
}

func writeComparison(w io.Writer, shared, unsplit *pb.Result) error {
	rows := [][]string{{"", "Cost", "Vehicles", "Visits", "Shared orders"}}
	for i, solution := range []*pb.Solution{unsplit.GetSolution(), shared.GetSolution()} {
		row, visits := []string{[]string{"Fewest visits", "Free to split"}[i], "no plan"}, 0
		for _, route := range solution.GetRoutes() {
			visits += len(route.GetVisits())
		}
		if solution != nil {
			row = append(row[:1], text.Rounded(solution.GetCost()),
				strconv.Itoa(len(solution.GetRoutes())), strconv.Itoa(visits), strconv.Itoa(render.SharedOrders(solution)))
		}
		rows = append(rows, row)
	}
	lines := text.Align("lrrrr", rows)

	const noise = 1e-9
	switch saved := savingOf(shared.GetSolution(), unsplit.GetSolution()); {
	case saved == nil && shared.GetSolution() != nil:
		lines = append(lines, "", "Only splitting gave a plan.")
	case saved == nil:
	case saved.Share <= noise:
		lines = append(lines, "", "Splitting saved no cost in this search.")
	case saved.Vehicles < 0:
		lines = append(lines, "", fmt.Sprintf("Splitting saves %s (%.1f%%), with %s more.",
			text.Rounded(saved.Cost), 100*saved.Share, text.Count(-saved.Vehicles, "vehicle")))
	default:
		lines = append(lines, "", fmt.Sprintf("Splitting saves %s (%.1f%%) and %s.",
			text.Rounded(saved.Cost), 100*saved.Share, text.Count(saved.Vehicles, "vehicle")))
	}
	_, err := fmt.Fprintln(w, strings.Join(lines, "\n"))
	return err
}

func writeComparisonJSON(w io.Writer, shared, unsplit *pb.Result) error {
	var sharedJSON, unsplitJSON bytes.Buffer
	if err := cmp.Or(apijson.WriteLine(&sharedJSON, shared), apijson.WriteLine(&unsplitJSON, unsplit)); err != nil {
		return err
	}
	return apijson.WriteValue(w, struct {
		Saving  *saving         `json:"saving,omitempty"`
		Split   json.RawMessage `json:"split"`
		Unsplit json.RawMessage `json:"unsplit"`
	}{savingOf(shared.GetSolution(), unsplit.GetSolution()), sharedJSON.Bytes(), unsplitJSON.Bytes()})
}
