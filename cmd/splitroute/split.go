package main

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/text"
)

func newSplitCommand() *cobra.Command {
	var (
		input  inputFlags
		pieces splitFlags
		output string
	)
	cmd := &cobra.Command{
		Use:   "split FILE",
		Short: "Cut an instance's orders into pieces, without solving",
		Long: `Cut an instance's orders into pieces, by the lossless rule unless --split names
another, and say whether a best plan can still be made of them.`,
		Example: "  splitroute split eil22.sd --vehicles min --max-trucks 2 --threshold 0.4",
		Args:    takes("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return input.with(cmd, args[0], func(server *client.Client, in *pb.Instance) error {
				report, err := server.Split(cmd.Context(), &pb.SplitRequest{Instance: in, Options: pieces.options()})
				if err != nil {
					return err
				}
				if output == "json" {
					return apijson.Write(cmd.OutOrStdout(), report)
				}
				return writeSplitReport(cmd.OutOrStdout(), in, report)
			})
		},
	}
	addOutput(cmd.Flags(), &output, "text", "json")
	pieces.add(cmd.Flags())
	input.add(cmd.Flags())
	return cmd
}

func writeSplitReport(w io.Writer, in *pb.Instance, report *pb.SplitReport) error {
	demands := map[string]float64{}
	for _, customer := range in.GetCustomers() {
		demands[customer.GetId()] = customer.GetDemand()
	}
	rows, sampled := [][]string{{"Customer", "Demand", "Ways kept", "Pieces"}}, false
	for _, order := range report.GetPieces() {
		id := order.GetCustomerId()
		rows = append(rows, []string{id, text.Exact(demands[id]), percent(order.GetCoverage()), listPieces(order.GetQuantities())})
		sampled = sampled || order.GetCoverage().GetSamples() > 0
	}
	lines := append(text.Align("lrrl", rows), "",
		fmt.Sprintf("Rule %s, for at most %s to an order, with threshold %s.",
			format.NameOf(report.GetRule(), format.SplitRules), text.Count(int(report.GetMaxTrucks()), "vehicle"), text.Exact(report.GetThreshold())),
		fmt.Sprintf("Size %d with the depots; fully lossless it is %d.", report.GetSize(), report.GetFullSize()),
		"Ways kept is the share of the ways to divide an order among those vehicles that its pieces can form.")
	if sampled {
		lines = append(lines, "A share marked ~ was estimated from a sample.")
	}
	if report.GetLossless() {
		lines = append(lines, "The split is lossless: a best plan can be made of these pieces.")
	} else {
		lines = append(lines, "The split is not lossless:")
	}
	for _, loss := range report.GetLosses() {
		lines = append(lines, "  "+text.Printable(loss))
	}
	_, err := fmt.Fprintln(w, strings.Join(lines, "\n"))
	return err
}

// percent rounds down, so that only all ways are 100%.
func percent(coverage *pb.Coverage) string {
	if coverage == nil {
		return ""
	}
	text := text.Rounded(math.Floor(coverage.GetShare()*1000+1e-9)/10) + "%"
	if coverage.GetSamples() > 0 {
		return "~" + text
	}
	return text
}

// listPieces writes a run of equal pieces as count×amount.
func listPieces(quantities []float64) string {
	var runs []string
	for len(quantities) > 0 {
		count := 1
		for count < len(quantities) && quantities[count] == quantities[0] {
			count++
		}
		run := text.Exact(quantities[0])
		if count > 1 {
			run = strconv.Itoa(count) + "×" + run
		}
		runs, quantities = append(runs, run), quantities[count:]
	}
	return strings.Join(runs, " ")
}
