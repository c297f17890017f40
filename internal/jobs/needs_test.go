package jobs

import (
	"os/exec"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/descriptorpb"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

func TestNeedsAreTheNewFieldsInUse(t *testing.T) {
	initial := func(route *pb.Route) *pb.SolveRequest {
		return &pb.SolveRequest{Initial: &pb.Solution{Routes: []*pb.Route{{}, route}}}
	}
	for name, c := range map[string]struct {
		request *pb.SolveRequest
		want    []string
	}{
		"nothing new": {&pb.SolveRequest{
			Instance: &pb.Instance{ClockTimes: true, Rounding: pb.Rounding_ROUNDING_TRUNC1, Customers: []*pb.Customer{{MinDelivery: 1, Skills: []string{}}}},
			Options:  &pb.SolveOptions{TimeLimit: durationpb.New(time.Second)},
		}, nil},
		"deep in a list": {&pb.SolveRequest{Instance: &pb.Instance{
			Customers:    []*pb.Customer{{}, {Loads: map[string]float64{"kg": 1}}},
			VehicleTypes: []*pb.VehicleType{{MaxTrips: new(int32(0)), Breaks: []*pb.Break{{Duration: 1}}}},
		}}, []string{"Break.duration", "Customer.loads", "VehicleType.breaks", "VehicleType.max_trips"}},
		"in the initial plan":      {initial(&pb.Route{Vehicle: 2}), []string{"Route.vehicle"}},
		"only what was worked out": {initial(&pb.Route{DepartureTime: 1, Visits: []*pb.Visit{{EndTime: 2}}}), nil},
	} {
		if got := needsOf(c.request); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestTheTableOfTheFirstReleaseMatchesItsAPI(t *testing.T) {
	image, err := exec.Command("git", "show", "8f97e82:proto/promised.binpb").Output()
	if err != nil {
		t.Skipf("the first release is not in the git history: %v", err)
	}
	var set descriptorpb.FileDescriptorSet
	if err := proto.Unmarshal(image, &set); err != nil {
		t.Fatal(err)
	}
	released, err := protodesc.NewFiles(&set)
	if err != nil {
		t.Fatal(err)
	}
	check := func(part protoreflect.Descriptor) {
		if _, err := released.FindDescriptorByName(part.FullName()); inFirstRelease(part) != (err == nil) || !understands(needFor(part)) {
			t.Errorf("%s: in the table %v, in the release %v", part.FullName(), inFirstRelease(part), err == nil)
		}
	}
	var walk func(protoreflect.MessageDescriptor)
	walk = func(message protoreflect.MessageDescriptor) {
		for i := range message.Fields().Len() {
			field := message.Fields().Get(i)
			check(field)
			for j := 0; field.Enum() != nil && j < field.Enum().Values().Len(); j++ {
				check(field.Enum().Values().Get(j))
			}
			if inner := field.Message(); inner != nil && !field.IsMap() && inner.ParentFile().Package() == message.ParentFile().Package() {
				walk(inner)
			}
		}
	}
	walk((&pb.SolveRequest{}).ProtoReflect().Descriptor())
}

func TestAJobWithAFieldOfALaterReleaseWaitsAndKeepsItsNeeds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := store.NewMemory()
		server := start(t, s, Config{})
		withNow := func(r *pb.SolveRequest) { r.Instance.Now = 1 }
		later, present := server.submit(submission("", time.Second, withNow)), server.submit(submission("", time.Second, withNow))
		needs := []string{"Instance.now", "Instance.of_a_later_release"}
		if _, err := server.update(t.Context(), later, func(r *record) error { r.Needs = needs; return nil }); err != nil {
			t.Fatal(err)
		}
		worker := start(t, s, Config{Cores: 1})
		time.Sleep(time.Minute)
		worker.wantState(present, done)
		worker.wantState(later, queued)

		job, err := worker.Cancel(t.Context(), "", later)
		if r, _ := server.table.get(later); err != nil || job.GetEngine() != pb.Engine_ENGINE_NATIVE || !slices.Equal(r.Needs, needs) {
			t.Errorf("after cancelling: %v, %v, with the needs %v", job, err, r.Needs)
		}
	})
}
