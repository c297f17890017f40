package solve

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"sync"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/search"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/lkh"
	"github.com/splitroute/splitroute/vrp"
)

// NewSolver returns a solver with the real engines. It fails if the default
// engine is not available. LKH-3 is not looked for until it is asked about.
func NewSolver(defaultEngine pb.Engine, lkhPath string, limits *pb.Limits, logger *slog.Logger) (*Solver, error) {
	config := lkh.Config{Path: lkhPath, MaxPieces: int(limits.GetMaxLkhPieces()), Logger: logger}
	s := &Solver{
		Engines: map[pb.Engine]Engine{
			pb.Engine_ENGINE_NATIVE: native{},
			pb.Engine_ENGINE_LKH:    lazyLKH(sync.OnceValues(func() (*lkh.Engine, error) { return lkh.New(context.Background(), config) })),
		},
		Default: defaultEngine,
		Logger:  logger,
	}
	if s.Engines[defaultEngine] == nil {
		return nil, fmt.Errorf("there is no engine %v", defaultEngine)
	}
	if info := s.Engines[defaultEngine].Info(); !info.GetAvailable() {
		return nil, fmt.Errorf("the default engine is not available: %s", info.GetReason())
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

// lazyLKH finds and tries the program on its first call.
type lazyLKH func() (*lkh.Engine, error)

func (find lazyLKH) Info() *pb.EngineInfo {
	engine, err := find()
	if err != nil {
		return &pb.EngineInfo{Engine: pb.Engine_ENGINE_LKH, Reason: strings.ToValidUTF8(err.Error(), "?")}
	}
	return &pb.EngineInfo{Engine: pb.Engine_ENGINE_LKH, Available: true, Version: engine.Version()}
}

func (find lazyLKH) For(request *wire.Solve) vrp.Engine {
	engine, _ := find()
	return engine.With(*cmp.Or(request.LKH, &lkh.Parameters{}))
}
