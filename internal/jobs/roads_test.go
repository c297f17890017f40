package jobs

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

const fetchSeconds = 20

// fakeRoads take fetchSeconds for the matrices, and traceTime for the shapes.
type fakeRoads struct {
	names     []string
	traceTime time.Duration
	measured  atomic.Int32
}

func (f *fakeRoads) Names() []string { return f.names }

func (f *fakeRoads) Measure(ctx context.Context, _ *pb.Instance, report func(*pb.Fetch)) (*pb.Instance, []string, error) {
	for second := range int64(fetchSeconds) {
		report(&pb.Fetch{Kind: pb.FetchKind_FETCH_KIND_MATRIX, Done: second, Total: fetchSeconds})
		if !sleep(ctx, time.Second) {
			return nil, nil, status.FromContextError(ctx.Err()).Err()
		}
	}
	f.measured.Add(1)
	return &pb.Instance{Costs: &pb.Matrix{Values: []float64{1}}, TravelTimes: &pb.Matrix{Values: []float64{2}}}, []string{"An island."}, nil
}

func (f *fakeRoads) Trace(ctx context.Context, _ *pb.Instance, plan *pb.Solution, report func(*pb.Fetch)) (*pb.Solution, []string) {
	report(&pb.Fetch{Kind: pb.FetchKind_FETCH_KIND_SHAPES})
	if f.names == nil || !sleep(ctx, f.traceTime) {
		return plan, []string{"No shapes."}
	}
	plan = proto.CloneOf(plan)
	plan.Routes[0].ReturnPolyline = "shape"
	return plan, nil
}

func vanRoads(traceTime time.Duration) *fakeRoads {
	return &fakeRoads{names: []string{"van"}, traceTime: traceTime}
}

func onRoads(r *pb.SolveRequest) { r.Instance.Roads = &pb.Roads{Profile: "van", Shapes: true} }

func isTraced(result *pb.Result) bool {
	return result.GetSolution().GetRoutes()[0].GetReturnPolyline() != ""
}

func TestAFetchIsShownAndTakesNoSearchTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{Cores: 1, Roads: vanRoads(time.Second)})
		seen, fetches := &transcript{t: t}, map[pb.FetchKind][]int64{}
		wantCode(t, n.Watch(t.Context(), "", n.submit(submission("", 2*time.Second, onRoads)), 0, func(update []byte) error {
			if fetch := decode(update).GetProgress().GetFetch(); fetch != nil {
				fetches[fetch.GetKind()] = append(fetches[fetch.GetKind()], fetch.GetDone())
			}
			return seen.take(update)
		}), codes.OK)
		matrix := fetches[pb.FetchKind_FETCH_KIND_MATRIX]
		if !slices.IsSorted(matrix) || len(slices.Compact(matrix)) < fetchSeconds/2 || fetches[pb.FetchKind_FETCH_KIND_SHAPES] == nil {
			t.Errorf("the fetches showed as %v", fetches)
		}
		if r := seen.result; r.GetElapsed().AsDuration() != 2*time.Second || !isTraced(r) || !slices.Equal(r.GetNotes(), []string{"An island.", "A note."}) {
			t.Errorf("got %v", r)
		}
	})
}

func TestAJobWaitsForItsProfileAndResumesWithout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, roads := store.NewMemory(), vanRoads(0)
		plain := start(t, s, Config{Cores: 1})
		id := plain.submit(submission("", time.Minute, onRoads))
		time.Sleep(time.Minute)
		plain.wantState(id, queued)

		equipped := start(t, s, Config{Cores: 1, Roads: roads})
		time.Sleep((fetchSeconds + 1) * time.Second)
		equipped.crash()
		seen, err := plain.watch("", id)
		wantCode(t, err, codes.OK)
		if notes := seen.result.GetNotes(); roads.measured.Load() != 1 || !slices.Equal(notes, []string{"An island.", "A note.", "No shapes."}) {
			t.Errorf("after %d fetches, the notes are %q", roads.measured.Load(), notes)
		}
		job, err := plain.Get(t.Context(), "", &pb.GetJobRequest{Id: id, IncludeRequest: true})
		if in := job.GetInstance(); err != nil || in.GetRoads() == nil || !slices.Equal(in.GetTravelTimes().GetValues(), []float64{2}) {
			t.Errorf("the stored instance is %v, %v", in, err)
		}
		wantCode(t, plain.Delete(t.Context(), "", id), codes.OK)
		if groups, _ := s.Groups(t.Context()); len(groups) > 0 {
			t.Errorf("blobs are left of %v", groups)
		}
	})
}

func TestAFetchEndsOnCancelAndAtTheDeadline(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		roads := vanRoads(0)
		n := start(t, store.NewMemory(), Config{Cores: 1, Roads: roads})
		id, began := n.submit(submission("", time.Minute, onRoads)), time.Now()
		time.Sleep(time.Second)
		if job, err := n.Cancel(t.Context(), "", id); err != nil || job.GetState() != cancelled || job.GetProgress().GetFetch() != nil {
			t.Errorf("got %v, %v", job, err)
		}
		seen := &transcript{t: t}
		wantCode(t, n.solve(t.Context(), submission("", time.Minute, onRoads), time.Now().Add(time.Second), seen.take), codes.OK)
		if seen.result.GetStopReason() != pb.StopReason_STOP_REASON_DEADLINE || time.Since(began) != 2*time.Second {
			t.Errorf("after %v came %v", time.Since(began), seen.result)
		}
	})
}

func TestAStoppedJobWaitsOnlyBrieflyForItsShapes(t *testing.T) {
	for traceTime, want := range map[time.Duration]bool{graceOnCancel / 2: true, time.Hour: false} {
		synctest.Test(t, func(t *testing.T) {
			n := start(t, store.NewMemory(), Config{Cores: 1, Roads: vanRoads(traceTime)})
			id := n.submit(submission("", time.Hour, onRoads))
			time.Sleep(time.Minute)
			began := time.Now()
			_, err := n.Cancel(t.Context(), "", id)
			wantCode(t, err, codes.OK)
			if seen, _ := n.watch("", id); isTraced(seen.result) != want || time.Since(began) > graceOnCancel {
				t.Errorf("with shapes that take %v, after %v came %v", traceTime, time.Since(began), seen.result)
			}
		})
	}
}

func TestTheNextWorkerFetchesTheShapesOfAJobHandedBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		first := start(t, s, Config{Cores: 1, Roads: vanRoads(time.Hour)})
		id := first.submit(submission("", time.Second, onRoads))
		time.Sleep(time.Minute)
		first.close()
		if seen, err := start(t, s, Config{Cores: 1, Roads: vanRoads(0)}).watch("", id); err != nil || !isTraced(seen.result) {
			t.Errorf("got %v, %v", seen.result, err)
		}
	})
}
