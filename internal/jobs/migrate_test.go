package jobs

import (
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

func TestARecordWithNeedsInItsTraceOpens(t *testing.T) {
	for stored, want := range map[string]record{
		`{"engine": 2, "trace": "00-ab"}`:                             {Engine: pb.Engine_ENGINE_LKH, Trace: "00-ab"},
		`{"engine": 1002, "trace": "00-ab Customer.name"}`:            {Engine: pb.Engine_ENGINE_LKH, Trace: "00-ab"},
		`{"engine": 1001, "trace": " Instance.roads roads:van Z.up"}`: {Engine: pb.Engine_ENGINE_NATIVE, Profile: "van"},
	} {
		if got := must(decodeRecord([]byte(stored))); got.Engine != want.Engine || got.Trace != want.Trace || got.Profile != want.Profile {
			t.Errorf("%s opened as %+v", stored, got)
		}
	}
}

func TestAPlanWithoutNumbersAndEndsOpensComplete(t *testing.T) {
	const (
		instance = `{"depots": [{"id": "d", "serviceTime": 5}], "customers": [{"id": "c", "serviceTime": 7}], "vehicleTypes": [{"id": "van"}, {"id": "hired", "openRoute": true}]}`
		stored   = `{"routes": [
			{"vehicleType": "van", "depotId": "d", "startTime": 10, "visits": [{"customerId": "c", "startTime": 18}]},
			{"vehicleType": "hired", "depotId": "d", "visits": [{"customerId": "c", "startTime": 8}]},
			{"vehicleType": "van", "depotId": "d", "visits": [{"customerId": "c", "startTime": 8}]}]}`
		complete = `{"routes": [
			{"vehicleType": "van", "vehicle": 1, "depotId": "d", "endDepotId": "d", "startTime": 10, "departureTime": 15, "visits": [{"customerId": "c", "startTime": 18, "endTime": 25}]},
			{"vehicleType": "hired", "vehicle": 1, "depotId": "d", "departureTime": 5, "visits": [{"customerId": "c", "startTime": 8, "endTime": 15}]},
			{"vehicleType": "van", "vehicle": 2, "depotId": "d", "endDepotId": "d", "departureTime": 5, "visits": [{"customerId": "c", "startTime": 8, "endTime": 15}]}]}`
	)
	old, want := &pb.Solution{}, &pb.Solution{}
	must(0, protojson.Unmarshal([]byte(stored), old))
	must(0, protojson.Unmarshal([]byte(complete), want))
	synctest.Test(t, func(t *testing.T) {
		n := start(t, store.NewMemory(), Config{})
		id := n.submit(submission("", time.Second, func(r *pb.SolveRequest) { must(0, protojson.Unmarshal([]byte(instance), r.Instance)) }))
		blob := must(n.writeBlob(t.Context(), id, must((&plan{best: &pb.Incumbent{Solution: old}}).encode())))
		must(n.update(t.Context(), id, func(r *record) error { r.Plan = blob; return nil }))
		if got := must(n.Get(t.Context(), "", &pb.GetJobRequest{Id: id, IncludePlan: true})).GetIncumbent().GetSolution(); !proto.Equal(got, want) {
			t.Errorf("got %v", got)
		}
	})
}

func TestAJobWhoseRecordLostItsProfileStillWaitsForIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		server := start(t, s, Config{})
		id := server.submit(submission("", time.Second, onRoads))
		must(server.update(t.Context(), id, func(r *record) error { r.Profile = ""; return nil }))
		start(t, s, Config{Cores: 1})
		time.Sleep(time.Minute)
		server.wantState(id, queued)

		start(t, s, Config{Cores: 1, Roads: vanRoads(0)})
		time.Sleep(time.Minute)
		if job := server.wantState(id, done); job.GetAttempts() != 1 {
			t.Errorf("got %v", job)
		}
	})
}
