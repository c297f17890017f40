package solve

import (
	"context"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

type missing struct{ script }

func (missing) Info() *pb.EngineInfo { return &pb.EngineInfo{Reason: "go and get it"} }

type picky struct{ script }

func (p picky) For(*wire.Solve) vrp.Engine { return p }

func (picky) Supports(*vrp.Instance, vrp.Options) error {
	return &vrp.UnsupportedError{Field: "instance.depots", Reason: "too many"}
}

func TestPrepareRefuses(t *testing.T) {
	for _, c := range []struct {
		engine               Engine
		fields, reason, says string
	}{
		{missing{}, ladder, wire.ReasonEngineUnavailable, "go and get it"},
		{picky{}, ladder, wire.ReasonUnsupported, "instance.depots"},
		{script(nil), strings.Replace(ladder, `"capacity": 1000`, `"capacity": 10, "count": 2`, 1), wire.ReasonInfeasible, "1000 but the fleet holds 20"},
		{script(nil), strings.Replace(ladder, `"demand"`, `"window": {"end": 1}, "demand"`, 1), wire.ReasonInfeasible, `customer "P"`},
	} {
		_, err := solverWith(c.engine).Prepare(t.Context(), read(t, c.fields))
		refusal := status.Convert(err)
		if refusal.Code() != codes.FailedPrecondition || !strings.Contains(refusal.Message(), c.says) ||
			refusal.Details()[0].(*errdetails.ErrorInfo).GetReason() != c.reason {
			t.Errorf("got %v, want %s saying %q", err, c.reason, c.says)
		}
	}
	_, err := solverWith(script(nil)).Prepare(t.Context(), read(t, ladder+`, "options": {"lkh": {"runs": 1}, "split": {"rule": "SPLIT_RULE_NONE"}}`))
	if status.Code(err) != codes.InvalidArgument || !strings.Contains(err.Error(), "options.lkh") {
		t.Errorf("LKH-3's options on the native engine: got %v", err)
	}
}

func TestANamedRuleReachesTheEngine(t *testing.T) {
	got := play(t, ladder+`, "options": {"split": {"rule": "SPLIT_RULE_COINS_25"}}`, func(_ context.Context, options vrp.Options, improved func(vrp.Incumbent)) error {
		if want := [][]int64{{250, 250, 250, 250}}; !reflect.DeepEqual(options.Pieces, want) {
			t.Errorf("got the pieces %v", options.Pieces)
		}
		improved(vrp.Incumbent{Solution: trips(1).Solution, OverPieces: true, Constructed: true})
		return nil
	})
	origin := got.GetOrigin()
	if got.updates[0].GetSplit().GetSize() != 5 || origin.GetRule() != pb.SplitRule_SPLIT_RULE_COINS_25 || origin.GetStage() != pb.Stage_STAGE_CONSTRUCTION {
		t.Errorf("got %v, then %v", got.updates[0], origin)
	}
}

func TestNothingToDeliverNeedsNoEngine(t *testing.T) {
	got := play(t, strings.Replace(ladder, `"demand": 1000`, `"demand": 0`, 1), nil)
	if got.err != nil || got.GetSolution().Cost == nil || got.GetStopReason() != pb.StopReason_STOP_REASON_COMPLETED {
		t.Errorf("got %v, %v", got.Result, got.err)
	}
}

// line has customers 0.4 apart, so that each step rounds to nothing.
func line(customers int, last string) string {
	var list strings.Builder
	for i := 1; i < customers; i++ {
		fmt.Fprintf(&list, `{"id": "%d", "point": {"x": %v}},`, i, 0.4*float64(i))
	}
	return fmt.Sprintf(`"instance": {"depots": [{"id": "d", "point": {}}], "vehicleTypes": [{"capacity": 1, "fixedCost": 3}],
		"rounding": "ROUNDING_NEAREST", "shortestPaths": true,
		"customers": [%s {"id": "last", "demand": 2, "point": {"x": %v} %s}]}, "options": {"iterationLimit": 1}`, &list, 0.4*float64(customers), last)
}

func TestShortestPaths(t *testing.T) {
	for _, customers := range []int{20, quickPaths + 20} {
		if got := solveWith(t.Context(), t, solverWith(native{}), line(customers, ""), Resume{}); got.GetSolution().GetCost() != 6 {
			t.Errorf("%d customers: got %v, %v; want the fixed costs alone", customers, got.Result, got.err)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	got := solveWith(cancelled, t, solverWith(script(nil)), line(quickPaths, ""), Resume{})
	if got.err != nil || got.GetStopReason() != pb.StopReason_STOP_REASON_CANCELLED || !strings.Contains(got.GetNotes()[0], "shortest paths") {
		t.Errorf("cancelled: got %v, %v", got.Result, got.err)
	}
	if got := play(t, line(quickPaths, `, "maxVisits": 1`), nil); status.Code(got.err) != codes.FailedPrecondition {
		t.Errorf("infeasible: got %v", got.err)
	}
}
