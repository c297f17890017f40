package main

import (
	"github.com/spf13/cobra"

	"github.com/splitroute/splitroute/examples"
	"github.com/splitroute/splitroute/internal/format/sheet"
)

func newExampleCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "example [flour|day|template]",
		Short: "Print a built-in example, or a workbook to fill in",
		Long: `Print a built-in example, or a workbook to fill in:

  flour     pallets from a mill, on trucks that make one trip (the default)
  day       a builders' merchant: several trips, weight, hours and access
  template  an XLSX workbook of orders, fleet and depots, with a few rows of each`,
		Example: `  splitroute example | splitroute solve -
  splitroute example day | splitroute solve - --output html > sheets.html
  splitroute example template > orders.xlsx`,
		ValidArgs: []string{"flour", "day", "template"},
		Args:      cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
		RunE: func(cmd *cobra.Command, args []string) error {
			content, err := example(append(args, "flour")[0])
			if err == nil {
				_, err = cmd.OutOrStdout().Write(content)
			}
			return err
		},
	}
}

func example(name string) ([]byte, error) {
	switch name {
	case "day":
		return examples.Day, nil
	case "template":
		if err := wantFile("orders.xlsx"); err != nil {
			return nil, err
		}
		return sheet.Template()
	default:
		return examples.Flour, nil
	}
}
