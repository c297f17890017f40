package jobs

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"testing"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/natstest"
	"github.com/splitroute/splitroute/internal/jobs/store"
	"github.com/splitroute/splitroute/internal/solve"
)

// Most tests here run on a fake clock, with several queues on one store.

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var quiet = slog.New(slog.DiscardHandler)

// descent is a search whose cost is 1000 less the seconds it has run in all. The
// name of its instance can make it misbehave.
type descent struct{ request *pb.SolveRequest }

func (d descent) Engine() pb.Engine {
	return cmp.Or(d.request.GetOptions().GetEngine(), pb.Engine_ENGINE_NATIVE)
}
func (d descent) Threads() int             { return max(1, int(d.request.GetOptions().GetThreads())) }
func (d descent) TimeLimit() time.Duration { return d.request.GetOptions().GetTimeLimit().AsDuration() }

func (d descent) Run(ctx context.Context, from solve.Resume, emit func(*pb.Update)) (*pb.Result, error) {
	const step = 200 * time.Millisecond
	emit(&pb.Update{Event: &pb.Update_Split{Split: &pb.SplitReport{Size: 7}}})
	result := &pb.Result{Solution: from.Best.GetSolution(), StopReason: pb.StopReason_STOP_REASON_TIME_LIMIT}
	for elapsed := from.Elapsed; ; elapsed += step {
		result.Elapsed = durationpb.New(elapsed)
		result.Solution = &pb.Solution{Cost: new(1000 - elapsed.Seconds()), Routes: []*pb.Route{{}}}
		result.Origin = &pb.Origin{Elapsed: result.Elapsed}
		emit(&pb.Update{Event: &pb.Update_Incumbent{Incumbent: &pb.Incumbent{Solution: result.Solution, Origin: result.Origin}}})
		switch name := d.request.GetInstance().GetName(); {
		case name == "panic":
			panic("on purpose")
		case name == "fail":
			return result, status.Error(codes.FailedPrecondition, "on purpose")
		case elapsed >= d.TimeLimit():
			result.Notes = []string{"A note."}
			return result, nil
		}
		if !sleep(ctx, step) {
			result.StopReason = pb.StopReason_STOP_REASON_CANCELLED
			if errors.Is(ctx.Err(), context.DeadlineExceeded) {
				result.StopReason = pb.StopReason_STOP_REASON_DEADLINE
			}
			return result, nil
		}
	}
}

func submission(caller string, limit time.Duration, changes ...func(*pb.SolveRequest)) Submission {
	request := &pb.SolveRequest{Instance: &pb.Instance{}, Options: &pb.SolveOptions{TimeLimit: durationpb.New(limit)}}
	for _, change := range changes {
		change(request)
	}
	return Submission{Caller: caller, Request: request, Task: descent{request}}
}

func named(name string) func(*pb.SolveRequest) {
	return func(r *pb.SolveRequest) { r.Instance.Name = name }
}

func withThreads(threads int32) func(*pb.SolveRequest) {
	return func(r *pb.SolveRequest) { r.Options.Threads = threads }
}

func only(engine pb.Engine) func(pb.Engine) *pb.EngineInfo {
	return func(asked pb.Engine) *pb.EngineInfo {
		return &pb.EngineInfo{Engine: asked, Available: asked == engine, Version: "3"}
	}
}

// node is a queue whose link to the store can fail.
type node struct {
	*Queue
	link *link
	t    *testing.T
}

func withDescent(config Config) Config {
	config.Logger = quiet
	config.Prepare = func(_ context.Context, r *pb.SolveRequest) (Task, error) { return descent{r}, nil }
	if config.Roads == nil {
		config.Roads = &fakeRoads{}
	}
	if config.Engine == nil {
		config.Engine = only(pb.Engine_ENGINE_NATIVE)
	}
	return config
}

func start(t *testing.T, s store.Store, config Config) *node {
	t.Helper()
	n := &node{link: &link{Store: s}, t: t}
	var err error
	if n.Queue, err = Open(t.Context(), n.link, withDescent(config)); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(n.close)
	return n
}

