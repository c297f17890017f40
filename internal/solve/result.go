package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

func (r *run) result(ctx context.Context, err error) (*pb.Result, error) {
	result := &pb.Result{
		Solution:   r.best.GetSolution(),
		Origin:     r.best.GetOrigin(),
		StopReason: r.stopReason(ctx),
		Elapsed:    durationpb.New(time.Since(r.start)),
		Iterations: r.iterations(),
		Seed:       r.request.Options.Seed,
		Notes:      slices.Concat(r.request.Notes, r.notes, r.assumedBreaks()),
	}
	noPlan, gaveUp := errors.AsType[*vrp.NoPlanError](err)
	if gaveUp || ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		err = nil
	}
	if err == nil && r.best == nil && r.rejected != nil {
		err = fmt.Errorf("every plan that the engine found failed its check: %v", r.rejected) //nolint:errorlint // The violation is not the caller's.
	}
	if err != nil {
		result.StopReason = pb.StopReason_STOP_REASON_FAILED
		return result, wire.Status(r.request.Instance, err)
	}
	if r.best == nil {
		if gaveUp {
			result.Unplanned = r.writer.Unplanned(noPlan.Unplanned)
		}
		result.Notes = append(result.Notes, r.whyNoPlan(result))
	}
	return result, nil
}

func (r *run) whyNoPlan(result *pb.Result) string {
	const note = "No feasible plan was found"
	if r.in == nil {
		return note + ": the solve stopped while the shortest paths were being computed."
	}
	if len(result.GetUnplanned()) == 0 {
		return note + " before the search stopped."
	}
	var left wire.Tally
	for _, short := range result.GetUnplanned() {
		left.Add(short.GetCustomerId())
	}
	return fmt.Sprintf("%s before the search stopped; the closest attempt left orders of %s.", note, left.Names("customer"))
}

// assumedBreaks returns a note on the breaks that the best plan puts in the past,
// where the initial plan does not show them. A lock fixes no break, so the timetable
// may count on a rest that the driver never had.
func (r *run) assumedBreaks() (notes []string) {
	type rest struct {
		kind           string
		vehicle, index int32
	}
	now, known := r.request.Instance.Now, map[rest]bool{}
	for i, route := range r.request.InitialRoutes() {
		for _, b := range r.request.Initial.Breaks(i) {
			if route.VehicleType != wire.Unknown && b.GetStartTime() < now {
				known[rest{r.request.Instance.VehicleTypes[route.VehicleType].ID, int32(route.Vehicle), b.GetIndex()}] = true
			}
		}
	}
	var vehicles wire.Tally
	for _, route := range r.best.GetSolution().GetRoutes() {
		for _, b := range route.GetBreaks() {
			if b.GetStartTime() < now && !known[rest{route.GetVehicleType(), route.GetVehicle(), b.GetIndex()}] {
				vehicles.Add(strings.TrimSpace(fmt.Sprintf("%s %d", route.GetVehicleType(), route.GetVehicle())))
			}
		}
	}
	if vehicles.Len() == 0 {
		return nil
	}
	return []string{fmt.Sprintf("The plan counts on a break that has already begun for %s: make sure that it has.", vehicles.Names("vehicle"))}
}
