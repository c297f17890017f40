package server

import (
	"cmp"
	"context"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func TestSolveStream(t *testing.T) {
	c := start(t, Config{}).dial(t)
	request := scattered(30, 500)
	request.Options.Split = &pb.SplitOptions{Rule: pb.SplitRule_SPLIT_RULE_LOSSLESS, MaxTrucks: 2}
	var kinds []string
	var first, last *pb.Update
	best := math.Inf(1)
	for update, err := range c.Solve(t.Context(), request) {
		if err != nil {
			t.Fatal(err)
		}
		if update.GetJobId() == "" || last != nil && update.GetSequence() <= last.GetSequence() {
			t.Errorf("%v follows %v", update, last)
		}
		if better := update.GetIncumbent().GetSolution(); better != nil {
			verdict, err := c.Check(t.Context(), &pb.CheckRequest{Instance: request.GetInstance(), Solution: better})
			if err != nil || !proto.Equal(verdict.GetSolution(), better) || better.GetCost() >= best {
				t.Errorf("a plan of %v after %v: %v, %v", better.GetCost(), best, verdict.GetViolation(), err)
			}
			best = better.GetCost()
		}
		if first, last = cmp.Or(first, update), update; update.GetProgress() == nil {
			message := update.ProtoReflect()
			kinds = append(kinds, string(message.WhichOneof(message.Descriptor().Oneofs().Get(0)).Name()))
		}
	}
	want := []string{"state", "split", "incumbent", "state", "result"}
	if first.GetState() == pb.JobState_JOB_STATE_DONE { // on a busy machine the job can end before its stream opens
		want = []string{"state", "split", "incumbent", "result"}
	}
	if kinds = slices.Compact(kinds); !slices.Equal(kinds, want) {
		t.Errorf("got %v, want %v", kinds, want)
	}
	if result := last.GetResult(); result.GetSolution().GetCost() != best || result.GetStopReason() != pb.StopReason_STOP_REASON_ITERATION_LIMIT {
		t.Errorf("got %v after an incumbent of %v", result, best)
	}
}

func TestInProcessGivesTheSamePlan(t *testing.T) {
	s := start(t, Config{})
	local, err := s.Connect()
	if err != nil {
		t.Fatal(err)
	}
	defer local.Close()
	here, err := local.Best(t.Context(), scattered(20, 200))
	there, _ := s.dial(t).Best(t.Context(), scattered(20, 200))
	if err != nil || here.GetSolution() == nil || !proto.Equal(here.GetSolution(), there.GetSolution()) {
		t.Errorf("got %v and %v, %v", here, there, err)
	}
}

func TestSolveEndsAheadOfADeadline(t *testing.T) {
	c := start(t, Config{}).dial(t)
	// A loaded machine can miss a short margin, so longer deadlines get their turn.
	for timeout := 400 * time.Millisecond; ; timeout *= 3 {
		ctx, cancel := context.WithTimeout(t.Context(), timeout)
		result, err := c.Best(ctx, scattered(20, 0))
		cancel()
		if err == nil && result.GetSolution() != nil && result.GetStopReason() == pb.StopReason_STOP_REASON_DEADLINE {
			return
		} else if timeout > 10*time.Second {
			t.Fatalf("got %v, %v", result.GetStopReason(), err)
		}
	}
}

func TestRefusals(t *testing.T) {
	c := start(t, Config{}).dial(t)
	request := scattered(3, 1)
	request.Instance.Customers[2].Demand = math.NaN()
	_, solveErr := c.Best(t.Context(), request)
	_, splitErr := c.Split(t.Context(), &pb.SplitRequest{Instance: request.GetInstance()})
	_, checkErr := c.Check(t.Context(), &pb.CheckRequest{Instance: request.GetInstance(), Solution: &pb.Solution{}})
	for _, err := range []error{solveErr, splitErr, checkErr} {
		if status.Code(err) != codes.InvalidArgument ||
			status.Convert(err).Details()[0].(*errdetails.BadRequest).GetFieldViolations()[0].GetField() != "instance.customers[2].demand" {
			t.Errorf("got %v", err)
		}
	}

	request = scattered(30, 1)
	request.Instance.VehicleTypes[0].Count = new(int32(1))
	if _, err := c.Best(t.Context(), request); status.Code(err) != codes.FailedPrecondition || !strings.Contains(err.Error(), "holds 100") {
		t.Errorf("got %v", err)
	}
}

func TestSplit(t *testing.T) {
	in := scattered(1, 0).GetInstance()
	in.Unit, in.Customers[0].Demand = new(0.1), 0.7
	report, err := start(t, Config{}).dial(t).Split(t.Context(), &pb.SplitRequest{Instance: in, Options: &pb.SplitOptions{MaxTrucks: 2}})
	if err != nil {
		t.Fatal(err)
	}
	pieces := report.GetPieces()[0]
	if report.GetSize() != 4 || !slices.Equal(pieces.GetQuantities(), []float64{0.4, 0.2, 0.1}) || pieces.GetCoverage().GetShare() != 1 {
		t.Errorf("got %v", report)
	}
}

func TestServerInfo(t *testing.T) {
	info, err := start(t, Config{Version: "v9", Limits: &pb.Limits{MaxCustomers: 7}}).dial(t).GetServerInfo(t.Context())
	if err != nil || info.GetVersion() != "v9" || info.GetDefaultEngine() != pb.Engine_ENGINE_NATIVE || !info.GetEngines()[0].GetAvailable() ||
		info.GetLimits().GetMaxCustomers() != 7 || info.GetLimits().GetMaxMessageBytes() != 256<<20 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestAMissingEngine(t *testing.T) {
	config := Config{LKHPath: filepath.Join(t.TempDir(), "LKH")}
	s, request := start(t, config), scattered(3, 1)
	s.awaitLog(t, "WARN", "engine not available")
	request.Options.Engine = pb.Engine_ENGINE_LKH
	if _, err := s.dial(t).Best(t.Context(), request); status.Code(err) != codes.FailedPrecondition || !strings.Contains(err.Error(), "research") {
		t.Errorf("got %v", err)
	}
	config.DefaultEngine = pb.Engine_ENGINE_LKH
	if _, err := New(config); err == nil {
		t.Error("a server started without its default engine")
	}
}
