package main

import (
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/monitor"
	"github.com/splitroute/splitroute/internal/plot"
)

// viewFlags ask to see a solve: live in a browser, or as a drawing of its plan.
type viewFlags struct {
	plot    string
	monitor bool
}

func (f *viewFlags) add(flags *pflag.FlagSet) {
	addGroup(flags, "Output", func(flags *pflag.FlagSet) {
		flags.StringVar(&f.plot, "plot", "", "draw the plan into this `FILE.svg`")
		flags.BoolVar(&f.monitor, "monitor", false, "watch the solve in a browser")
	})
}

// suits refuses a plot that cannot be drawn or saved, before the search and not
// after it.
func (f *viewFlags) suits(in *pb.Instance) error {
	if f.plot == "" {
		return nil
	}
	if !strings.EqualFold(filepath.Ext(f.plot), ".svg") {
		return badInputf("--plot: the drawing is SVG, but %s does not end in .svg", f.plot)
	}
	if _, err := os.Stat(filepath.Dir(f.plot)); err != nil {
		return badInputf("--plot: %w", err)
	}
	if err := plot.Supports(in); err != nil {
		return badInputf("--plot: %w", err)
	}
	return nil
}

// draw writes the plot, if one is wanted and there is a plan.
func (f *viewFlags) draw(in *pb.Instance, result *pb.Result) error {
	if f.plot == "" || result.GetSolution() == nil {
		return nil
	}
	drawing, err := plot.SVG(in, result.GetSolution())
	if err == nil {
		err = os.WriteFile(f.plot, []byte(drawing), 0o666)
	}
	if err != nil {
		return fmt.Errorf("--plot: %w", err)
	}
	return nil
}

// showing passes the updates on, and opens their job on the page at the first of them.
func showing(cmd *cobra.Command, page string, updates iter.Seq2[*pb.Update, error]) iter.Seq2[*pb.Update, error] {
	return func(yield func(*pb.Update, error) bool) {
		opened := false
		for update, err := range updates {
			if !opened && err == nil {
				opened = true
				address := monitor.JobURL(page, update.GetJobId())
				fmt.Fprintln(cmd.ErrOrStderr(), "monitor at", address)
				// A browser's chatter must not mix with the plan, and where there is no
				// browser the printed address serves.
				browser.Stdout, browser.Stderr = nil, nil
				go func() { _ = browser.OpenURL(address) }()
			}
			if !yield(update, err) {
				return
			}
		}
	}
}

// keepPage waits for a person at a terminal, since the page goes with this process.
func keepPage(cmd *cobra.Command) {
	if cmd.Context().Err() == nil && term.IsTerminal(int(os.Stderr.Fd())) {
		fmt.Fprintln(cmd.ErrOrStderr(), "The page stays up until you press Ctrl-C.")
		<-cmd.Context().Done()
	}
}
