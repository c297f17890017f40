package wire

import (
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/limits"
)

// Bounds that no real instance comes near, so they are not adjustable.
const (
	maxDepots       = 1000
	maxVehicleTypes = 1000
	maxIDBytes      = 256
)

// WithDefaults is [limits.WithDefaults].
func WithDefaults(given *pb.Limits) *pb.Limits { return limits.WithDefaults(given) }

// MaxObjects returns a bound on the nested messages in a request that keeps to
// the limits. An object takes two bytes on the wire and a hundred in memory, so
// the size of a request alone says too little.
func MaxObjects(limits *pb.Limits) int {
	const perSite = 4 // itself, its location, its window and a shortfall
	sites := int(limits.GetMaxCustomers()) + maxDepots
	routes, visits := int(limits.GetMaxRoutes()), int(limits.GetMaxPieces())
	return perSite*sites + maxVehicleTypes + routes + max(visits, 2*(sites+routes))
}
