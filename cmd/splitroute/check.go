package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/proto"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/plan"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/vrp"
)

type checkCommand struct {
	inputFlags
	output string
	start  startFlags
}

func newCheckCommand() *cobra.Command {
	c := &checkCommand{}
	cmd := &cobra.Command{
		Use:   "check FILE PLAN",
		Short: "Test a plan against every rule of its instance",
		Long: `Test a plan against every rule of its instance, and against the cost that it states.
PLAN is JSON, CSV, XLSX, a .sol file or a TSPLIB tour. A plan that breaks a rule
gives exit status 3. --output writes a plan that passes in another format.`,
		Example: "  splitroute check orders.json plan.csv\n  splitroute check CMT6.vrp CMT6.sol --rounding exact",
		Args:    takes("FILE", "PLAN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return c.with(cmd, args[0], func(server *client.Client, in *pb.Instance) error { return c.run(cmd, server, in, args[1]) })
		},
	}
	addOutput(cmd.Flags(), &c.output, append([]string{"verdict"}, render.Outputs...)...)
	cmd.Flags().StringVar(&c.start.now, "now", "", "judge a plan that was made at `TIME`, whose trips that had started by then are locked")
	cmd.Flags().StringVar(&c.start.initial, "initial", "", "with --now, take those trips from this earlier `PLAN`, so that they must not have changed")
	c.add(cmd.Flags())
	return cmd
}

func (c *checkCommand) run(cmd *cobra.Command, server *client.Client, in *pb.Instance, planPath string) error {
	plan, err := c.instance.loadPlan(cmd, planPath, in)
	if err != nil {
		return err
	}
	if err := c.lock(cmd, server, in, plan); err != nil {
		return err
	}
	verdict, err := judge(cmd.Context(), server, in, plan)
	if err != nil {
		return err
	}
	verdict.Notes = append(verdict.Notes, c.instance.roads.trace(cmd, in, verdict.GetSolution())...)
	printNotes(cmd, verdict.GetNotes())
	if valid := verdict.GetSolution(); valid != nil && plan.Scale(valid.GetCost()) != 1 {
		printNotes(cmd, []string{fmt.Sprintf("The plan states %s, which is its cost times %g.", plan.StatedCost, plan.Scale(valid.GetCost()))})
	}
	if c.output == "json" {
		if err := apijson.Write(cmd.OutOrStdout(), verdict); err != nil {
			return err
		}
	}
	switch broken := verdict.GetViolation(); {
	case broken != nil:
		return exitError{errors.New("the plan is not valid: " + broken.GetMessage() + nowHint(in, plan) + roundingHint(cmd.Context(), server, in, plan)), exitNoPlan}
	case c.output == "json":
		return nil
	case c.output == "verdict":
		_, err := fmt.Fprintln(cmd.OutOrStdout(), "The plan is valid.", render.Summary(in, verdict.GetSolution()))
		return err
	default:
		return writePlan(cmd, c.output, in, verdict.GetSolution())
	}
}

// lock applies --now, as solve did when it made the plan.
func (c *checkCommand) lock(cmd *cobra.Command, server *client.Client, in *pb.Instance, plan *plan.Plan) (err error) {
	switch {
	case c.start.initial == "":
		_, err = c.start.applyNow(cmd, server, in, proto.CloneOf(plan.Solution))
	case c.start.now == "":
		err = badInputf("--initial has no use without --now")
	default:
		_, err = c.start.load(cmd, &c.instance, server, in)
	}
	return err
}

// nowHint is for a plan that has locked trips, though its instance has none.
func nowHint(in *pb.Instance, plan *plan.Plan) string {
	if len(in.GetLockedRoutes()) == 0 && slices.ContainsFunc(plan.Solution.GetRoutes(), (*pb.Route).GetLocked) {
		return "\nThe plan has locked trips: give the --now that it was made with."
	}
	return ""
}

// writePlan prints a plan that no search of ours found.
func writePlan(cmd *cobra.Command, output string, in *pb.Instance, solution *pb.Solution) error {
	if err := canPrint(output, in); err != nil {
		return err
	}
	return render.Write(cmd.OutOrStdout(), output, in, &pb.Result{Solution: solution})
}

// judge has the server check a plan, and itself checks a cost that is stated rounded.
func judge(ctx context.Context, server *client.Client, in *pb.Instance, plan *plan.Plan) (*pb.CheckResponse, error) {
	verdict, err := server.Check(ctx, &pb.CheckRequest{Instance: in, Solution: plan.Solution})
	if valid := verdict.GetSolution(); valid != nil && !plan.Agrees(valid.GetCost()) {
		verdict.Verdict = &pb.CheckResponse_Violation{Violation: &pb.Violation{
			Rule:    string(vrp.RuleCost),
			Message: fmt.Sprintf("the plan claims to cost %s but costs %.10g", plan.StatedCost, valid.GetCost()),
		}}
	}
	return verdict, err
}

// roundingHint names a rounding under which the plan is valid at its stated cost.
// Published sets do not always round as their files say.
func roundingHint(ctx context.Context, server *client.Client, in *pb.Instance, plan *plan.Plan) string {
	if in.GetCosts() != nil || in.GetRoads() != nil || in.GetShortestPaths() || plan.StatedCost == "" && plan.Solution.Cost == nil {
		return ""
	}
	defer func(rounding pb.Rounding) { in.Rounding = rounding }(in.GetRounding())
	for _, name := range slices.Sorted(maps.Keys(format.Roundings)) {
		in.Rounding = format.Roundings[name]
		if verdict, _ := judge(ctx, server, in, plan); verdict.GetSolution() != nil {
			return "\nIt is valid with --rounding " + name + "."
		}
	}
	return ""
}
