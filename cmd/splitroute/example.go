package main

import (
	"github.com/spf13/cobra"

	"github.com/splitroute/splitroute/examples"
)

func newExampleCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "example [flour|day]",
		Short: "Print a built-in example instance",
		Long: `Print a built-in example instance:

  flour     pallets from a mill, on trucks that make one trip (the default)
  day       a builders' merchant: several trips, weight, hours and access`,
		Example:   "  splitroute example | splitroute solve -\n  splitroute example day | splitroute solve - --output html > sheets.html",
		ValidArgs: []string{"flour", "day"},
		Args:      cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
		RunE: func(cmd *cobra.Command, args []string) error {
			example := examples.Instance
			if len(args) > 0 && args[0] == "day" {
				example = examples.Day
			}
			_, err := cmd.OutOrStdout().Write(example)
			return err
		},
	}
}
