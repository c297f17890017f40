package jobs

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

func TestRequestIDMakesOneJob(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		nodes := []*node{start(t, s, Config{}), start(t, s, Config{})}
		request := func(caller string, limit time.Duration) Submission {
			sub := submission(caller, limit)
			sub.RequestID = "../*.> \n"
			return sub
		}
		ids := make([]string, 8)
		var racing sync.WaitGroup
		for i := range ids {
			racing.Go(func() { ids[i] = nodes[i%2].submit(request("ann", time.Second)) })
		}
		racing.Wait()
		if groups, _ := s.Groups(t.Context()); len(slices.Compact(ids)) != 1 || len(groups) != 1 {
			t.Fatalf("jobs %v with blobs of %v, want one", ids, groups)
		}
		first, n := ids[0], nodes[0]

		_, err := n.Create(t.Context(), request("ann", time.Minute))
		wantCode(t, err, codes.AlreadyExists)
		if n.submit(request("bob", time.Second)) == first {
			t.Error("two callers share a job")
		}
		wantCode(t, n.Delete(t.Context(), "ann", first), codes.OK)
		if n.submit(request("ann", time.Minute)) == first || n.job(first) != nil {
			t.Error("the id of a deleted job came back")
		}

		long := request("ann", time.Second)
		long.RequestID = strings.Repeat("x", maxRequestIDBytes+1)
		_, err = n.Create(t.Context(), long)
		wantCode(t, err, codes.InvalidArgument)
	})
}

func TestGetReturnsThePartsAskedFor(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{Cores: 1})
		id := n.submit(submission("", 2*time.Minute, named(strings.Repeat("é", 101)), func(r *pb.SolveRequest) {
			r.Instance.Costs, r.Options.Seed = &pb.Matrix{Values: []float64{0}}, new(uint64(42))
		}))
		get := func(request *pb.GetJobRequest) *pb.GetJobResponse {
			request.Id = id
			response, err := n.Get(t.Context(), "", request)
			wantCode(t, err, codes.OK)
			return response
		}
		time.Sleep(time.Second + 100*time.Millisecond)
		if got := get(&pb.GetJobRequest{}); got.GetPlan() != nil || got.GetInstance() != nil || got.GetJob().GetName() != strings.Repeat("é", 100) {
			t.Errorf("unasked, got %v", got)
		}
		got := get(&pb.GetJobRequest{IncludePlan: true, IncludeSplit: true, IncludeRequest: true})
		if got.GetIncumbent().GetSolution().GetCost() != 999 || got.GetSplit().GetSize() != 7 || len(got.GetInstance().GetCosts().GetValues()) != 1 {
			t.Errorf("while running, got %v", got)
		}

		time.Sleep(2 * time.Minute)
		got = get(&pb.GetJobRequest{IncludePlan: true, IncludeHistory: true, IncludeRequest: true, OmitMatrices: true})
		if result := got.GetResult(); result.GetSolution().GetCost() != 880 || result.GetSeed() != 42 || len(result.GetNotes()) != 1 {
			t.Errorf("result: %v", result)
		}
		if costs := got.GetInstance().GetCosts(); costs == nil || len(costs.GetValues()) > 0 {
			t.Errorf("matrix: %v, want it empty", costs)
		}
		if h := got.GetHistory(); len(h) > maxHistory || len(h) < maxHistory/2 || h[0].GetCost() != 1000 || h[len(h)-1].GetCost() != 880 {
			t.Errorf("history of %d points: %v", len(h), h)
		}
	})
}

func TestThinningKeepsThePlansThatLasted(t *testing.T) {
	p, elapsed := &plan{}, time.Duration(0)
	for i := range 5000 {
		p = p.improvedBy(&pb.Incumbent{Solution: &pb.Solution{Cost: new(float64(-i))}, Origin: &pb.Origin{Elapsed: durationpb.New(elapsed)}})
		if elapsed += time.Millisecond; i == 777 {
			elapsed += time.Minute
		}
	}
	if !slices.ContainsFunc(p.history, func(point *pb.CostPoint) bool { return point.GetCost() == -777 }) {
		t.Error("the plan that stood for a minute is not in the history")
	}
}

func TestListPagesStayPutAsJobsComeAndGo(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{})
		var want, got []string
		for range 7 {
			want = slices.Insert(want, 0, n.submit(submission("ann", time.Second)))
			n.submit(submission("bob", time.Second))
			time.Sleep(time.Millisecond)
		}
		_, err := n.Cancel(t.Context(), "ann", want[0])
		wantCode(t, err, codes.OK)
		page, _ := n.List(t.Context(), "ann", &pb.ListJobsRequest{States: []pb.JobState{cancelled, done}})
		if len(page.GetJobs()) != 1 || page.GetJobs()[0].GetId() != want[0] {
			t.Errorf("ended jobs: %v", page)
		}

		for request := (&pb.ListJobsRequest{PageSize: 3}); ; {
			page, err := n.List(t.Context(), "ann", request)
			wantCode(t, err, codes.OK)
			for _, job := range page.GetJobs() {
				got = append(got, job.GetId())
			}
			if request.PageToken = page.GetNextPageToken(); request.PageToken == "" {
				break
			}
			wantCode(t, n.Delete(t.Context(), "ann", got[len(got)-1]), codes.OK)
			n.submit(submission("ann", time.Second))
		}
		if !slices.Equal(got, want) {
			t.Errorf("listed %v, want %v", got, want)
		}
		for _, bad := range []*pb.ListJobsRequest{{PageSize: -1}, {PageToken: "x"}, {States: []pb.JobState{0}}} {
			_, err := n.List(t.Context(), "ann", bad)
			wantCode(t, err, codes.InvalidArgument)
		}
	})
}

