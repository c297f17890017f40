package wire

import (
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Bounds that no real instance comes near, so they are not adjustable.
const (
	maxDepots       = 1000
	maxVehicleTypes = 1000
	maxIDBytes      = 256
)

// WithDefaults returns a copy of limits, which may be nil, with each zero field
// set to its default.
func WithDefaults(limits *pb.Limits) *pb.Limits {
	filled := &pb.Limits{
		MaxCustomers:       50_000,
		MaxMatrixLocations: 4_000,
		MaxMessageBytes:    256 << 20,
		MaxRoutes:          100_000,
		MaxPieces:          1_000_000,
		MaxLkhPieces:       10_000,
		MaxThreads:         64,
	}
	proto.Merge(filled, limits)
	if filled.GetMaxTimeLimit().AsDuration() == 0 {
		filled.MaxTimeLimit = durationpb.New(time.Hour)
	}
	return filled
}

// MaxObjects returns a bound on the nested messages in a request that keeps to
// the limits. An object takes two bytes on the wire and a hundred in memory, so
// the size of a request alone says too little.
func MaxObjects(limits *pb.Limits) int {
	const perSite = 4 // itself, its location, its window and a shortfall
	sites := int(limits.GetMaxCustomers()) + maxDepots
	routes, visits := int(limits.GetMaxRoutes()), int(limits.GetMaxPieces())
	return perSite*sites + maxVehicleTypes + routes + max(visits, 2*(sites+routes))
}
