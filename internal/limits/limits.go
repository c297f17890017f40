// Package limits holds the default bounds on what is read and solved.
package limits

import (
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// BytesInFlight is the size of the large requests in hand at which further ones wait.
const BytesInFlight = 128 << 20

// WithDefaults returns a copy of given, which may be nil, with each zero field
// set to its default.
func WithDefaults(given *pb.Limits) *pb.Limits {
	filled := &pb.Limits{
		MaxCustomers:       50_000,
		MaxMatrixLocations: 4_000,
		MaxMessageBytes:    256 << 20,
		MaxRoutes:          100_000,
		MaxPieces:          1_000_000,
		MaxLkhPieces:       10_000,
		MaxThreads:         64,
	}
	proto.Merge(filled, given)
	if filled.GetMaxTimeLimit().AsDuration() == 0 {
		filled.MaxTimeLimit = durationpb.New(time.Hour)
	}
	return filled
}
