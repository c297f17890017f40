package server

import (
	"context"
	"fmt"
	"iter"
	"os"
	"runtime"
	"slices"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// eachLoad runs a benchmark against a durable server, for each size and engine.
// LKH-3 takes part if SPLITROUTE_LKH names it.
func eachLoad(b *testing.B, run func(*testing.B, *testServer, *pb.SolveRequest)) {
	lkh := os.Getenv("SPLITROUTE_LKH")
	for _, engine := range []pb.Engine{pb.Engine_ENGINE_NATIVE, pb.Engine_ENGINE_LKH} {
		for _, customers := range []int{200, 20_000} {
			b.Run(fmt.Sprintf("%v/%d", engine, customers), func(b *testing.B) {
				if engine == pb.Engine_ENGINE_LKH && lkh == "" {
					b.Skip("SPLITROUTE_LKH is not set")
				}
				run(b, start(b, Config{DefaultEngine: engine, LKHPath: lkh, Jobs: JobConfig{DataDir: b.TempDir()}}), scattered(customers, 0))
			})
		}
	}
}

func reportSpread(b *testing.B, what string, times []time.Duration) {
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1000, what+"-median-ms")
	b.ReportMetric(times[len(times)-1].Seconds()*1000, what+"-worst-ms")
	b.ReportMetric(0, "ns/op")
}

// BenchmarkFirstPlanAndStop times a call on a new connection until its first plan,
// and from the caller's cancelling until the job has ended.
func BenchmarkFirstPlanAndStop(b *testing.B) {
	eachLoad(b, func(b *testing.B, s *testServer, request *pb.SolveRequest) {
		observer := s.dial(b)
		var first, stop []time.Duration
		for b.Loop() {
			c, began := s.dial(b), time.Now()
			ctx, cancel := context.WithCancel(b.Context())
			stream := awaitPlan(ctx, b, c, request)
			first = append(first, time.Since(began))
			time.Sleep(time.Duration(100+len(first)*37%200) * time.Millisecond)

			began = time.Now()
			cancel()
			for job := (*pb.GetJobResponse)(nil); job.GetJob().GetEndTime() == nil; time.Sleep(time.Millisecond) {
				job, _ = observer.GetJob(b.Context(), &pb.GetJobRequest{Id: stream.jobID})
			}
			stop = append(stop, time.Since(began))
			stream.leave()
		}
		reportSpread(b, "first", first)
		reportSpread(b, "stop", stop)
	})
}

// pausedSolve is a solve whose updates are read only on demand.
type pausedSolve struct {
	jobID string
	next  func() (*pb.Update, error, bool)
	leave func()
}

func awaitPlan(ctx context.Context, b *testing.B, c *client.Client, request *pb.SolveRequest) (p pausedSolve) {
	p.next, p.leave = iter.Pull2(c.Solve(ctx, request))
	for {
		update, err, more := p.next()
		if err != nil || !more {
			b.Fatalf("no plan: %v", err)
		} else if update.GetIncumbent() != nil {
			p.jobID = update.GetJobId()
			return p
		}
	}
}

// BenchmarkDeadline measures how long before a deadline the result arrives.
func BenchmarkDeadline(b *testing.B) {
	eachLoad(b, func(b *testing.B, s *testServer, request *pb.SolveRequest) {
		c, least := s.dial(b), time.Hour
		for b.Loop() {
			deadline := time.Now().Add(2 * time.Second)
			ctx, cancel := context.WithDeadline(b.Context(), deadline)
			if _, err := c.Best(ctx, request); err != nil {
				b.Error(err)
			}
			least = min(least, time.Until(deadline))
			cancel()
		}
		b.ReportMetric(least.Seconds()*1000, "least-spare-ms")
	})
}

// BenchmarkStalledReader compares a search whose caller reads everything with one
// whose caller stops reading at the first plan.
func BenchmarkStalledReader(b *testing.B) {
	const searchTime = 8 * time.Second
	request := scattered(2000, 0)
	request.Options.TimeLimit = durationpb.New(searchTime)
	for _, stalled := range []bool{false, true} {
		b.Run(fmt.Sprint("stalled=", stalled), func(b *testing.B) {
			s := start(b, Config{Jobs: JobConfig{DataDir: b.TempDir()}})
			// A fixed window keeps gRPC from reading megabytes ahead on the caller's behalf.
			c := s.dial(b, client.WithDialOptions(grpc.WithStaticStreamWindowSize(64<<10)))
			var iterations, growth float64
			for b.Loop() {
				stream := awaitPlan(b.Context(), b, c, request)
				grown := make(chan float64, 1)
				go func() {
					time.Sleep(searchTime / 4)
					before := liveHeap()
					time.Sleep(searchTime * 5 / 8)
					grown <- liveHeap() - before
				}()
				if stalled {
					time.Sleep(searchTime)
				}
				for update, _, more := stream.next(); more; update, _, more = stream.next() {
					iterations += float64(update.GetResult().GetIterations())
				}
				growth += <-grown
			}
			b.ReportMetric(iterations/float64(b.N)/searchTime.Seconds(), "iterations/s")
			b.ReportMetric(growth/float64(b.N)/1e6, "heap-growth-MB")
		})
	}
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // The second empties the pools.
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
