package main

import (
	"github.com/spf13/cobra"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/academic"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/wire"
)

// convertCommand has the flags of convert and of merge, which must agree for the
// one to undo the other. Neither needs a server.
type convertCommand struct {
	instance instanceFlags
	pieces   splitFlags
	output   string
}

func (c *convertCommand) addFlags(cmd *cobra.Command, outputs ...string) *cobra.Command {
	addOutput(cmd.Flags(), &c.output, outputs...)
	c.pieces.add(cmd.Flags())
	c.instance.add(cmd.Flags())
	return cmd
}

func newConvertCommand() *cobra.Command {
	c := &convertCommand{}
	return c.addFlags(&cobra.Command{
		Use:   "convert FILE",
		Short: "Write an instance as JSON for the API, or its pieces as VRPLIB",
		Long: `Write an instance as JSON for the API. With --output vrplib, cut its orders into
pieces and write those for a solver that cannot split; merge reads its solution.`,
		Example: `  splitroute convert orders.xlsx --speed 50 > orders.json
  splitroute convert orders.json --output vrplib --max-trucks 2 > pieces.vrp`,
		Args: takes("FILE"),
		RunE: c.convert,
	}, "json", "vrplib")
}

func (c *convertCommand) convert(cmd *cobra.Command, args []string) error {
	source, err := c.instance.load(cmd, args[0])
	if err != nil {
		return err
	}
	defaults := limits.WithDefaults(nil)
	if c.output == "json" {
		if proto.Size(c.pieces.options()) > 0 {
			return badInputf("the splitting flags apply only to --output vrplib")
		}
		if _, err := wire.ReadInstance(source.Instance, defaults); err != nil {
			return about(source, err)
		}
		return apijson.Write(cmd.OutOrStdout(), source.Instance)
	}
	pieces, err := c.cut(cmd, source)
	if err != nil {
		return err
	}
	if err := pieces.CanWrite(defaults); err != nil {
		return badInput(err)
	}
	notes, err := pieces.WriteVRPLIB(cmd.OutOrStdout())
	printNotes(cmd, notes)
	return err
}

// cut makes the pieces that the server's Split would.
func (c *convertCommand) cut(cmd *cobra.Command, source *format.Source) (academic.Pieces, error) {
	request, err := wire.ReadSplit(&pb.SplitRequest{Instance: source.Instance, Options: c.pieces.options()}, limits.WithDefaults(nil))
	if err != nil {
		return academic.Pieces{}, about(source, err)
	}
	if request.AwaitsRoads {
		return academic.Pieces{}, errNoProfiles
	}
	in, err := request.Resolve(cmd.Context())
	if err != nil {
		return academic.Pieces{}, err
	}
	expansion, err := request.Cut.Expand(in)
	if err != nil {
		return academic.Pieces{}, err
	}
	return academic.Pieces{Instance: in, Quantities: expansion.Pieces}, nil
}
