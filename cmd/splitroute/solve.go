package main

import (
	"cmp"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

type solveCommand struct {
	inputFlags
	search solveFlags
	output outputFlags
	view   viewFlags
	start  startFlags
}

func newSolveCommand() *cobra.Command {
	c := &solveCommand{}
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Plan routes for an instance",
		Long: `Plan routes for an instance. FILE is CSV, XLSX, the API's or VROOM's JSON, or a
VRPLIB, Solomon, DIMACS or Cordeau file, and - is standard input. Ctrl-C prints the
best plan so far.`,
		Example: `  splitroute example | splitroute solve -
  splitroute solve orders.csv --capacity 18 --speed 50 --output csv > plan.csv
  splitroute solve today.json --initial morning.json --now 11:30
  splitroute solve eil22.sd --vehicles min --time 2s --output json`,
		Args: takes("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			c.connect.wantsPage = c.view.monitor
			if err := c.instance.roads.leaveToJob(&c.connect); err != nil {
				return err
			}
			return c.with(cmd, args[0], func(server *client.Client, in *pb.Instance) error { return c.run(cmd, server, in) })
		},
	}
	flags := cmd.Flags()
	c.output.add(flags)
	c.view.add(flags)
	c.search.add(flags)
	c.start.add(flags)
	c.add(flags)
	return cmd
}

func (c *solveCommand) run(cmd *cobra.Command, server *client.Client, in *pb.Instance) error {
	if err := cmp.Or(c.output.suits(in), c.view.suits(in)); err != nil {
		return err
	}
	initial, err := c.start.load(cmd, &c.instance, server, in)
	if err != nil {
		return err
	}
	request := &pb.SolveRequest{Instance: in, Options: c.search.options(), Initial: initial}
	deduct(cmd, request.Options, c.instance.parsing+handling(request))
	if c.connect.address == "" {
		spareMemory(in)
	}

	updates := c.instance.roads.tracing(cmd, in, server.Solve(cmd.Context(), request))
	if c.view.monitor {
		updates = showing(cmd, c.connect.page, updates)
	}
	result, err := c.output.follow(cmd, request.Options, updates)
	if result == nil {
		return err
	}
	err = cmp.Or(err, c.output.print(cmd, in, result), c.view.draw(in, result))
	if c.view.monitor && c.connect.address == "" {
		keepPage(cmd)
	}
	return err
}

// handling is about how long it takes to hand a request to the server, and to print its result.
func handling(request *pb.SolveRequest) time.Duration {
	const perOrder, perVisit = 35 * time.Microsecond, 12 * time.Microsecond
	visits := 0
	for _, route := range slices.Concat(request.GetInitial().GetRoutes(), request.GetInstance().GetLockedRoutes()) {
		visits += len(route.GetVisits())
	}
	return perOrder*time.Duration(len(request.GetInstance().GetCustomers())) + perVisit*time.Duration(visits)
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
		printNotes(cmd, []string{fmt.Sprintf("Reading and printing take about %.1f s, which leaves %.1f s of --time for the search.", spent.Seconds(), left.Seconds())})
	}
}

// spareMemory has the heap of a large solve grow by half between collections, and not
// double. The process holds the client's, the server's and the engine's copy of it.
func spareMemory(in *pb.Instance) {
	const large = 10_000
	if len(in.GetCustomers()) > large && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(50)
	}
}
