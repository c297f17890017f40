package main

import (
	"cmp"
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
	// fetch is nil unless a road service is being asked.
	fetch *pb.Fetch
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
		p.fetch = nil
	case *pb.Update_Progress:
		p.started, p.iterations = time.Now().Add(-event.Progress.GetElapsed().AsDuration()), event.Progress.GetIterations()
		p.fetch = event.Progress.GetFetch()
	case *pb.Update_Incumbent:
		solution := event.Incumbent.GetSolution()
		p.plan = fmt.Sprintf("cost %s, %s", text.Rounded(solution.GetCost()), text.Count(len(solution.GetRoutes()), "route"))
		p.iterations = max(p.iterations, event.Incumbent.GetOrigin().GetIterations())
	}
}

// fetched takes the news of a fetch that the command makes itself.
func (p *progress) fetched(fetch *pb.Fetch) {
	p.update(&pb.Update{Event: &pb.Update_Progress{Progress: &pb.Progress{Fetch: fetch}}})
}

// reached returns how far the search had come at the last news of it.
func (p *progress) reached() (time.Duration, int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return time.Since(p.started), p.iterations
}

// status returns the line to show, the part of it that is news, and the share of
// the work that is done.
func (p *progress) status() (line, news string, share float64) {
	if p.fetch != nil {
		news = describeFetch(p.fetch)
		return news, news, float64(p.fetch.GetDone()) / float64(max(1, p.fetch.GetTotal()))
	}
	elapsed, news := time.Since(p.started), cmp.Or(p.plan, "no plan yet")
	if p.queued {
		elapsed, news = 0, "waiting in the queue"
	}
	return fmt.Sprintf("%5.1fs  %s, %s", elapsed.Seconds(), news, text.Count(int(p.iterations), "iteration")), news, float64(elapsed) / float64(p.limit)
}

func describeFetch(fetch *pb.Fetch) string {
	what, unit := "distances and times", "pair"
	if fetch.GetKind() == pb.FetchKind_FETCH_KIND_SHAPES {
		what, unit = "shapes", "leg"
	}
	return fmt.Sprintf("fetching road %s, %d%% of %s", what, 100*fetch.GetDone()/max(1, fetch.GetTotal()), text.Count(int(fetch.GetTotal()), unit))
}

func (p *progress) draw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	line, news, share := p.status()
	if p.terminal == nil {
		if news != p.logged {
			p.logged = news
			fmt.Fprintln(p.out, line)
		}
		return
	}
	const cells = 20
	filled := int(cells * min(1, max(0, share)))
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
