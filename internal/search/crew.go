package search

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/move"
	"github.com/splitroute/splitroute/internal/search/random"
)

// crew runs batches of tasks on several threads. A task's outcome must not depend
// on which thread runs it, and outcomes are used in task order: that keeps the
// search repeatable.
type crew struct {
	problem *model.Problem
	budget  *budget
	movers  []*move.Mover // by thread, made on first use
}

// each calls task for every index below count, and waits. A task's panic is
// raised again on the caller's goroutine, where it can be recovered.
func (c *crew) each(count int, task func(thread, index int)) {
	var next atomic.Int64
	var fault atomic.Value
	var threads sync.WaitGroup
	work := func(thread int) {
		defer func() {
			if cause := recover(); cause != nil {
				fault.Store(fmt.Sprintf("%v\n%s", cause, debug.Stack()))
			}
		}()
		for index := int(next.Add(1)) - 1; index < count; index = int(next.Add(1)) - 1 {
			task(thread, index)
		}
	}
	for thread := 1; thread < min(count, c.size()); thread++ {
		threads.Go(func() { work(thread) })
	}
	work(0)
	threads.Wait()
	if cause := fault.Load(); cause != nil {
		panic(cause)
	}
}

func (c *crew) size() int { return len(c.movers) }

// mover returns a thread's own mover for the whole problem, with a fresh generator.
func (c *crew) mover(thread int, rng random.Source) *move.Mover {
	if c.movers[thread] == nil {
		c.movers[thread] = move.New(c.problem, &c.budget.stop)
	}
	c.movers[thread].Rand, c.movers[thread].Scale = rng, c.problem.Scale
	return c.movers[thread]
}
