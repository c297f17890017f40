// Package lkh is a [vrp.Engine] that runs Keld Helsgaun's LKH-3 in supervised
// subprocesses. LKH-3 is licensed for research use, and users bring their own.
//
// LKH-3 knows nothing of split deliveries, so it is given pieces. With
// [vrp.Options.Pieces] it gets them all as one problem, as in the paper that
// package split follows. Without, the engine builds a plan and has LKH-3 improve
// a few routes at a time, over lossless pieces cut afresh for each call.
package lkh

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"time"

	"github.com/splitroute/splitroute/vrp"
)

const (
	defaultMaxPieces   = 10_000
	defaultMemoryLimit = 2 << 30
)

// Config says where LKH-3 is and what it may use.
type Config struct {
	// Path is the program. Default: LKH on the search path.
	Path string
	// TempDir holds each subprocess's private folder. Default: [os.TempDir].
	TempDir string
	// MemoryLimit is the most bytes for each subprocess, on Linux and Windows.
	// Default: 2 GiB.
	MemoryLimit int64
	// MaxPieces is the most pieces in one problem. Default: 10,000.
	MaxPieces int
	// Logger hears of failed attempts. Default: none.
	Logger *slog.Logger
}

// Parameters are LKH-3's own. They apply when [vrp.Options.Pieces] is set.
type Parameters struct {
	// Runs is RUNS. Default: as many as the time allows, or 10 under an iteration limit.
	Runs int
	// MaxTrials is MAX_TRIALS, for each run. Default: 10,000.
	MaxTrials int
	// MaxCandidates is MAX_CANDIDATES. Default: LKH-3's own, 5.
	MaxCandidates int
	// PopulationSize is POPULATION_SIZE. Default: that of SPECIAL, 10.
	PopulationSize *int
	// Subgradient is SUBGRADIENT. Default: true.
	Subgradient *bool
}

// Engine runs one LKH-3 program. It is safe for concurrent use.
type Engine struct {
	config     Config
	version    string
	parameters Parameters
	// patience is how long a call that should take milliseconds may take.
	patience time.Duration
}

var _ vrp.Engine = (*Engine)(nil)

// New finds the program, removes the folders that killed processes left behind,
// and tries the program on a tiny problem. If there is no program, the error
// matches [ErrNotFound].
func New(ctx context.Context, config Config) (*Engine, error) {
	if config.MemoryLimit < 0 || config.MaxPieces < 0 {
		return nil, fmt.Errorf("the limits on LKH-3 must not be negative: %d bytes, %d pieces", config.MemoryLimit, config.MaxPieces)
	}
	path, err := find(config.Path)
	if err != nil {
		return nil, err
	}
	config.Path = path
	if config.TempDir, err = filepath.Abs(cmp.Or(config.TempDir, os.TempDir())); err != nil {
		return nil, err
	}
	config.MemoryLimit = cmp.Or(config.MemoryLimit, defaultMemoryLimit)
	config.MaxPieces = cmp.Or(config.MaxPieces, defaultMaxPieces)
	config.Logger = cmp.Or(config.Logger, slog.New(slog.DiscardHandler))
	if err := removeLeftovers(config.TempDir); err != nil {
		config.Logger.WarnContext(ctx, "could not remove leftover LKH-3 folders", "error", err)
	}
	e := &Engine{config: config, patience: 2 * time.Second}
	if err := e.probe(ctx); err != nil {
		return nil, fmt.Errorf("%q does not work as LKH-3: %w", path, err)
	}
	e.version = e.identify(ctx)
	return e, nil
}

// Version names the release, such as "3.0.6" or "3.0.13 or later". LKH-3 does not
// print it, so it is told from the kinds of problem that the program knows.
func (e *Engine) Version() string { return e.version }

// With returns an engine like e that uses the given parameters.
func (e *Engine) With(parameters Parameters) *Engine {
	derived := *e
	derived.parameters = parameters
	return &derived
}

// Solve implements [vrp.Engine]. An iteration is one subprocess. When LKH-3 fails
// again and again, the error is a [*FailureError], and the plans reported stand.
func (e *Engine) Solve(ctx context.Context, in *vrp.Instance, options vrp.Options, improved func(vrp.Incumbent)) error {
	if err := e.Supports(in, options); err != nil {
		return err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	return newSolve(e, in, options, improved).run(ctx)
}
