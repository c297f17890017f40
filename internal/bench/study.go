package bench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/report"
	"github.com/splitroute/splitroute/internal/wire"
)

// ours is the solver's name on the runs made here.
const ours = "splitroute"

// Solver is the part of the client that a study calls.
type Solver interface {
	Solve(context.Context, *pb.SolveRequest) iter.Seq2[*pb.Update, error]
	Check(context.Context, *pb.CheckRequest) (*pb.CheckResponse, error)
}

// Config says what to run.
type Config struct {
	Cases []Case
	// Seeds is the number of runs of each case, whose seeds count up from that of
	// the options.
	Seeds int
	// Options must state their time limit.
	Options *pb.SolveOptions
	// Parallel is the number of runs at a time, at least 1.
	Parallel int
	Server   *pb.GetServerInfoResponse
	// Build, if not empty, tells apart servers of the same version.
	Build  string
	Folder Folder
	// Adopt takes the settings from the folder's runs, for a report on them alone.
	Adopt bool
	// Roads says that every instance is to be on roads.
	Roads bool
	// Complete, if not nil, gives an instance that is on roads its matrices.
	Complete func(*format.Source) error
}

// Study is a benchmark, some of whose runs may be done.
type Study struct {
	config Config
	conditions
	tasks []*task
}

// task is one run, which is done once it has a record.
type task struct {
	Case
	seed     uint64
	instance string
	record   *record
	// onRoads is kept, so that its matrices are fetched once. Any other instance is
	// read again for each run.
	onRoads *pb.Instance
}

// Open reads every instance and the runs that the folder keeps, so that bad input
// shows before any time is spent.
func Open(config Config) (*Study, error) {
	options := proto.CloneOf(config.Options)
	options.Seed = nil
	s := &Study{config: config}
	s.Settings, s.LimitSeconds = report.Settings(options, config.Server, config.Parallel), options.GetTimeLimit().AsDuration().Seconds()
	if config.Build != "" {
		s.Settings = append(s.Settings, "build "+config.Build)
	}

	sample, err := config.Folder.anyKept()
	if err != nil {
		return nil, err
	}
	if config.Adopt && sample != nil {
		s.conditions = sample.conditions
	}
	if err := s.admit(sample, config.Folder); err != nil {
		return nil, err
	}
	s.tasks = make([]*task, config.Seeds*len(config.Cases))
	for i := range config.Cases {
		if err := s.openCase(i); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// openCase orders the tasks seed by seed, so that half a study covers every case.
func (s *Study) openCase(index int) error {
	c, folder := s.config.Cases[index], s.config.Folder
	source, err := c.load(s.config)
	if err != nil {
		return err
	}
	var onRoads *pb.Instance
	if s.config.Roads || source.Instance.GetRoads() != nil {
		onRoads = source.Instance
	}
	if s.config.Complete != nil {
		if err := s.config.Complete(source); err != nil {
			return fmt.Errorf("%s: %w", c, err)
		}
	}
	instance, err := fingerprint(source.Instance)
	if err != nil {
		return fmt.Errorf("%s: %w", c, err)
	}
	for i := range s.config.Seeds {
		seed := wire.Seed(s.config.Options) + uint64(i)
		kept, err := folder.kept(c, seed)
		if err != nil {
			return err
		}
		if err := s.admit(kept, folder); err != nil {
			return err
		}
		if kept != nil && kept.Instance != instance {
			return fmt.Errorf("%s has changed since its runs in %s: use another --results, or delete them", c, folder)
		}
		s.tasks[i*len(s.config.Cases)+index] = &task{c, seed, instance, kept, onRoads}
	}
	return nil
}

// Count returns the number of runs that are done, and of all.
func (s *Study) Count() (done, all int) { return len(s.runs()), len(s.tasks) }

// Run makes the runs that are not done. It stops at the first error, and keeps
// only runs that reached their own end.
func (s *Study) Run(ctx context.Context, solver Solver, progress io.Writer) error {
	pending := filter(s.tasks, func(t *task) bool { return t.record == nil })
	return report.Each(ctx, progress, s.config.Parallel, pending, func(ctx context.Context, t *task) (string, error) {
		if err := s.perform(ctx, solver, t); err != nil {
			return "", fmt.Errorf("%s, seed %d: %w", t.Case, t.seed, err)
		}
		return t.outcome(), nil
	})
}

func (s *Study) perform(ctx context.Context, solver Solver, t *task) error {
	in := t.onRoads
	if in == nil {
		source, err := t.load(s.config)
		if err != nil {
			return err
		}
		in = source.Instance
	}
	request := &pb.SolveRequest{Instance: in, Options: proto.CloneOf(s.config.Options)}
	request.Options.Seed = &t.seed
	result, trace, err := solve(ctx, solver, request)
	if err != nil {
		return err
	}
	if plan := result.GetSolution(); plan != nil {
		verdict, err := solver.Check(ctx, &pb.CheckRequest{Instance: in, Solution: plan})
		if err != nil {
			return err
		}
		if broken := verdict.GetViolation(); broken != nil {
			return fmt.Errorf("the plan fails its check: %s", broken.GetMessage())
		}
	}
	r := record{s.conditions, t.instance, trace}
	if err := s.config.Folder.keep(t.Case, t.seed, result, r); err != nil {
		return err
	}
	t.record = &r
	return nil
}

// solve times plans by the server's clock, which leaves out the queue and the wire.
func solve(ctx context.Context, solver Solver, request *pb.SolveRequest) (result *pb.Result, trace []Step, err error) {
	note := func(plan *pb.Solution, origin *pb.Origin) {
		if plan != nil {
			trace = append(trace, Step{origin.GetElapsed().AsDuration().Seconds(), plan.GetCost()})
		}
	}
	for update, err := range solver.Solve(ctx, request) {
		if err != nil {
			return nil, nil, err
		}
		note(update.GetIncumbent().GetSolution(), update.GetIncumbent().GetOrigin())
		result = update.GetResult()
	}
	if result == nil || result.GetStopReason() == pb.StopReason_STOP_REASON_CANCELLED {
		return nil, nil, errors.New("the solve was cancelled")
	}
	note(result.GetSolution(), result.GetOrigin())
	return result, improvements(trace), nil
}

func (t *task) run() Run {
	return Run{Solver: ours, Suite: t.Suite, Name: t.Name, Seed: strconv.FormatUint(t.seed, 10), Trace: t.record.Trace}
}

func (t *task) outcome() string {
	cost := t.run().best().Cost
	switch text := fmt.Sprintf("%s seed %d: ", t.Case, t.seed); {
	case math.IsNaN(cost):
		return text + "no plan"
	case math.IsNaN(t.Reference):
		return text + fmt.Sprintf("%.2f", cost)
	default:
		return text + fmt.Sprintf("%.2f, gap %s", cost, report.Number(report.GapFormat, report.Gap(cost, t.Reference)))
	}
}

func (s *Study) runs() []Run {
	var runs []Run
	for _, t := range s.tasks {
		if t.record != nil {
			runs = append(runs, t.run())
		}
	}
	return runs
}
