package jobs

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"google.golang.org/grpc/status"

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

// Config says what part a process plays.
type Config struct {
	// Cores is how many threads the searches here take in all. Default: 0, and
	// the process runs no jobs.
	Cores int
	// Engine describes an engine as it is here. Required with Cores.
	Engine func(pb.Engine) *pb.EngineInfo
	// Prepare readies a stored request. Required with Cores.
	Prepare func(context.Context, *pb.SolveRequest) (Task, error)
	// Roads are the road services here. Required with Cores.
	Roads Roads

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
	if err := q.offer(); err != nil {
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
	q.background.Go((&sweeper{Queue: q, epoch: s.Epoch()}).run)
	if config.Cores > 0 {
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

// IsFull reports whether the store has no room for even the smallest new job.
func (q *Queue) IsFull(ctx context.Context) bool {
	const smallJob = 1024
	return errors.Is(q.store.Room(ctx, smallJob), store.ErrFull)
}
