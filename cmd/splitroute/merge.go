package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/splitroute/splitroute/internal/format/plan"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

func newMergeCommand() *cobra.Command {
	c := &convertCommand{}
	return c.addFlags(&cobra.Command{
		Use:   "merge FILE SOLUTION",
		Short: "Turn another solver's solution over the pieces into a plan",
		Long: `Turn another solver's solution for "convert --output vrplib" into a checked plan.
Give the same FILE and flags as to convert. SOLUTION is a .sol file or a TSPLIB tour.`,
		Example: "  splitroute merge orders.json pieces.sol --max-trucks 2",
		Args:    takes("FILE", "SOLUTION"),
		RunE:    c.merge,
	}, render.Outputs...)
}

func (c *convertCommand) merge(cmd *cobra.Command, args []string) error {
	source, err := c.instance.load(cmd, args[0])
	if err != nil {
		return err
	}
	pieces, err := c.cut(cmd, source)
	if err != nil {
		return err
	}
	file, err := c.instance.open(cmd.Context(), args[1])
	if err != nil {
		return err
	}
	routes, err := plan.ReadPieces(file, pieces, c.instance.options)
	if err != nil {
		return badInput(err)
	}
	routes = split.Merge(pieces.Instance, routes)
	evaluation, err := vrp.Evaluate(pieces.Instance, routes)
	if err != nil {
		return exitError{fmt.Errorf("the merged plan is not valid: %w", err), exitNoPlan}
	}
	merged := wire.Solution(pieces.Instance, routes, evaluation)
	printNotes(cmd, c.instance.roads.trace(cmd, source.Instance, merged))
	return writePlan(cmd, c.output, source.Instance, merged)
}
