package jobs

import (
	"context"
	"errors"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

// Cancel stops a job, and returns it once it has ended with its best plan.
func (q *Queue) Cancel(ctx context.Context, caller, id string) (*pb.Job, error) {
	if _, err := q.find(ctx, caller, id); err != nil {
		return nil, public(ctx, err)
	}
	for {
		// A restored store may have forgotten that the job was told.
		if err := q.stop(ctx, id, pb.StopReason_STOP_REASON_CANCELLED); err != nil {
			return nil, public(ctx, err)
		}
		r, changed := q.table.observe(id)
		if r == nil {
			return nil, errNoJob
		}
		if r.hasEnded() {
			return r.job(), nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return nil, public(ctx, ctx.Err())
		case <-q.saving.Done():
			return nil, errStopping
		}
	}
}

func (q *Queue) stop(ctx context.Context, id string, reason pb.StopReason) error {
	_, err := q.update(ctx, id, func(r *record) error { return r.tellToStop(reason) })
	return err
}

// tellToStop ends a job that waits, and leaves word for the worker of one that runs.
func (r *record) tellToStop(reason pb.StopReason) error {
	switch {
	case r.Stop != pb.StopReason_STOP_REASON_UNSPECIFIED:
		return errUnchanged
	case r.State == queued:
		r.end(reason)
	default:
		r.Stop = reason
	}
	return nil
}

// Delete removes a job. Its worker, if it has one, stops on seeing that.
func (q *Queue) Delete(ctx context.Context, caller, id string) error {
	if _, err := q.find(ctx, caller, id); err != nil {
		return public(ctx, err)
	}
	if err := q.remove(ctx, id); err != nil {
		return public(ctx, err)
	}
	q.log.Info("job deleted", "job", id)
	return nil
}

func (q *Queue) remove(ctx context.Context, id string) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	for {
		r, revision := q.table.get(id)
		if r == nil {
			return nil
		}
		err := q.store.Swap(ctx, keyOf(id), revision, nil)
		if err == nil {
			q.dropAllBlobs(id)
		}
		if !errors.Is(err, store.ErrConflict) {
			return err
		}
		if err := q.sync(ctx); err != nil {
			return err
		}
	}
}
