package jobs

import (
	"archive/zip"
	"os"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc/codes"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

func embed(t *testing.T, dir string) store.Store {
	t.Helper()
	s, err := store.Embed(t.Context(), dir, 0, quiet)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func sampleJob(name string) Submission {
	s := submission("token:ann", 400*time.Millisecond, named(name))
	s.RequestID = name
	return s
}

func TestADataFolderOfFormat1Opens(t *testing.T) {
	archive, err := zip.OpenReader("testdata/format1.zip")
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	dir := t.TempDir()
	if err := os.CopyFS(dir, archive); err != nil {
		t.Fatal(err)
	}
	s := embed(t, dir)
	defer s.Close()
	q, err := Open(t.Context(), s, withDescent(Config{Cores: 2}))
	wantCode(t, err, codes.OK)
	n := &node{Queue: q, t: t}
	defer n.close()

	page, err := n.List(t.Context(), "token:ann", &pb.ListJobsRequest{})
	wantCode(t, err, codes.OK)
	stored := map[string]bool{}
	for _, job := range page.GetJobs() {
		stored[job.GetId()] = true
	}
	for name, want := range map[string]struct {
		state    pb.JobState
		cost     float64
		attempts int32
	}{"done": {done, 999.6, 1}, "fail": {failed, 1000, 1}, "running": {done, 999.6, 2}, "queued": {done, 999.6, 1}} {
		id := n.submit(sampleJob(name))
		if !stored[id] {
			t.Fatalf("the request id %q did not find its job among %v", name, stored)
		}
		seen, _ := n.watch("token:ann", id)
		if job := n.wantState(id, want.state); seen.cost != want.cost || seen.splits != 1 || job.GetAttempts() != want.attempts || job.GetName() != name {
			t.Errorf("%s: watched %+v of %v", name, seen, job)
		}
	}
}

func TestANewerFormatIsRefused(t *testing.T) {
	s := store.NewMemory()
	running := start(t, s, Config{})
	if err := s.Swap(t.Context(), "key", 0, []byte(`{"id": ["of another type"], "format": 2}`)); err != nil {
		t.Fatal(err)
	}
	_, atStart := Open(t.Context(), s, Config{Logger: quiet})
	_, inCall := running.List(t.Context(), "", &pb.ListJobsRequest{})
	_, inCreate := running.Create(t.Context(), submission("", time.Second))
	for _, err := range []error{atStart, inCall, inCreate, running.Health(t.Context())} {
		if err == nil || !strings.Contains(err.Error(), "format 2") {
			t.Errorf("got %v, want an error that names format 2", err)
		}
	}
}
