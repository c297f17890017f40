package main

import (
	"github.com/spf13/cobra"

	"github.com/splitroute/splitroute/examples"
)

func newExampleCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "example",
		Short:   "Print the built-in example instance",
		Example: "  splitroute example | splitroute solve -",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := cmd.OutOrStdout().Write(examples.Instance)
			return err
		},
	}
}
