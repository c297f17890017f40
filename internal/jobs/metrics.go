package jobs

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// metrics count what this process did, except for the gauges of jobs, which are
// the same in every process on a store.
type metrics struct {
	created, workersLost prometheus.Counter
	refused, ended       *prometheus.CounterVec
	wait                 prometheus.Histogram
	search               *prometheus.HistogramVec
}

func newMetrics(q *Queue) *metrics {
	auto := promauto.With(q.config.Metrics)
	gauge := func(name, help string, value func() int) {
		auto.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(value()) })
	}
	gauge("splitroute_jobs_queued", "Jobs that wait for a worker, in the whole store.", func() int {
		return len(q.table.selectActive(func(e *entry) bool { return e.State == queued }))
	})
	gauge("splitroute_jobs_running", "Jobs that have a worker, in the whole store.", func() int {
		return len(q.table.selectActive(func(e *entry) bool { return e.State == running }))
	})
	gauge("splitroute_jobs_stored", "Jobs in the whole store, those that have ended included.", func() int {
		q.table.mu.Lock()
		defer q.table.mu.Unlock()
		return len(q.table.entries)
	})
	gauge("splitroute_cores", "Threads that this process may give to searches.", func() int { return q.config.Cores })
	gauge("splitroute_cores_busy", "Threads that searches in this process have taken.", func() int { return int(q.worker.busy.Load()) })

	seconds := prometheus.ExponentialBuckets(0.004, 4, 11)
	return &metrics{
		created: auto.NewCounter(prometheus.CounterOpts{
			Name: "splitroute_jobs_created_total", Help: "Jobs accepted.",
		}),
		refused: auto.NewCounterVec(prometheus.CounterOpts{
			Name: "splitroute_jobs_refused_total", Help: "Jobs refused for want of room.",
		}, []string{"reason"}),
		ended: auto.NewCounterVec(prometheus.CounterOpts{
			Name: "splitroute_jobs_ended_total", Help: "Jobs ended.",
		}, []string{"engine", "state"}),
		workersLost: auto.NewCounter(prometheus.CounterOpts{
			Name: "splitroute_jobs_orphaned_total", Help: "Times a job was taken from a worker that had died or frozen.",
		}),
		wait: auto.NewHistogram(prometheus.HistogramOpts{
			Name: "splitroute_job_wait_seconds", Help: "Time from a job's creation to its first start.", Buckets: seconds,
		}),
		search: auto.NewHistogramVec(prometheus.HistogramOpts{
			Name: "splitroute_job_search_seconds", Help: "Search time of the jobs that ended.", Buckets: seconds,
		}, []string{"engine"}),
	}
}
