package jobs

import (
	"context"
	"errors"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
	"github.com/splitroute/splitroute/internal/solve"
	"github.com/splitroute/splitroute/internal/wire"
)

// How long shapes may still take once a job has been told to stop.
const (
	graceOnCancel = 2 * time.Second
	// graceOnDeadline is within the margin that [solve.AheadOf] leaves.
	graceOnDeadline = 100 * time.Millisecond
)

// Roads are the road services of a process. roads.Profiles has the details.
type Roads interface {
	Names() []string
	Measure(ctx context.Context, in *pb.Instance, report func(*pb.Fetch)) (matrices *pb.Instance, notes []string, err error)
	Trace(ctx context.Context, in *pb.Instance, plan *pb.Solution, report func(*pb.Fetch)) (_ *pb.Solution, notes []string)
}

// awaitedProfile is "" unless the instance still lacks its matrices.
func awaitedProfile(in *pb.Instance) string {
	if !wire.AwaitsRoads(in) {
		return ""
	}
	return in.GetRoads().GetProfile()
}

func (w *worker) hasProfile(name string) bool {
	return name == "" || slices.Contains(w.config.Roads.Names(), name)
}

// fetch is a [pb.Fetch] as it is stored. Its zero value stands for none.
type fetch struct {
	Kind  pb.FetchKind `json:"kind"`
	Done  int64        `json:"done"`
	Total int64        `json:"total"`
}

func (f fetch) message() *pb.Fetch {
	if f == (fetch{}) {
		return nil
	}
	return &pb.Fetch{Kind: f.Kind, Done: f.Done, Total: f.Total}
}

// noteFetch leaves it to the renewals of the lease to store the counts.
func (a *attempt) noteFetch(progress *pb.Fetch) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if progress.GetKind() != a.fetch.Kind {
		a.news.raise()
	}
	a.fetch = fetch{progress.GetKind(), progress.GetDone(), progress.GetTotal()}
}

// measure completes a request with its matrices, and stores them with the job.
func (a *attempt) measure(ctx context.Context, request *pb.SolveRequest) error {
	defer a.noteFetch(nil)
	in := request.GetInstance()
	matrices, notes, err := a.config.Roads.Measure(ctx, in, a.noteFetch)
	if err != nil {
		return err
	}
	a.mu.Lock()
	a.plan = a.plan.withNotes(notes)
	a.mu.Unlock()
	if err := a.extendRequest(ctx, &pb.SolveRequest{Instance: matrices}); err != nil {
		return err
	}
	wire.AddMatrices(in, matrices)
	return nil
}

// extendRequest merges the matrices into the stored request. Protobuf merges messages
// that follow one another, so the blob only gains chunks.
func (a *attempt) extendRequest(ctx context.Context, more *pb.SolveRequest) error {
	id := a.claimed.ID
	data, err := proto.Marshal(more)
	if err != nil {
		return err
	}
	room, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if err := a.store.Room(room, int64(len(data))); errors.Is(err, store.ErrFull) {
		return public(ctx, err)
	}
	var added store.Blob
	if err := a.persist(ctx, id, func() (err error) { added, err = a.writeBlob(ctx, id, data); return err }); err != nil {
		return err
	}
	err = a.persist(ctx, id, func() error {
		return a.save(func(r *record) {
			r.Request = slices.Concat(a.claimed.Request, added)
			r.Profile = ""
		})
	})
	if errors.Is(err, errNoJob) {
		a.dropBlobs(a.saving, id, added)
	}
	return err
}

// tracing is a task that adds the shapes to its final plan.
type tracing struct {
	Task
	attempt *attempt
	in      *pb.Instance
}

func (t tracing) Run(ctx context.Context, from solve.Resume, emit func(*pb.Update)) (*pb.Result, error) {
	a := t.attempt
	result, err := t.Task.Run(ctx, from, emit)
	if err != nil || result.GetSolution() == nil {
		return result, err
	}
	a.note(result.GetElapsed().AsDuration(), result.GetIterations())
	lingering, cancel := context.WithCancel(a.open)
	defer cancel()
	defer context.AfterFunc(ctx, func() {
		grace := graceOnCancel
		if deadline, limited := ctx.Deadline(); limited {
			grace = min(grace, time.Until(deadline)+graceOnDeadline)
		}
		sleep(lingering, grace)
		cancel()
	})()
	defer a.noteFetch(nil)
	traced, notes := a.config.Roads.Trace(lingering, t.in, result.GetSolution(), a.noteFetch)
	if a.open.Err() != nil {
		return result, errStopping // the next worker fetches them
	}
	result.Solution, result.Notes = traced, append(result.Notes, notes...)
	return result, nil
}
