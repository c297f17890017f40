package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/splitroute/splitroute/internal/jobs/store"
)

// patience is how long a call waits for the store. It outlasts one election in
// a NATS cluster.
const patience = 12 * time.Second

// errUnchanged tells update that the record is as it should be.
var errUnchanged = errors.New("unchanged")

// update rewrites a job's record, and returns it. It calls change on a copy of the
// newest record until a write succeeds. A write that seemed to fail may have
// happened, so change must allow for seeing its own effect.
func (q *Queue) update(ctx context.Context, id string, change func(*record) error) (*record, error) {
	for {
		current, revision := q.table.get(id)
		if current == nil {
			return nil, errNoJob
		}
		next := *current
		if err := change(&next); errors.Is(err, errUnchanged) {
			return current, nil
		} else if err != nil {
			return nil, err
		}
		err := q.write(ctx, &next, revision)
		if err == nil {
			q.report(current, &next)
			return &next, nil
		}
		if !errors.Is(err, store.ErrConflict) {
			return nil, err
		}
		if err := q.sync(ctx); err != nil {
			return nil, err
		}
	}
}

func (q *Queue) write(ctx context.Context, r *record, revision uint64) error {
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return q.store.Swap(ctx, keyOf(r.ID), revision, data)
}

// sync brings the table up to date.
func (q *Queue) sync(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if err := q.store.Sync(ctx); err != nil {
		return err
	}
	return q.table.err()
}

func (q *Queue) writeBlob(ctx context.Context, id string, data []byte) (store.Blob, error) {
	ctx, cancel := context.WithTimeout(ctx, patience+time.Duration(len(data)>>20)*time.Second)
	defer cancel()
	return q.store.WriteBlob(ctx, id, data)
}

func (q *Queue) readBlob(ctx context.Context, id string, blob store.Blob, into proto.Message) error {
	ctx, cancel := context.WithTimeout(ctx, patience+time.Duration(len(blob))*time.Second/2)
	defer cancel()
	data, err := q.store.ReadBlob(ctx, id, blob)
	if err != nil {
		return err
	}
	if err := proto.Unmarshal(data, into); err != nil {
		return status.Errorf(codes.DataLoss, "the job's stored data is damaged: %v", err)
	}
	return nil
}

// dropAllBlobs frees what a job that has gone leaves behind, as [Queue.dropBlobs] does.
func (q *Queue) dropAllBlobs(id string) {
	ctx, cancel := context.WithTimeout(q.saving, patience)
	defer cancel()
	if err := q.store.DropGroup(ctx, id); err != nil {
		q.log.Debug("could not drop a job's blobs", "job", id, "error", err)
	}
}

// dropBlobs is allowed to fail: what it leaves is swept up once its job has gone.
func (q *Queue) dropBlobs(ctx context.Context, id string, blobs ...store.Blob) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	for _, blob := range blobs {
		if err := q.store.DropBlob(ctx, id, blob); err != nil {
			q.log.Debug("could not drop a blob", "job", id, "error", err)
		}
	}
}
