package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/sweep"
)

type sweepFlags struct {
	studyFlags
	input                 inputFlags
	maxTrucks, thresholds string
	bestKnown             float64
}

func newSweepCommand() *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:   "sweep FILE",
		Short: "Solve an instance over a grid of --max-trucks and --threshold",
		Long: `Solve an instance with the lossless rule at each --max-trucks and --threshold, and
with the two coin rules. Cells with the same pieces are solved once, and the
stopping rules apply to each solve. A list is like 2,3,5 or FROM:TO or FROM:TO:STEP.`,
		Example: "  splitroute sweep S51D4.sd --time 2s --max-trucks 2:5 --threshold 0:1:0.1",
		Args:    takes("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			config, err := f.config()
			if err != nil {
				return err
			}
			return f.input.with(cmd, args[0], func(server *client.Client, in *pb.Instance) error {
				config.Instance = in
				return f.run(cmd, server, config)
			})
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.maxTrucks, "max-trucks", "2:8", "the `LIST` of most vehicles to an order")
	flags.StringVar(&f.thresholds, "threshold", "0:1:0.05", "the `LIST` of shares of the capacity above which an order is split")
	flags.Func("best-known", "measure gaps to this `COST` (default: the best found)", func(value string) (err error) {
		f.bestKnown, err = text.ParseAmount(value)
		return err
	})
	f.add(flags, "sweep-results")
	f.solve.addSearch(flags)
	f.input.add(flags)
	return cmd
}

func (f *sweepFlags) run(cmd *cobra.Command, server *client.Client, config sweep.Config) (err error) {
	ctx := cmd.Context()
	if config.Server, err = server.GetServerInfo(ctx); err != nil {
		return err
	}
	if err := fetchMatrices(cmd, server, config.Instance); err != nil {
		return err
	}
	study, err := sweep.Plan(ctx, server, config)
	if err != nil {
		return err
	}
	if err := f.makeFolder(); err != nil {
		return err
	}

	stopped := study.Run(ctx, server, cmd.ErrOrStderr())
	if stopped != nil && ctx.Err() != nil {
		stopped = errors.New("interrupted")
	}
	if study.Count() == 0 {
		return stopped
	}
	findings, err := study.Report(f.results, cmp.Or(config.Instance.GetName(), "standard input"))
	if err != nil {
		return errors.Join(stopped, err)
	}
	fmt.Fprint(cmd.OutOrStdout(), findings.Frontier)
	pointToReport(cmd, findings.Notes, findings.Page)
	return stopped
}

func (f *sweepFlags) config() (config sweep.Config, err error) {
	config = sweep.Config{Parallel: f.parallel, BestKnown: f.bestKnown}
	if config.MaxTrucks, err = sweep.ParseMaxTrucks(f.maxTrucks); err != nil {
		return config, badInputf("--max-trucks: %w", err)
	}
	if config.Thresholds, err = sweep.ParseThresholds(f.thresholds); err != nil {
		return config, badInputf("--threshold: %w", err)
	}
	config.Options, err = f.options()
	return config, err
}
