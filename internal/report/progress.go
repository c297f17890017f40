package report

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/term"

	"github.com/splitroute/splitroute/internal/format/text"
)

// Each works through the items in order, parallel at a time, until one fails.
// It draws a progress bar if out is a terminal, and otherwise writes a line for
// each item. The work returns its outcome in a few words.
func Each[T any](ctx context.Context, out io.Writer, parallel int, items []T, work func(context.Context, T) (string, error)) error {
	p := &progress{out: out, start: time.Now(), total: len(items)}
	if len(items) > 0 && p.draw("") {
		defer fmt.Fprint(out, "\r"+eraseLine)
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(parallel)
	for _, item := range items {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			outcome, err := work(ctx, item)
			if err == nil {
				p.count(text.Printable(outcome))
			}
			return err
		})
	}
	return group.Wait()
}

const eraseLine = "\x1b[K"

type progress struct {
	out   io.Writer
	start time.Time
	total int

	mu   sync.Mutex
	done int
}

func (p *progress) count(outcome string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done++
	if !p.draw(outcome) {
		fmt.Fprintf(p.out, "[%d/%d] %s\n", p.done, p.total, outcome)
	}
}

// draw reports whether there is a terminal to draw on.
func (p *progress) draw(outcome string) bool {
	file, ok := p.out.(*os.File)
	if !ok {
		return false
	}
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil || width == 0 {
		return false
	}
	fmt.Fprint(p.out, "\r"+bar(p.done, p.total, time.Since(p.start), outcome, width)+eraseLine)
	return true
}

// bar returns a line that is narrower than width, since one that wraps cannot be
// drawn over.
func bar(done, total int, elapsed time.Duration, outcome string, width int) string {
	const cells = 20
	full := cells * done / total
	text := fmt.Sprintf("%s%s %d/%d", strings.Repeat("█", full), strings.Repeat("░", cells-full), done, total)
	if done > 0 {
		left := elapsed / time.Duration(done) * time.Duration(total-done)
		text += fmt.Sprintf("  %v left  %s", left.Round(time.Second), outcome)
	}
	return fmt.Sprintf("%.*s", width-1, text)
}
