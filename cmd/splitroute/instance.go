package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/plan"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// instanceFlags say how to read an instance, and what to change in it.
type instanceFlags struct {
	options                           format.Options
	depots, fleet, costs, travelTimes string
	roads                             roadFlags

	// parsing is how long the instance and any plan took to load, once their files were there.
	parsing   time.Duration
	stdinUsed bool
}

func (f *instanceFlags) add(flags *pflag.FlagSet) {
	addGroup(flags, "Instance", func(flags *pflag.FlagSet) {
		flags.StringVar(&f.depots, "depots", "", "take the depots from this spreadsheet `FILE`")
		flags.StringVar(&f.fleet, "fleet", "", "take the vehicle types from this spreadsheet `FILE`")
		flags.StringVar(&f.costs, "costs", "", "take the matrix of costs from this spreadsheet or saved road table `FILE`")
		flags.StringVar(&f.travelTimes, "travel-times", "", "take the matrix of travel times from this spreadsheet or saved road table `FILE`")
		addReadingFlags(flags, &f.options)
	})
	f.roads.add(flags)
}

// loadFor is load within the limits of the server that the instance is for. An
// instance with no name gets its file's, to tell it from other jobs there.
func (f *instanceFlags) loadFor(cmd *cobra.Command, path string, server *client.Client) (*format.Source, error) {
	info, err := server.GetServerInfo(cmd.Context())
	if err != nil {
		return nil, err
	}
	source, err := f.read(cmd, path, server, info.GetLimits())
	if err == nil && source.Instance.GetName() == "" && path != "-" {
		source.Instance.Name = fmt.Sprintf("%.60s", strings.ToValidUTF8(filepath.Base(path), "?"))
	}
	return source, err
}

// load reads an instance for no server, within the default limits, and prints its notes.
func (f *instanceFlags) load(cmd *cobra.Command, path string) (*format.Source, error) {
	return f.read(cmd, path, nil, nil)
}

func (f *instanceFlags) read(cmd *cobra.Command, path string, server *client.Client, limits *pb.Limits) (*format.Source, error) {
	f.options.Limits, f.options.Roads = limits, f.roads.chosen()
	file, err := f.open(cmd.Context(), path)
	if err != nil {
		return nil, err
	}
	if err := f.openSideFiles(cmd.Context()); err != nil {
		return nil, err
	}
	start := time.Now()
	source, err := format.Read(file, f.options)
	if err != nil {
		return nil, badInput(err)
	}
	f.parsing = time.Since(start)
	printNotes(cmd, withFlags(source.Notes))
	if err := f.roads.apply(cmd, source.Instance, limits); err != nil {
		return nil, about(source, err)
	}
	if source.VisitsAwaitRoads {
		if err := fetchMatrices(cmd, server, source.Instance); err != nil {
			return nil, about(source, err)
		}
		format.LimitVisits(source.Instance)
	}
	return source, nil
}

// openSideFiles puts the files that flags name into the options.
func (f *instanceFlags) openSideFiles(ctx context.Context) error {
	for _, side := range []struct {
		path string
		file **format.File
	}{{f.depots, &f.options.DepotFile}, {f.fleet, &f.options.Fleet}, {f.costs, &f.options.Costs}, {f.travelTimes, &f.options.TravelTimes}} {
		if side.path == "" {
			continue
		}
		opened, err := f.open(ctx, side.path)
		if err != nil {
			return err
		}
		*side.file = &opened
	}
	return nil
}

// loadPlan reads a plan for an instance and prints its notes.
func (f *instanceFlags) loadPlan(cmd *cobra.Command, path string, in *pb.Instance) (*plan.Plan, error) {
	file, err := f.open(cmd.Context(), path)
	if err != nil {
		return nil, err
	}
	start := time.Now()
	read, err := plan.Read(file, in, f.options)
	if err != nil {
		return nil, badInput(err)
	}
	f.parsing += time.Since(start)
	printNotes(cmd, withFlags(read.Notes))
	return read, nil
}

// loadInitial is loadPlan for --initial. It returns nil if the path is empty.
func (f *instanceFlags) loadInitial(cmd *cobra.Command, path string, in *pb.Instance) (*pb.Solution, error) {
	if path == "" {
		return nil, nil
	}
	plan, err := f.loadPlan(cmd, path, in)
	if err != nil {
		return nil, err
	}
	return plan.Solution, nil
}

// open reads a file. Ctrl-C ends a wait for one, such as standard input.
func (f *instanceFlags) open(ctx context.Context, path string) (format.File, error) {
	if path == "-" {
		if f.stdinUsed {
			return format.File{}, badInputf("only one file can be standard input")
		}
		f.stdinUsed = true
	}
	var file format.File
	done := make(chan error, 1)
	go func() {
		var err error
		file, err = source.Open(path, f.options.Limits.GetMaxMessageBytes())
		done <- err
	}()
	select {
	case <-ctx.Done():
		return format.File{}, errors.New("interrupted")
	case err := <-done:
		if err != nil {
			return format.File{}, badInput(err)
		}
		return file, nil
	}
}

func printNotes(cmd *cobra.Command, notes []string) {
	for _, note := range notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", text.Printable(note))
	}
}
