package wire

import (
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Bounds that no real instance comes near, so they are not adjustable. The
// comments in instance.proto state them.
const (
	maxDepots       = 1000
	maxVehicleTypes = 1000
	maxIDBytes      = 256

	maxWindows     = 16 // of an order
	maxDetails     = 32 // of an order
	maxDetailBytes = 2000
	maxMeasures    = 8    // of all orders together
	maxLoadLimits  = 32   // of a vehicle type
	maxSkills      = 1024 // of an instance
	maxBreaks      = 6    // of a vehicle type
)

func maxSites(limits *pb.Limits) int { return int(limits.GetMaxCustomers()) + maxDepots }

// maxEntries bounds the windows, details, loads, load limits and skills of an
// instance together.
func maxEntries(limits *pb.Limits) int {
	const perSite = 20
	return perSite * maxSites(limits)
}

// MaxObjects returns a bound on the nested messages, map entries and listed
// strings in a request that keeps to the limits. An object takes two bytes on the
// wire and a hundred in memory, so the size of a request alone says too little.
func MaxObjects(limits *pb.Limits) int {
	const (
		perSite  = 4               // itself, its location, its window and a shortfall
		perType  = 2 + 2*maxBreaks // itself, its shift, and breaks with their windows
		perRoute = 2 + maxMeasures // itself, its locked copy and its loads
	)
	sites, routes := maxSites(limits), int(limits.GetMaxRoutes())
	visits := max(int(limits.GetMaxPieces()), 2*(sites+routes)) // with room for breaks taken
	return perSite*sites + maxEntries(limits) + perType*maxVehicleTypes + perRoute*routes + visits
}
