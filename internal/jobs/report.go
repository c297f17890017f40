package jobs

import (
	"github.com/splitroute/splitroute/internal/wire"
)

// report logs and counts a change that this process has made to a record.
func (q *Queue) report(before, r *record) {
	if r.State == before.State {
		return
	}
	log, engine := q.log.With("job", r.ID), wire.Name(r.Engine)
	if r.Strikes > before.Strikes {
		q.metrics.workersLost.Inc()
		log.Warn("job lost its worker", "times", r.Strikes)
	}
	switch {
	case before.ID == "":
		q.metrics.created.Inc()
		log.Info("job created", "caller", r.Caller, "customers", r.Customers, "engine", engine, "threads", r.Threads)
	case r.State == queued:
		log.Info("job queued again", "elapsed", r.Elapsed)
	case r.State == running:
		if r.Attempts == 1 {
			q.metrics.wait.Observe(r.Started.Sub(r.Created).Seconds())
		}
		log.Info("job started", "attempt", r.Attempts)
	default:
		q.metrics.ended.WithLabelValues(engine, wire.Name(r.State)).Inc()
		q.metrics.search.WithLabelValues(engine).Observe(r.Elapsed.Seconds())
		if r.Cost != nil {
			log = log.With("cost", *r.Cost)
		}
		if r.State == failed {
			log.Warn("job failed", "error", r.status().Message(), "elapsed", r.Elapsed)
		} else {
			log.Info("job ended", "reason", wire.Name(r.Stop), "elapsed", r.Elapsed)
		}
	}
}
