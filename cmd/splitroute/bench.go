package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/splitroute/splitroute/internal/bench"
	"github.com/splitroute/splitroute/internal/format"
)

type benchFlags struct {
	studyFlags
	connect                connectFlags
	roads                  roadFlags
	suites, names, compare []string
	reference              string
	seeds                  uint16
	reportOnly             bool
}

func newBenchCommand() *cobra.Command {
	var f benchFlags
	cmd := &cobra.Command{
		Use:   "bench MANIFEST",
		Short: "Measure the solver on the instances of a manifest",
		Long: `Solve the instances that a CSV file lists, check each plan, and report the gap to
the best known cost, the time to the best plan and the primal integral.

Every finished run is kept in the --results folder, and the same command goes on where
it was interrupted.`,
		Example: `  splitroute bench manifest.csv --suite belenguer --seeds 3 --time 10s
  splitroute bench manifest.csv --name 'S51*' --compare other-solver.csv`,
		Args: takes("MANIFEST"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.suites, "suite", nil, "only these `SUITES`, by name or pattern")
	flags.StringSliceVar(&f.names, "name", nil, "only these `INSTANCES`, by name or pattern")
	flags.Uint16Var(&f.seeds, "seeds", 1, "run `N` seeds, counting up from --seed")
	flags.StringVar(&f.reference, "reference", "", "the manifest's `COLUMN` of reference costs (default best_known)")
	flags.StringArrayVar(&f.compare, "compare", nil, "show other solvers' results from this CSV `FILE` too (repeatable)")
	flags.BoolVar(&f.reportOnly, "report-only", false, "solve nothing, and report the runs that are kept")
	f.add(flags, "bench-results")
	f.solve.add(flags)
	f.roads.add(flags)
	addGroup(flags, "Server", f.connect.add)
	return cmd
}

func (f *benchFlags) run(cmd *cobra.Command, manifest string) error {
	ctx := cmd.Context()
	config, err := f.config(manifest)
	if err != nil {
		return err
	}
	others, err := bench.ReadOthers(f.compare)
	if err != nil {
		return badInput(err)
	}
	c, stop, err := f.connect.open()
	if err != nil {
		return err
	}
	defer stop()
	if config.Server, err = c.GetServerInfo(ctx); err != nil {
		return err
	}
	if f.connect.address == "" {
		config.Build = programDigest()
	}
	var roadFault error // which is not always the input's
	config.Roads, config.Complete = f.roads.chosen(), func(source *format.Source) error {
		if roadFault = f.roads.apply(cmd, source.Instance, config.Server.GetLimits()); roadFault == nil {
			roadFault = fetchMatrices(cmd, c, source.Instance)
		}
		return about(source, roadFault)
	}
	study, err := bench.Open(config)
	if roadFault != nil {
		return err
	} else if err != nil {
		return badInput(err)
	}

	var stopped error
	if !f.reportOnly {
		if err := f.makeFolder(); err != nil {
			return err
		}
		if done, all := study.Count(); done > 0 {
			fmt.Fprintf(cmd.ErrOrStderr(), "%d of %d runs are already in %s\n", done, all, f.results)
		}
		if stopped = study.Run(ctx, c, cmd.ErrOrStderr()); stopped != nil && ctx.Err() != nil {
			stopped = errors.New("interrupted: the same command goes on from here")
		}
	}
	if done, _ := study.Count(); done == 0 && stopped != nil {
		return stopped
	} else if done == 0 {
		return badInputf("%s holds none of these runs", f.results)
	}
	findings, err := study.Report(others)
	if err != nil {
		return errors.Join(stopped, err)
	}
	fmt.Fprint(cmd.OutOrStdout(), findings.Instances, "\n", findings.Summary)
	pointToReport(cmd, findings.Notes, findings.Page)
	return stopped
}

func (f *benchFlags) config(manifest string) (bench.Config, error) {
	config := bench.Config{Seeds: int(f.seeds), Parallel: f.parallel, Folder: bench.Folder(f.results), Adopt: f.reportOnly}
	if f.seeds == 0 {
		return config, badInputf("--seeds must be at least 1")
	}
	cases, err := bench.ReadManifest(manifest, f.reference)
	if err != nil {
		return config, badInput(err)
	}
	if config.Cases, err = bench.Select(cases, f.suites, f.names); err != nil {
		return config, badInputf("%s: %w", manifest, err)
	}
	config.Options, err = f.options()
	return config, err
}

// programDigest tells apart builds that share a version, as those of a working
// tree do. It is empty if the program cannot read itself.
func programDigest() string {
	path, err := os.Executable()
	if err != nil {
		return ""
	}
	program, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer program.Close()
	digest := sha256.New()
	if _, err := io.Copy(digest, program); err != nil {
		return ""
	}
	return fmt.Sprintf("%.4x", digest.Sum(nil))
}