func TestCancelKeepsTheBestPlan(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		server, worker := start(t, s, Config{}), start(t, s, Config{Cores: 1})
		first := server.submit(submission("", time.Hour))
		time.Sleep(time.Second + 100*time.Millisecond)
		second := server.submit(submission("", time.Hour))
		began := time.Now()
		for _, id := range []string{second, first, first} {
			job, err := server.Cancel(t.Context(), "", id)
			if err != nil || job.GetState() != cancelled {
				t.Fatal(job, err)
			}
		}
		if time.Since(began) > 0 || worker.worker.busy.Load() > 0 {
			t.Errorf("cancelling took %v and left %d threads busy", time.Since(began), worker.worker.busy.Load())
		}
		if seen, _ := server.watch("", first); seen.result.GetSolution().GetCost() != 999 {
			t.Errorf("the running job ended with %v", seen.result)
		}
		if seen, _ := server.watch("", second); seen.result.GetSolution() != nil || len(seen.result.GetNotes()) == 0 {
			t.Errorf("the waiting job ended with %v", seen.result)
		}
	})
}

func TestDeleteStopsTheSearchAndLeavesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		n := start(t, s, Config{Cores: 1})
		id := n.submit(submission("ann", time.Hour))
		time.AfterFunc(1100*time.Millisecond, func() { _ = n.Delete(t.Context(), "ann", id) })
		_, err := n.watch("ann", id)
		wantCode(t, err, codes.NotFound)
		synctest.Wait()
		groups, _ := s.Groups(t.Context())
		if left := fmt.Sprint(groups, n.table.entries, n.table.accounts, n.table.active, n.worker.busy.Load()); left != "[] map[] map[] map[] 0" {
			t.Errorf("left behind: %s", left)
		}
	})
}

func TestEndedJobsExpire(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		n := start(t, s, Config{Cores: 9, Retention: time.Minute, MaxEnded: 2})
		long, other := n.submit(submission("ann", 100*time.Second)), n.submit(submission("bob", 0))
		var short []string
		for i := range 3 {
			short = append(short, n.submit(submission("ann", time.Duration(i)*time.Second)))
		}
		time.Sleep(10 * time.Second)
		if n.job(short[0]) != nil || n.job(short[1]) == nil || n.job(other) == nil {
			t.Error("a caller's oldest surplus job should go, and no other")
		}
		time.Sleep(time.Minute)
		if n.job(short[2]) != nil || n.job(other) != nil || n.job(long) == nil {
			t.Error("ended jobs should go after their time, and running ones stay")
		}
	})
}

func TestANewJobDisplacesASurplusOne(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{Cores: 1, MaxEnded: 1})
		time.Sleep(expiryInterval / 4) // so that all happens between two rounds of expiry
		oldest := n.submit(submission("", 0))
		time.Sleep(time.Millisecond)
		newer := n.submit(submission("", 0))
		time.Sleep(resultGrace + expiryInterval/4)
		before := n.job(oldest)
		if n.submit(submission("", time.Hour)); before == nil || n.job(oldest) != nil || n.job(newer) == nil {
			t.Errorf("the oldest went from %v to %v, and the newer is %v", before, n.job(oldest), n.job(newer))
		}
	})
}

func TestAJobThatCameBackWithoutItsBlobsIsDropped(t *testing.T) {
	s := store.NewMemory()
	first := start(t, s, Config{})
	ghost, sound := first.submit(submission("", time.Second)), first.submit(submission("", time.Second))
	wantCode(t, s.DropGroup(t.Context(), ghost), codes.OK)
	if second := start(t, s, Config{}); second.job(ghost) != nil || second.job(sound) == nil {
		t.Errorf("the jobs are %v and %v", second.job(ghost), second.job(sound))
	}
}

func TestSweepDropsOnlyStrayBlobs(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		id := start(t, s, Config{}).submit(submission("", time.Second))
		_, _ = s.WriteBlob(t.Context(), "stray", []byte("x"))
		for _, want := range []int{2, 1} {
			time.Sleep(sweepInterval + time.Second/2)
			if groups, _ := s.Groups(t.Context()); len(groups) != want || !slices.Contains(groups, id) {
				t.Fatalf("groups are %v, want %d with %s", groups, want, id)
			}
		}
	})
}
