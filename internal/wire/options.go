package wire

import (
	"cmp"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/lkh"
	"github.com/splitroute/splitroute/vrp"
)

// DefaultTimeLimit is that of a request that has none.
const DefaultTimeLimit = 10 * time.Second

// Seed returns the seed that a solve with these options uses.
func Seed(options *pb.SolveOptions) uint64 {
	if options == nil || options.Seed == nil {
		return 1
	}
	return options.GetSeed()
}

func (solve *Solve) readOptions(s scope, options *pb.SolveOptions, limits *pb.Limits) {
	s.known(options)
	longest := limits.GetMaxTimeLimit().AsDuration()
	solve.Options = vrp.Options{
		TimeLimit:      cmp.Or(readDuration(s, "time_limit", options.GetTimeLimit()), min(DefaultTimeLimit, longest)),
		IterationLimit: options.GetIterationLimit(),
		StallLimit:     readDuration(s, "stall_limit", options.GetStallLimit()),
		Threads:        max(1, s.count("threads", options.GetThreads())),
		Seed:           Seed(options),
	}
	if solve.Options.TimeLimit > longest {
		s.fault("time_limit", "%v is above the limit of %v", solve.Options.TimeLimit, longest)
	}
	if solve.Options.IterationLimit < 0 {
		s.fault("iteration_limit", "must not be negative, but is %d", solve.Options.IterationLimit)
	}
	s.atMost("threads", solve.Options.Threads, int(limits.GetMaxThreads()), "threads")
	solve.TargetCost = s.optionalNumber("target_cost", options.TargetCost)
	solve.Engine = options.GetEngine()
	s.enum("engine", solve.Engine)
	solve.Cut = readCutToSolve(s.in("split"), options.GetSplit(), limits)
	if proto.Size(options.GetLkh()) > 0 {
		solve.LKH = readLKH(s.in("lkh"), options.GetLkh())
		if solve.Cut == nil {
			s.fault("lkh", "applies only to a named split rule")
		}
	}
}

func readLKH(s scope, options *pb.LkhOptions) *lkh.Parameters {
	s.known(options)
	parameters := &lkh.Parameters{
		Runs:          s.count("runs", options.GetRuns()),
		MaxTrials:     s.count("max_trials", options.GetMaxTrials()),
		MaxCandidates: s.count("max_candidates", options.GetMaxCandidates()),
		Subgradient:   options.Subgradient,
	}
	if options.PopulationSize != nil {
		parameters.PopulationSize = new(s.count("population_size", options.GetPopulationSize()))
	}
	return parameters
}

// readDuration returns 0 for a duration that is absent or bad.
func readDuration(s scope, name string, message *durationpb.Duration) time.Duration {
	switch {
	case message == nil:
	case !message.IsValid():
		s.fault(name, "is not a valid duration")
	case message.AsDuration() <= 0:
		s.fault(name, "must be above 0, not %v", message.AsDuration())
	default:
		return message.AsDuration()
	}
	return 0
}
