package jobs

import (
	"context"
	"errors"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Solve is a job that lasts for as long as its caller attends it.
type Solve struct {
	queue      *Queue
	caller, id string
	deadline   time.Time
}

// StartSolve queues a job for [Solve.Attend]. At the deadline, unless that is zero,
// the job ends with its best plan.
func (q *Queue) StartSolve(ctx context.Context, s Submission, deadline time.Time) (*Solve, error) {
	r, err := q.create(ctx, s, func(r *record) { r.Attendance, r.Deadline = 1, deadline.UTC() })
	if err != nil {
		return nil, public(ctx, err)
	}
	return &Solve{q, r.Caller, r.ID, deadline}, nil
}

// Attend watches the job, and cancels it if ctx ends or send fails.
//
// If wasDropped then says that the caller was cut off, or this process stops, the job
// goes on for unattendedTime, and then for as long as somebody watches it through any
// process.
func (s *Solve) Attend(ctx context.Context, send Send, wasDropped func(context.Context) bool) error {
	if !s.deadline.IsZero() {
		// A worker minds the deadline too, but the job may not have one by then.
		defer time.AfterFunc(time.Until(s.deadline), func() { s.stop(pb.StopReason_STOP_REASON_DEADLINE) }).Stop()
	}
	_, leave := s.queue.table.join(s.id) // so that the job counts as watched until its grace has begun
	defer leave()
	told := false // the caller cannot come back without the job's id
	err := s.queue.Watch(ctx, s.caller, s.id, 0, func(update []byte) error {
		err := send(update)
		told = told || err == nil
		return err
	})
	cutOff := status.Code(err) == codes.Unavailable || ctx.Err() != nil && wasDropped(ctx)
	switch {
	case err == nil || s.queue.open.Err() != nil:
	case cutOff && told:
		s.beginGrace()
	default:
		s.stop(pb.StopReason_STOP_REASON_CANCELLED)
	}
	return err
}

func (s *Solve) beginGrace() {
	// Without this the grace is shorter, by attendInterval at most.
	_, _ = s.queue.update(s.queue.open, s.id, func(r *record) error {
		if r.hasEnded() {
			return errUnchanged
		}
		r.Attendance++
		return nil
	})
}

func (s *Solve) stop(reason pb.StopReason) {
	if err := s.queue.stop(s.queue.saving, s.id, reason); err != nil && !errors.Is(err, errNoJob) {
		s.queue.log.Warn("could not stop a job", "job", s.id, "error", err)
	}
}
