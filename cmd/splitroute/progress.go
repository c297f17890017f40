package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/text"
)

// progress shows how a solve is going: on a terminal as one line that changes, and
// elsewhere as a line at most each second, when there is news.
type progress struct {
	out io.Writer
	// terminal is nil unless out is one.
	terminal *os.File
	limit    time.Duration
	done     chan struct{}
	drawing  sync.WaitGroup

	mu     sync.Mutex
	queued bool
	// started is when the search began, by this machine's clock.
	started    time.Time
	iterations int64
	// plan describes the best plan, and logged is what was last written of it.
	plan, logged string
	// drawn is the width of the line on the terminal.
	drawn int
}

func newProgress(out io.Writer, options *pb.SolveOptions, quiet bool) *progress {
	p := &progress{out: out, limit: timeLimit(options), started: time.Now(), done: make(chan struct{})}
	if quiet {
		return p
	}
	interval := time.Second
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		p.terminal, interval = file, 100*time.Millisecond
	}
	p.drawing.Go(func() {
		for ticks := time.Tick(interval); ; {
			select {
			case <-p.done:
				return
			case <-ticks:
				p.draw()
			}
		}
	})
	return p
}

// stop ends the drawing and leaves the terminal's line empty.
func (p *progress) stop() {
	close(p.done)
	p.drawing.Wait()
	p.erase()
}

// around runs write with the line out of its way.
func (p *progress) around(write func() error) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
	return write()
}

func (p *progress) update(update *pb.Update) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch event := update.GetEvent().(type) {
	case *pb.Update_State:
		p.queued, p.started = event.State == pb.JobState_JOB_STATE_QUEUED, time.Now()
	case *pb.Update_Progress:
		p.started, p.iterations = time.Now().Add(-event.Progress.GetElapsed().AsDuration()), event.Progress.GetIterations()
	case *pb.Update_Incumbent:
		solution := event.Incumbent.GetSolution()
		p.plan = fmt.Sprintf("cost %s, %s", text.Rounded(solution.GetCost()), text.Count(len(solution.GetRoutes()), "route"))
		p.iterations = max(p.iterations, event.Incumbent.GetOrigin().GetIterations())
	}
}

// reached returns how far the search had come at the last news of it.
func (p *progress) reached() (time.Duration, int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return time.Since(p.started), p.iterations
}

func (p *progress) draw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	elapsed, news := time.Since(p.started), p.plan
	if p.queued {
		elapsed, news = 0, "waiting in the queue"
	} else if news == "" {
		news = "no plan yet"
	}
	line := fmt.Sprintf("%5.1fs  %s, %s", elapsed.Seconds(), news, text.Count(int(p.iterations), "iteration"))
	if p.terminal == nil {
		if news != p.logged {
			p.logged = news
			fmt.Fprintln(p.out, line)
		}
		return
	}
	const cells = 20
	filled := min(cells, int(cells*elapsed/p.limit))
	line = "[" + strings.Repeat("=", filled) + strings.Repeat(" ", cells-filled) + "] " + line
	// A line that wraps, with or without an echoed ^C, could not be drawn over.
	const spare = 3
	line = fmt.Sprintf("%-*s", p.drawn, line)
	if width, _, err := term.GetSize(int(p.terminal.Fd())); err == nil && width > spare {
		line = line[:min(len(line), width-spare)]
	}
	fmt.Fprint(p.out, "\r", line)
	p.drawn = len(line)
}

// erase uses spaces, which every terminal understands. Two more cover an echoed ^C.
func (p *progress) erase() {
	if p.drawn > 0 {
		fmt.Fprint(p.out, "\b\b  \r", strings.Repeat(" ", p.drawn), "\r")
		p.drawn = 0
	}
}
