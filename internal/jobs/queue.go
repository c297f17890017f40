package jobs

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
	"github.com/splitroute/splitroute/internal/solve"
)

// Defaults of [Config].
const (
	DefaultMaxQueued = 1000
	DefaultRetention = 24 * time.Hour
	// DefaultMaxEnded suits Config.MaxEnded on a server with a durable store.
	DefaultMaxEnded = 10_000
)

// patience is how long a call waits for the store. It outlasts one election in
// a NATS cluster.
const patience = 12 * time.Second

// Config says what part a process plays.
type Config struct {
	// Threads is how many threads the searches here take in all. Default: 0, and
	// the process runs no jobs.
	Threads int
	// Engine describes an engine as it is here. Required with Threads.
	Engine func(pb.Engine) *pb.EngineInfo
	// Prepare readies a stored request. Required with Threads.
	Prepare func(context.Context, *pb.SolveRequest) (Task, error)

	// MaxQueued is how many jobs may wait. Default: [DefaultMaxQueued].
	MaxQueued int
	// Retention is how long a job created here is kept after its end.
	// Default: [DefaultRetention].
	Retention time.Duration
	// MaxEnded is how many ended jobs one caller keeps; older ones expire early.
	// Default: 0, which is no limit.
	MaxEnded int

	// Logger is required.
	Logger *slog.Logger
	// Metrics is where the queue registers its metrics. Default: nowhere.
	Metrics prometheus.Registerer
}

// Task is a solve that is ready to run, such as a [*solve.Task].
type Task interface {
	Engine() pb.Engine
	Threads() int
	TimeLimit() time.Duration
	Run(ctx context.Context, from solve.Resume, emit func(*pb.Update)) (*pb.Result, error)
}

// Queue is one process's access to the jobs in a store.
type Queue struct {
	config  Config
	store   store.Store
	table   *table
	worker  *worker
	metrics *metrics
	log     *slog.Logger

	// open ends when Close begins, and saving when it has no more time to save.
	open, saving        context.Context
	shut, abandonSaving context.CancelFunc
	background          sync.WaitGroup
}

// Open reads the jobs in a store and starts working on them. The store must stay
// open until [Queue.Close] has returned.
func Open(ctx context.Context, s store.Store, config Config) (*Queue, error) {
	config.MaxQueued = cmp.Or(config.MaxQueued, DefaultMaxQueued)
	config.Retention = cmp.Or(config.Retention, DefaultRetention)
	q := &Queue{config: config, store: s, table: newTable(), log: config.Logger}
	q.worker = &worker{Queue: q}
	if err := s.Follow(ctx, q.table.apply); err != nil {
		return nil, err
	}
	if err := q.table.err(); err != nil {
		return nil, errors.New(status.Convert(err).Message())
	}
	if err := q.offerEngines(); err != nil {
		return nil, err
	}
	q.metrics = newMetrics(q)
	q.open, q.shut = context.WithCancel(context.Background())
	q.saving, q.abandonSaving = context.WithCancel(context.Background())
	// What fails here, on a full disk say, is done later in the background.
	settling, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	_ = q.dropGhosts(settling)
	if s.Exclusive() {
		// Whoever held a lease has died, so there is no need to wait it out.
		_ = q.revokeLeases(settling, 0)
	}
	q.background.Go(q.patrol)
	q.background.Go(q.expire)
	if config.Threads > 0 {
		q.background.Go(q.worker.dispatch)
	}
	return q, nil
}

// Close ends all watches, and hands the running jobs back to the queue with their
// best plans. Those it has not saved when ctx ends are recovered as after a crash.
func (q *Queue) Close(ctx context.Context) {
	defer q.abandonSaving()
	q.shut()
	stopped := make(chan struct{})
	go func() {
		q.background.Wait()
		close(stopped)
	}()
	select {
	case <-stopped:
	case <-ctx.Done():
	}
}

// Health returns an error unless jobs can be read and saved.
func (q *Queue) Health(ctx context.Context) error {
	return cmp.Or(q.store.Health(ctx), q.table.err())
}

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

// sleep reports whether ctx is still alive after the pause.
func sleep(ctx context.Context, pause time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(pause):
		return true
	}
}
