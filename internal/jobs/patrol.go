package jobs

import (
	"context"
	"errors"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

const (
	patrolInterval = time.Second
	// leaseTime is how long a worker may be silent before it is given up for dead.
	leaseTime = 7 * time.Second
	// maxStrikes is how many workers may vanish under a job before it fails.
	maxStrikes = 3

	// A job that lasts only while it is watched has its attendance raised at one
	// interval, and is cancelled after the other without that.
	attendInterval = 10 * time.Second
	unattendedTime = 30 * time.Second
)

// isSuspect reports whether the loss of one more worker fails the job.
func (r *record) isSuspect() bool { return r.Strikes == maxStrikes-1 }

// patrol deals with jobs whose worker or watcher has fallen silent.
//
// Silence counts only while this process is awake and the store is known to work.
// Otherwise an outage would end with everybody taking everybody's jobs.
func (q *Queue) patrol() {
	listening, last, refused := time.Now(), time.Now(), false
	for ; sleep(q.open, patrolInterval); last = time.Now() {
		ctx, cancel := context.WithTimeout(q.open, 2*patrolInterval)
		err := q.sync(ctx)
		cancel()
		switch {
		case err != nil || time.Since(last) > 3*patrolInterval:
			listening = time.Now()
		case refused:
			// A full store is read and not written. Changing nothing shows when that is over.
			refused = q.updateAll(q.open, q.orphans(leaseTime), func(_, _ *record) error { return nil }) != nil
			listening = time.Now()
		default:
			refused = q.round(time.Since(listening)) != nil
		}
	}
}

func (q *Queue) round(listened time.Duration) error {
	err := q.raiseAttendance()
	if err == nil && listened >= leaseTime {
		err = q.revokeLeases(q.open, leaseTime)
	}
	if err == nil && listened >= unattendedTime {
		err = q.cancelUnattended()
	}
	return err
}

// orphans returns the jobs of other processes that have been silent for so long.
func (q *Queue) orphans(silence time.Duration) []*record {
	return q.table.selectActive(func(e *entry) bool {
		return e.State == running && e.attempt == nil && time.Since(e.renewed) >= silence
	})
}

func (q *Queue) revokeLeases(ctx context.Context, silence time.Duration) error {
	return q.updateAll(ctx, q.orphans(silence), func(seen, r *record) error {
		if r.State != running || r.Renewals != seen.Renewals {
			return errUnchanged
		}
		if r.Strikes++; r.Strikes >= maxStrikes && r.Stop == pb.StopReason_STOP_REASON_UNSPECIFIED {
			r.fail(status.Errorf(codes.Aborted, "the job's worker died or froze %d times while running it", r.Strikes))
		} else {
			r.release()
		}
		return nil
	})
}

func (q *Queue) raiseAttendance() error {
	watched := q.table.selectActive(func(e *entry) bool {
		return e.Attendance > 0 && e.feed != nil && time.Since(e.attended) >= attendInterval
	})
	return q.updateAll(q.open, watched, func(_, r *record) error {
		r.Attendance++
		return nil
	})
}

func (q *Queue) cancelUnattended() error {
	forsaken := q.table.selectActive(func(e *entry) bool {
		return e.Attendance > 0 && e.feed == nil && time.Since(e.attended) >= unattendedTime
	})
	return q.updateAll(q.open, forsaken, func(seen, r *record) error {
		if r.Attendance != seen.Attendance {
			return errUnchanged
		}
		return r.tellToStop(pb.StopReason_STOP_REASON_CANCELLED)
	})
}

// updateAll changes those of the jobs that still exist. change gets each record as
// it was seen and as it is.
func (q *Queue) updateAll(ctx context.Context, jobs []*record, change func(seen, r *record) error) error {
	for _, seen := range jobs {
		_, err := q.update(ctx, seen.ID, func(r *record) error { return change(seen, r) })
		if err != nil && !errors.Is(err, errNoJob) {
			return err
		}
	}
	return nil
}
