package jobs

import (
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

func withLaterField[M proto.Message](message M) M {
	message.ProtoReflect().SetUnknown(protowire.AppendVarint(protowire.AppendTag(nil, 999, protowire.VarintType), 1))
	return message
}

func TestAJobOfALaterReleaseWaitsWhole(t *testing.T) {
	for name, later := range map[string]*pb.SolveRequest{
		"a field deep in a list": {Instance: &pb.Instance{VehicleTypes: []*pb.VehicleType{{}, {Breaks: []*pb.Break{withLaterField(&pb.Break{})}}}}},
		"a field of the plan":    {Instance: &pb.Instance{}, Initial: withLaterField(&pb.Solution{})},
		"an enum value":          {Instance: &pb.Instance{Rounding: 99}},
	} {
		synctest.Test(t, func(t *testing.T) {
			s := store.NewMemory()
			server := start(t, s, Config{})
			waiting, behind := server.submit(submission("", time.Second)), server.submit(submission("", time.Second))
			blob := must(server.writeBlob(t.Context(), waiting, must(proto.Marshal(later))))
			must(server.update(t.Context(), waiting, func(r *record) error { r.Request = blob; return nil }))

			worker := start(t, s, Config{Cores: 1})
			time.Sleep(time.Minute)
			worker.wantState(behind, done)
			if job := worker.wantState(waiting, queued); job.GetAttempts() != 0 || job.GetStartTime() != nil {
				t.Errorf("%s: the job counts as tried: %v", name, job)
			}
			if r, _ := worker.table.get(waiting); r.Events != 2 {
				t.Errorf("%s: %d events, want one claim and its return", name, r.Events)
			}
			if got := must(worker.Get(t.Context(), "", &pb.GetJobRequest{Id: waiting, IncludeRequest: true})); !proto.Equal(got.GetInstance(), later.GetInstance()) {
				t.Errorf("%s: the instance is now %v", name, got.GetInstance())
			}
		})
	}
}

func TestAFieldThatTheServerIgnoredHoldsNoJobBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		id := start(t, s, Config{}).submit(submission("", time.Second, func(r *pb.SolveRequest) {
			r.Initial = &pb.Solution{Routes: []*pb.Route{withLaterField(&pb.Route{})}, Unserved: []*pb.Shortfall{{Reason: 99}}}
		}))
		worker := start(t, s, Config{Cores: 1})
		time.Sleep(time.Minute)
		worker.wantState(id, done)
	})
}
