package solve

import (
	"fmt"
	"log/slog"
	"maps"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/search"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

// NewSolver returns a solver with the real engines. It fails if the default
// engine is not available.
func NewSolver(defaultEngine pb.Engine, _ string, _ *pb.Limits, logger *slog.Logger) (*Solver, error) {
	s := &Solver{
		Engines: map[pb.Engine]Engine{pb.Engine_ENGINE_NATIVE: native{}},
		Default: defaultEngine,
		Logger:  logger,
	}
	if s.Engines[defaultEngine] == nil {
		return nil, fmt.Errorf("there is no engine %v", defaultEngine)
	}
	return s, nil
}

// Describe returns what is known of each engine.
func (s *Solver) Describe() (engines []*pb.EngineInfo) {
	for _, name := range slices.Sorted(maps.Keys(s.Engines)) {
		engines = append(engines, s.Engines[name].Info())
	}
	return engines
}

type native struct{}

func (native) Info() *pb.EngineInfo {
	return &pb.EngineInfo{Engine: pb.Engine_ENGINE_NATIVE, Available: true}
}

func (native) For(*wire.Solve) vrp.Engine { return search.Engine{} }