// connect starts a node on a real NATS.
func connect(t *testing.T, nats *natstest.Node, config Config) *node {
	t.Helper()
	s := must(store.Connect(t.Context(), store.Cluster{URL: nats.URL()}, 0, quiet))
	t.Cleanup(s.Close)
	return start(t, s, config)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func eventually(t *testing.T, holds func() bool) {
	t.Helper()
	for end := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(end) {
			t.Fatal("gave up waiting")
		}
	}
}

func (n *node) close() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	n.Close(ctx)
	n.background.Wait()
}

// crash stops a node at once, with no last word to the store.
func (n *node) crash() {
	n.link.cut(true)
	n.abandonSaving()
	n.close()
}

func (n *node) submit(s Submission) string {
	n.t.Helper()
	job, err := n.Create(n.t.Context(), s)
	if err != nil {
		n.t.Fatal(err)
	}
	return job.GetId()
}

// solve attends a job as a caller whose leaving is meant.
func (n *node) solve(ctx context.Context, s Submission, deadline time.Time, send Send) error {
	job, err := n.StartSolve(ctx, s, deadline)
	if err != nil {
		return err
	}
	return job.Attend(ctx, send, func(context.Context) bool { return false })
}

// job returns a job whoever owns it, or nil.
func (n *node) job(id string) *pb.Job {
	if r, _ := n.table.get(id); r != nil {
		return r.job()
	}
	return nil
}

func (n *node) wantState(id string, want pb.JobState) *pb.Job {
	n.t.Helper()
	job := n.job(id)
	if job.GetState() != want {
		n.t.Fatalf("job is %v, want %v: %v", job.GetState(), want, job)
	}
	return job
}

func wantCode(t *testing.T, err error, want codes.Code) {
	t.Helper()
	if status.Code(err) != want {
		t.Fatalf("got %v, want %v", err, want)
	}
}

func decode(encoded []byte) *pb.Update {
	update := &pb.Update{}
	if err := proto.Unmarshal(encoded, update); err != nil {
		panic(err)
	}
	return update
}

// transcript checks what a watcher is told, over one stream or several.
type transcript struct {
	t        *testing.T
	sequence uint64
	cost     float64
	states   []pb.JobState
	splits   int
	plans    int
	result   *pb.Result
	lastAt   time.Time
	silence  time.Duration // the longest between updates
}

func (s *transcript) take(encoded []byte) error {
	update := decode(encoded)
	if update.GetSequence() <= s.sequence || s.result != nil {
		s.t.Errorf("after sequence %d and result %v came %v", s.sequence, s.result, update)
	}
	if s.sequence > 0 {
		s.silence = max(s.silence, time.Since(s.lastAt))
	}
	s.sequence, s.lastAt = update.GetSequence(), time.Now()
	switch event := update.GetEvent().(type) {
	case *pb.Update_State:
		s.states = append(s.states, event.State)
	case *pb.Update_Split:
		s.splits++
	case *pb.Update_Incumbent:
		cost := event.Incumbent.GetSolution().GetCost()
		if s.plans++; s.plans > 1 && cost >= s.cost {
			s.t.Errorf("the cost went from %v to %v", s.cost, cost)
		}
		s.cost = cost
	case *pb.Update_Progress:
		if event.Progress.GetBestCost() != s.cost {
			s.t.Errorf("progress says %v, and the last plan cost %v", event.Progress, s.cost)
		}
	case *pb.Update_Result:
		if s.result = event.Result; s.result.GetSolution().GetCost() != s.cost {
			s.t.Errorf("the result is %v, and the last plan cost %v", s.result, s.cost)
		}
	}
	return nil
}

func (n *node) watch(caller, id string) (*transcript, error) {
	s := &transcript{t: n.t}
	return s, n.Watch(n.t.Context(), caller, id, 0, s.take)
}
