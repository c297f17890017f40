package lkh

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"github.com/splitroute/splitroute/vrp"
)

// The errors here continue the sentence "LKH-3 ...".

// call runs LKH-3 briefly and returns its best trips, or nil if it found no
// feasible tour.
func (e *Engine) call(ctx context.Context, p *problem, candidates int, settings []setting) (trips [][]vrp.Visit, err error) {
	folder, err := newFolder(e.config.TempDir)
	if err != nil {
		return nil, fmt.Errorf("had no folder: %w", err)
	}
	defer folder.remove()
	settings = append(settings, setting{"TRACE_LEVEL", 0}, setting{"TOUR_FILE", resultFile})
	if err := writeCall(ctx, folder.path, p, candidates, settings); err != nil {
		return nil, fmt.Errorf("could not be given its problem: %w", err)
	}
	const perArc = 10 * time.Microsecond
	limit := e.patience + time.Duration(p.nodes()*p.nodes())*perArc
	ctx, cancel := context.WithTimeoutCause(ctx, limit, fmt.Errorf("did not finish in %v", limit.Round(time.Millisecond)))
	defer cancel()
	var printed output
	if err := e.execute(ctx, folder.path, &printed); err != nil {
		return nil, printed.explain(err)
	}
	trips, err = p.readTour(filepath.Join(folder.path, resultFile))
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case missing && p.solved:
		return nil, printed.explain(errors.New("wrote no tour"))
	case err != nil && !missing:
		return nil, printed.explain(fmt.Errorf("wrote a bad tour: %w", err))
	}
	return trips, nil
}

// tourWritten is what LKH-3 prints once a tour file is whole. A $ in a file's name
// becomes the cost, so none is rewritten while it is read.
var tourWritten = regexp.MustCompile(`^Writing (?:OUTPUT_)?TOUR_FILE: "((?:trial|run)-\d+)" \.\.\. done`)

// stream runs LKH-3 until it ends or ctx does, and passes on each feasible tour as
// it appears.
func (e *Engine) stream(ctx context.Context, p *problem, settings []setting, found func([][]vrp.Visit)) error {
	folder, err := newFolder(e.config.TempDir)
	if err != nil {
		return fmt.Errorf("had no folder: %w", err)
	}
	defer folder.remove()
	settings = append(settings, setting{"TRACE_LEVEL", 1}, setting{"OUTPUT_TOUR_FILE", "trial-$"}, setting{"TOUR_FILE", "run-$"})
	if err := writeCall(ctx, folder.path, p, 0, settings); err != nil {
		return fmt.Errorf("could not be given its problem: %w", err)
	}
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	// LKH-3 speaks at once, and may then rightly be silent for minutes.
	silence := time.AfterFunc(e.patience, func() { fail(fmt.Errorf("printed nothing in %v", e.patience)) })
	defer silence.Stop()
	printed := output{line: func(line []byte) {
		silence.Stop()
		match := tourWritten.FindSubmatch(line)
		if match == nil {
			return
		}
		path := filepath.Join(folder.path, string(match[1]))
		trips, err := p.readTour(path)
		_ = os.Remove(path) // the folder goes later in any case
		if err == nil {
			err = guard(ctx, func(context.Context) error { found(trips); return nil })
		}
		if err != nil {
			fail(fmt.Errorf("wrote a bad tour: %w", err))
		}
	}}
	if err := e.execute(ctx, folder.path, &printed); err != nil {
		return printed.explain(err)
	}
	return nil
}
