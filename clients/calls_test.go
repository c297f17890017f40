//go:build clients && linux

package clients_test

import (
	"fmt"
	"slices"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc/codes"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// TestEveryClient runs its cases in order on one server, which the last one kills.
func TestEveryClient(t *testing.T) {
	t.Parallel()
	for way, proxied := range ways {
		t.Run(way, func(t *testing.T) {
			takeTurn(t)
			s := newSite(t, proxied)
			for _, c := range []struct {
				name string
				test func(*testing.T, *site, []*driver)
			}{
				{"stops a solve that it leaves", stopsASolve},
				{"goes on during an upload", goesOnDuringAnUpload},
				{"reads refusals", readsRefusals},
				{"gives up on a server that stays away", givesUp},
			} {
				t.Run(c.name, func(t *testing.T) { c.test(t, s, s.drivers(t)) })
			}
		})
	}
}

func stopsASolve(t *testing.T, s *site, drivers []*driver) {
	solve := s.save("solve", &pb.SolveRequest{Instance: flour(t), Options: endless})
	wantCancelled := func(c *call) {
		// Well before the server would end it for want of a watcher.
		for end := time.Now().Add(20 * time.Second); time.Now().Before(end); time.Sleep(25 * time.Millisecond) {
			if must(s.admin.GetJob(t.Context(), &pb.GetJobRequest{Id: c.jobID()})).GetJob().GetState() == pb.JobState_JOB_STATE_CANCELLED {
				return
			}
		}
		t.Errorf("the job of %s goes on", c.label)
	}
	for _, c := range each(drivers, "patient", "leave", solve) {
		c.wantEnd(codes.OK)
		wantCancelled(c)
	}
	for _, c := range each(drivers, "patient", "solve", solve) {
		c.jobID()
		c.driver.call("patient", "close", "", 0).wantEnd(codes.OK)
		c.wantEnd(codes.Canceled)
		wantCancelled(c)
	}
}

// large is a request of 18 MB.
func large() *pb.CreateJobRequest {
	const places = 1500
	in := &pb.Instance{
		Depots: []*pb.Depot{{Id: "depot"}}, VehicleTypes: []*pb.VehicleType{{Capacity: 1}},
		Costs: &pb.Matrix{Values: slices.Repeat([]float64{1}, places*places)},
	}
	for i := range places - 1 {
		in.Customers = append(in.Customers, &pb.Customer{Id: fmt.Sprint(i)})
	}
	return &pb.CreateJobRequest{Instance: in, Options: &pb.SolveOptions{IterationLimit: 1}}
}

func goesOnDuringAnUpload(_ *testing.T, s *site, drivers []*driver) {
	request := s.save("large", large())
	for _, d := range drivers {
		upload := d.call("hasty", "create", request, 0)
		for end := (*ending)(nil); end == nil; _, end = upload.seen() {
			d.call("hasty", "get", "nobody", 0).wantEnd(codes.NotFound)
		}
		upload.wantEnd(codes.OK)
	}
}

func readsRefusals(t *testing.T, s *site, drivers []*driver) {
	in := flour(t)
	in.Customers = slices.Repeat([]*pb.Customer{{Demand: -1}}, 55)
	for _, c := range each(drivers, "patient", "solve", s.save("bad", &pb.SolveRequest{Instance: in})) {
		if end := c.wantEnd(codes.InvalidArgument); end.badFields < 10 {
			t.Errorf("%s names %d bad fields", c.label, end.badFields)
		}
	}
	for _, c := range each(drivers, "stranger", "create", s.save("large", large())) {
		c.wantEnd(codes.Unauthenticated)
	}
}

func givesUp(t *testing.T, s *site, drivers []*driver) {
	s.server.stop(syscall.SIGKILL)
	request := s.save("create", &pb.CreateJobRequest{Instance: flour(t)})
	for verb, subject := range map[string]string{"create": request, "watch": "any"} {
		for _, c := range each(drivers, "hasty", verb, subject) {
			c.wantEnd(codes.Unavailable)
		}
		// A timeout that began again with each attempt would end as UNAVAILABLE, with the patience.
		for _, d := range drivers {
			d.call("patient", verb, subject, 500*time.Millisecond).wantEnd(codes.DeadlineExceeded)
		}
	}
	for _, c := range each(drivers, "patient", "watch", "any") {
		c.driver.call("patient", "get", "any", 0).wantEnd(codes.Unavailable)
		c.driver.call("patient", "close", "", 0).wantEnd(codes.OK)
		c.wantEnd(codes.Canceled)
	}
}
