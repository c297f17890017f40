package main

import (
	"time"

	"github.com/spf13/pflag"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/limits"
)

type limitFlags struct {
	limits        *pb.Limits
	maxTimeLimit  time.Duration
	bytesInFlight int64
	// counts maps the name of a flag to its field of limits.
	counts map[string]*int32
}

func (f *limitFlags) add(flags *pflag.FlagSet) {
	f.limits, f.counts = limits.WithDefaults(nil), map[string]*int32{}
	count := func(field *int32, name, usage string) {
		flags.Int32Var(field, name, *field, usage)
		f.counts[name] = field
	}
	count(&f.limits.MaxCustomers, "max-customers", "the most customers in an instance")
	count(&f.limits.MaxMatrixLocations, "max-matrix-locations", "the most locations with a matrix or shortest paths")
	count(&f.limits.MaxRoutes, "max-routes", "the most routes that a plan may need")
	count(&f.limits.MaxPieces, "max-pieces", "the most pieces that a split rule may make")
	count(&f.limits.MaxLkhPieces, "max-lkh-pieces", "the most pieces in one problem for LKH-3")
	count(&f.limits.MaxThreads, "max-threads", "the most threads of one solve")
	flags.Int64Var(&f.limits.MaxMessageBytes, "max-message-bytes", f.limits.GetMaxMessageBytes(), "the largest request, after decompression")
	flags.Int64Var(&f.bytesInFlight, "max-bytes-in-flight", limits.BytesInFlight, "tell large requests to retry while those in hand take this much")
	flags.DurationVar(&f.maxTimeLimit, "max-time-limit", f.limits.GetMaxTimeLimit().AsDuration(), "the longest time limit of a solve")
}

func (f *limitFlags) get() (*pb.Limits, error) {
	for name, count := range f.counts {
		if *count <= 0 {
			return nil, badInputf("--%s must be above 0", name)
		}
	}
	if f.maxTimeLimit <= 0 || f.limits.GetMaxMessageBytes() <= 0 || f.bytesInFlight <= 0 {
		return nil, badInputf("--max-time-limit, --max-message-bytes and --max-bytes-in-flight must be above 0")
	}
	f.limits.MaxTimeLimit = durationpb.New(f.maxTimeLimit)
	return f.limits, nil
}
