//go:build clients && linux

package clients_test

import (
	"math"
	"os"
	"slices"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// outage is a fault that every client must outlast.
type outage struct {
	name       string
	needsProxy bool
	begin, end func(*site)
}

const frozen = "server frozen"

var outages = []outage{
	{"server killed", false, func(s *site) { s.server.stop(syscall.SIGKILL) }, func(s *site) { s.server.start() }},
	{"server down", false, func(s *site) { s.server.stop(syscall.SIGTERM) }, func(s *site) { s.server.start() }},
	{frozen, false, func(s *site) { s.server.signal(syscall.SIGSTOP) }, func(s *site) { s.server.signal(syscall.SIGCONT) }},
	{"proxy reloaded", true, func(s *site) { s.proxy.signal(syscall.SIGHUP) }, func(*site) {}},
	{"proxy down", true, func(s *site) { s.proxy.stop(syscall.SIGTERM) }, func(s *site) { s.proxy.start() }},
}

var ways = map[string]bool{"direct": false, "nginx": true}

func TestEveryClientOutlasts(t *testing.T) {
	t.Parallel()
	for _, fault := range outages {
		for way, proxied := range ways {
			if proxied || !fault.needsProxy {
				t.Run(fault.name+"/"+way, func(t *testing.T) {
					if fault.name == frozen {
						t.Parallel() // It only waits, for longer than all the others take.
					} else {
						takeTurn(t)
					}
					outlast(t, newSite(t, proxied), fault)
				})
			}
		}
	}
}

func outlast(t *testing.T, s *site, fault outage) {
	in, drivers := flour(t), s.drivers(t)
	solve := s.save("solve", &pb.SolveRequest{Instance: in, Options: endless})
	create := s.save("create", &pb.CreateJobRequest{Instance: in, Options: &pb.SolveOptions{IterationLimit: 1}})
	// One core is left for this job, and the jobs made during the outage wait for it.
	watched := must(s.admin.CreateJob(t.Context(), &pb.CreateJobRequest{Instance: in, Options: endless})).GetId()
	streams := slices.Concat(each(drivers, "patient", "solve", solve), each(drivers, "patient", "watch", watched))
	witnesses := each(drivers, "hasty", "watch", watched)
	for _, c := range slices.Concat(streams, witnesses) {
		c.await(0, hasPlan)
	}

	fault.begin(s)
	for _, c := range witnesses {
		c.wantEnd(codes.Unavailable)
	}
	for _, c := range each(drivers, "hasty", "close", "") {
		c.wantEnd(codes.OK)
	}
	creations := each(drivers, "patient", "create", create)
	streams = append(streams, each(drivers, "patient", "watch", watched)...)
	time.Sleep(2 * time.Second) // for these to fail, and for the patient streams to break as the hasty ones have
	fault.end(s)

	for _, c := range streams {
		before, _ := c.seen()
		c.await(len(before), func(u *pb.Update) bool { return u.GetProgress() != nil })
	}
	for _, c := range creations {
		c.wantEnd(codes.OK)
	}
	eventually(t, "the server answers", func() bool {
		_, err := s.admin.GetServerInfo(t.Context())
		return err == nil
	})
	if got, want := len(s.jobs()), 1+2*len(drivers); got != want {
		t.Errorf("there are %d jobs, want %d", got, want)
	}
	for _, c := range streams {
		if _, end := c.seen(); end != nil && c.jobID() != watched {
			t.Errorf("%s did not go on", c.label)
		}
		must(s.admin.CancelJob(t.Context(), c.jobID()))
		c.wantEnd(codes.OK)
		wantWholeStream(t, c, must(s.admin.AwaitJob(t.Context(), c.jobID())))
	}
}

func TestEveryClientReportsASolveThatWasCancelledDuringABreak(t *testing.T) {
	takeTurn(t)
	s := newSite(t, true)
	solves := each(s.drivers(t), "patient", "solve", s.save("solve", &pb.SolveRequest{Instance: flour(t), Options: endless}))
	for _, c := range solves {
		c.await(0, hasPlan)
	}
	s.proxy.stop(syscall.SIGTERM)
	for _, c := range solves {
		must(s.admin.CancelJob(t.Context(), c.jobID())) // as the server does after its grace period
	}
	s.proxy.start()
	for _, c := range solves {
		c.wantEnd(codes.Aborted)
		wantWholeStream(t, c, must(s.admin.AwaitJob(t.Context(), c.jobID())))
	}
}

func hasPlan(update *pb.Update) bool { return update.GetIncumbent() != nil }

func wantWholeStream(t *testing.T, c *call, stored *pb.Result) {
	updates, _ := c.seen()
	sequence, cost := uint64(0), math.Inf(1)
	for _, update := range updates {
		if update.GetSequence() <= sequence {
			t.Errorf("%s: sequence %d follows %d", c.label, update.GetSequence(), sequence)
		}
		sequence = update.GetSequence()
		if plan := update.GetIncumbent().GetSolution(); plan != nil {
			if plan.GetCost() >= cost {
				t.Errorf("%s: the cost %v follows %v", c.label, plan.GetCost(), cost)
			}
			cost = plan.GetCost()
		}
	}
	last := updates[len(updates)-1].GetResult().GetSolution()
	if last == nil || last.GetCost() > cost || !proto.Equal(last, stored.GetSolution()) {
		t.Errorf("%s ends with the cost %v after %v, and the job with %v", c.label, last.GetCost(), cost, stored.GetSolution().GetCost())
	}
}

var endless = &pb.SolveOptions{TimeLimit: durationpb.New(time.Hour)}

func flour(t *testing.T) *pb.Instance {
	return parse(t, must(os.ReadFile("../examples/flour.json")), &pb.Instance{})
}

// each starts the same call in every language.
func each(drivers []*driver, client, verb, subject string) (calls []*call) {
	for _, d := range drivers {
		calls = append(calls, d.call(client, verb, subject, 0))
	}
	return calls
}

func (s *site) jobs(states ...pb.JobState) (all []*pb.Job) {
	for job, err := range s.admin.ListJobs(s.t.Context(), states...) {
		all = append(all, must(job, err))
	}
	return all
}
