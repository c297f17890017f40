package lkh

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

var brief = Parameters{Runs: 2, MaxTrials: 60}

func TestNewReportsTheVersion(t *testing.T) {
	if got := newEngine(t, standin).Version(); got != "3.0.6" {
		t.Errorf("the stand-in knows the problems of 3.0.6, and is called %q", got)
	}
	t.Run("real", func(t *testing.T) {
		if got := newEngine(t, realProgram(t)).Version(); !strings.HasPrefix(got, "3.0.") {
			t.Errorf("version %q", got)
		}
	})
}

func TestNewRefusesAMissingOrWrongProgram(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for _, path := range []string{"", filepath.Join(t.TempDir(), "LKH")} {
		_, err := New(t.Context(), Config{Path: path})
		if !errors.Is(err, ErrNotFound) || !strings.Contains(err.Error(), "research use") || !strings.Contains(err.Error(), "http") {
			t.Errorf("path %q: %v", path, err)
		}
	}
	for act, want := range map[string]string{"crash": "on purpose", "nothing": "no tour", "echo": "where the best costs 24"} {
		if _, err := New(t.Context(), Config{Path: cast(t, standin, act), TempDir: t.TempDir()}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", act, err, want)
		}
	}
}

func TestWhatCannotBeHonouredIsRefusedByName(t *testing.T) {
	e := newEngine(t, standin)
	e.config.MaxPieces = 5
	for _, c := range []struct {
		field      string
		change     func(*vrp.Instance)
		parameters Parameters
		pieces     [][]int64
	}{
		{field: "instance.vehicle_types", change: func(in *vrp.Instance) { in.VehicleTypes = append(in.VehicleTypes, vrp.VehicleType{Capacity: 3}) }},
		{field: "instance.unserved_penalty", change: func(in *vrp.Instance) { in.UnservedPenalty = new(1.0) }},
		{field: "instance.travel_times", change: func(in *vrp.Instance) {
			in.TravelTimes, in.Customers[0].Windows = make([]float64, 16), []vrp.Window{{End: 9}}
		}},
		{field: "instance.vehicle_types[0].max_duration", change: func(in *vrp.Instance) {
			in.VehicleTypes[0].MaxDuration, in.Customers[0].Windows = new(99.0), []vrp.Window{{Start: 50, End: math.Inf(1)}}
		}},
		{field: "options.lkh", parameters: brief},
		{field: "options.lkh.population_size", parameters: Parameters{PopulationSize: new(-1)}, pieces: [][]int64{{6}, {6}, {3}}},
		{field: "options.split", pieces: [][]int64{{3, 3}, {3, 3}, {2, 1}}},
	} {
		in := opposite()
		if c.change != nil {
			c.change(in)
		}
		_, err := incumbents(t, e.With(c.parameters), in, vrp.Options{Pieces: c.pieces, IterationLimit: 1})
		if refusal, ok := errors.AsType[*vrp.UnsupportedError](err); !ok || refusal.Field != c.field {
			t.Errorf("got %v, want a refusal of %s", err, c.field)
		}
	}
}

func TestImprovementIsTheProgramsOwn(t *testing.T) {
	in := vrptest.Realistic(1, 20, 0)
	all, err := incumbents(t, faultyEngine(t, standin, "echo"), in, vrp.Options{IterationLimit: 20})
	if err != nil || len(all) != 1 || !all[0].Constructed || all[0].OverPieces {
		t.Fatalf("a program that returns its start gave %d plans, %v", len(all), err)
	}
	eachProgram(t, func(t *testing.T, program string) {
		var calls atomic.Int64
		all, err := incumbents(t, newEngine(t, program), in, vrp.Options{IterationLimit: 20, Iterations: &calls})
		if last := all[len(all)-1]; err != nil || last.Constructed || !last.OverPieces || calls.Load() != 20 {
			t.Errorf("after %d calls: %+v, %v", calls.Load(), last, err)
		}
	})
}

func TestTheSameSeedGivesTheSamePlan(t *testing.T) {
	eachProgram(t, func(t *testing.T, program string) {
		e, in := newEngine(t, program), vrptest.Realistic(2, 25, vrptest.Windows|vrptest.ServiceTimes)
		for _, threads := range []int{1, 3} {
			options := vrp.Options{IterationLimit: 12, Threads: threads, Seed: 7}
			first := best(t, e, in, options)
			if again := best(t, e, in, options); !reflect.DeepEqual(first, again) {
				t.Errorf("%d threads: %v, then %v", threads, first.Cost, again.Cost)
			}
			if options.Seed++; reflect.DeepEqual(first, best(t, e, in, options)) {
				t.Errorf("%d threads: another seed gives the same plan", threads)
			}
		}
		in = opposite()
		options := vrp.Options{IterationLimit: 3, Threads: 3, Pieces: piecesOf(t, in, split.Options{})}
		if first, again := best(t, e.With(brief), in, options), best(t, e.With(brief), in, options); !reflect.DeepEqual(first, again) {
			t.Errorf("over pieces: %v, then %v", first, again)
		}
	})
}

func TestToursAreStreamedWhileTheProgramRuns(t *testing.T) {
	eachProgram(t, func(t *testing.T, program string) {
		e, in := newEngine(t, program), opposite()
		if program == standin {
			e.config.Path = cast(t, standin, "linger")
		}
		// Neither program ends by itself, so only a streamed tour ends the solve.
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var calls atomic.Int64
		check(t, e.Solve(ctx, in, vrp.Options{Pieces: piecesOf(t, in, split.Options{}), Iterations: &calls}, func(next vrp.Incumbent) {
			if next.Solution.Cost == 42 && calls.Load() == 0 {
				cancel()
			}
		}))
		if ctx.Err() == nil {
			t.Error("the best tour was not streamed")
		}
	})
}

func TestParametersReachTheProgram(t *testing.T) {
	all := Parameters{Runs: 2, MaxTrials: 30, MaxCandidates: 6, PopulationSize: new(0), Subgradient: new(false)}
	want := []setting{{"SEED", 5}, {"RUNS", 2}, {"MAX_TRIALS", 30}, {"MAX_CANDIDATES", 6}, {"POPULATION_SIZE", 0}, {"SUBGRADIENT", "NO"}}
	if got := all.settings(5, false); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	eachProgram(t, func(t *testing.T, program string) {
		in := opposite()
		if got := best(t, newEngine(t, program).With(all), in, vrp.Options{Pieces: piecesOf(t, in, split.Options{})}); got.Cost != 42 {
			t.Errorf("cost %v, want 42", got.Cost)
		}
	})
}

func TestATightFleetIsReached(t *testing.T) {
	eachProgram(t, func(t *testing.T, program string) {
		// Filling each vehicle with the nearest orders leaves the last 6 without one.
		in := planar(10, [3]float64{10, 0, 4}, [3]float64{9, 0, 4}, [3]float64{0, 5, 6}, [3]float64{0, 4, 6})
		in.VehicleTypes[0].Count = new(2)
		for i := range in.Customers {
			in.Customers[i].MaxVisits = 1
		}
		e := newEngine(t, program)
		if all, err := incumbents(t, e, in, vrp.Options{IterationLimit: 12}); err != nil || all[0].Constructed {
			t.Errorf("got %v, %v", all, err)
		}

		in.Customers[0].Demand, in.Customers[1].Demand = 5, 3
		_, err := incumbents(t, e, in, vrp.Options{IterationLimit: 5})
		if none, ok := errors.AsType[*vrp.NoPlanError](err); !ok || len(none.Unplanned) == 0 {
			t.Errorf("got %v, want no plan and what is left", err)
		}
	})
}
