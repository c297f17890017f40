package jobs

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"time"

	"go.opentelemetry.io/otel/propagation"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/emptypb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
	"github.com/splitroute/splitroute/internal/wire"
)

const (
	maxRequestIDBytes = 128
	maxNameBytes      = 200
)

// Submission is a solve to be queued.
type Submission struct {
	Caller string
	// RequestID, if not empty, makes the submission safe to repeat.
	RequestID string
	Request   *pb.SolveRequest
	// Task is Request, prepared. It is the one that runs if the job starts in this
	// process soon, and is not on roads.
	Task Task
}

// Create queues a job, and returns once it is stored.
func (q *Queue) Create(ctx context.Context, s Submission) (*pb.Job, error) {
	r, err := q.create(ctx, s, func(*record) {})
	if err != nil {
		return nil, public(ctx, err)
	}
	return r.job(), nil
}

func (q *Queue) create(ctx context.Context, s Submission, adjust func(*record)) (*record, error) {
	if len(s.RequestID) > maxRequestIDBytes {
		return nil, wire.Invalid("request_id", "must be at most %d bytes long, not %d", maxRequestIDBytes, len(s.RequestID))
	}
	if q.open.Err() != nil {
		return nil, errStopping
	}
	if err := q.table.err(); err != nil {
		return nil, err
	}
	r := q.newRecord(ctx, s)
	adjust(r)
	settle, admitted := q.table.admit(s.Caller, q.config.MaxQueued)
	if admitted {
		defer settle()
	} else if s.RequestID == "" || q.table.byKey(r.ID) == nil {
		q.metrics.refused.WithLabelValues("queue_full").Inc()
		return nil, wire.Exhausted(fmt.Sprintf("the queue is full: it holds %d jobs", q.config.MaxQueued), retryFullQueue)
	}

	dropUnknown(s.Request.ProtoReflect())
	request, err := proto.MarshalOptions{Deterministic: true}.Marshal(s.Request)
	if err != nil {
		return nil, status.Errorf(codes.Internal, "encoding the request: %v", err)
	}
	if s.RequestID != "" {
		digest := sha256.Sum256(request)
		r.Digest = digest[:]
	}
	stored := q.table.byKey(r.ID)
	if stored == nil {
		stored, err = q.insert(ctx, r, request, s)
	}
	switch {
	case errors.Is(err, store.ErrFull):
		q.metrics.refused.WithLabelValues("store_full").Inc()
		return nil, err
	case err != nil:
		return nil, err
	case stored.Caller != r.Caller || !bytes.Equal(stored.Digest, r.Digest):
		return nil, status.Error(codes.AlreadyExists, "this request_id was used before with a different request")
	}
	return stored, nil
}

func (q *Queue) newRecord(ctx context.Context, s Submission) *record {
	trace := propagation.MapCarrier{}
	propagation.TraceContext{}.Inject(ctx, trace)
	return &record{
		Format:    format,
		ID:        newID(s.Caller, s.RequestID),
		Caller:    s.Caller,
		RequestID: s.RequestID,
		Name:      clip(s.Request.GetInstance().GetName(), maxNameBytes),
		Customers: int32(len(s.Request.GetInstance().GetCustomers())),
		Engine:    s.Task.Engine(),
		Threads:   s.Task.Threads(),
		Seed:      wire.Seed(s.Request.GetOptions()),
		TimeLimit: s.Task.TimeLimit(),
		Retention: q.config.Retention,
		Trace:     trace.Get("traceparent"),
		Profile:   awaitedProfile(s.Request.GetInstance()),
		State:     queued,
	}
}

// insert stores a new job, and returns it or else the job that has its key.
func (q *Queue) insert(ctx context.Context, r *record, request []byte, s Submission) (_ *record, err error) {
	room, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	q.makeWay(room, r.Caller)
	if err := q.store.Room(room, int64(len(request))); err != nil {
		return nil, err
	}
	epoch := q.store.Epoch()
	if r.Request, err = q.writeBlob(ctx, r.ID, request); err != nil {
		return nil, err
	}
	if s.Request.GetInstance().GetRoads() == nil {
		q.worker.keepReady(r.ID, s.Task)
	}

	// From here on the outcome must be known, even if the caller has left.
	r.Created = time.Now().UTC()
	stored, err := q.writeFirst(q.saving, r)
	switch {
	case errors.Is(err, store.ErrFull) || err == nil && stored.ID != r.ID:
		q.dropBlobs(q.saving, r.ID, r.Request)
	case err == nil && q.store.Epoch() != epoch:
		err = q.confirm(q.saving, r)
	}
	return stored, err
}

// writeFirst writes a new record, and returns it or else the one that has its key.
func (q *Queue) writeFirst(ctx context.Context, r *record) (*record, error) {
	for {
		err := q.write(ctx, r, 0)
		if err == nil {
			q.report(&record{}, r)
			return r, nil
		}
		if !errors.Is(err, store.ErrConflict) {
			return nil, err
		}
		if err := q.sync(ctx); err != nil {
			return nil, err
		}
		if first := q.table.byKey(r.ID); first != nil {
			return first, nil
		}
	}
}

// confirm withdraws a new job whose request went into a store that has since been replaced.
func (q *Queue) confirm(ctx context.Context, r *record) error {
	err := q.readBlob(ctx, r.ID, r.Request, &emptypb.Empty{})
	if errors.Is(err, store.ErrNotFound) {
		return cmp.Or(q.remove(ctx, r.ID), errReplaced)
	}
	return err
}
