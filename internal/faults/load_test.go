//go:build faults && linux

package faults

import (
	"errors"
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/emptypb"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func median(times int, measure func() time.Duration) time.Duration {
	all := make([]time.Duration, times)
	for i := range all {
		all[i] = measure()
	}
	slices.Sort(all)
	return all[times/2].Round(100 * time.Microsecond)
}

// runSmallJobs creates jobs and awaits their results, eight at a time.
func runSmallJobs(t *testing.T, c *client.Client, count int) {
	var started atomic.Int64
	var callers sync.WaitGroup
	for range 8 {
		callers.Go(func() {
			for request := scattered(10, time.Minute, 10); started.Add(1) <= int64(count); {
				job, err := c.CreateJob(t.Context(), request)
				var result *pb.Result
				if err == nil {
					result, err = c.AwaitJob(t.Context(), job.GetId())
				}
				if err != nil || result.GetSolution() == nil {
					t.Errorf("got %v, %v", result, err)
					return
				}
			}
		})
	}
	callers.Wait()
}

func TestManySmallJobs(t *testing.T) {
	// Memory is flat once old jobs expire as fast as new ones come.
	for name, kept := range map[string]string{"all kept": "10000", "expiring": "100"} {
		t.Run(name, func(t *testing.T) {
			server := splitroute(t, "serve", "--data", t.TempDir(), "--max-ended", kept)
			c, batch, goroutines := server.dial(), size(1000, 20), []float64{}
			if name == "expiring" {
				batch *= 2 // until the store's own buffers are at their full size
			}
			var took time.Duration
			for i := 1; i <= 5; i++ {
				began := time.Now()
				runSmallJobs(t, c, batch)
				took += time.Since(began)
				listing := median(21, func() time.Duration {
					began := time.Now()
					for _, err := range c.ListJobs(t.Context()) {
						must(0, err)
						break
					}
					return time.Since(began)
				})
				goroutines = append(goroutines, server.metric("go_goroutines"))
				figure(t, listing < 50*time.Millisecond && goroutines[i-1] <= goroutines[0]+5,
					"after %d jobs: %.0f stored, %.0f MB resident, %.0f goroutines, a page listed in %v",
					i*batch, server.metric("splitroute_jobs_stored"), server.metric("process_resident_memory_bytes")/(1<<20), goroutines[i-1], listing)
			}
			rate := float64(5*batch) / took.Seconds()
			figure(t, rate >= 200, "%.0f jobs a second, at %.1f ms of the server's CPU each", rate, 1000*server.metric("process_cpu_seconds_total")/float64(5*batch))
		})
	}
}

func TestFirstPlanAndCancellationWhenIdle(t *testing.T) {
	server := splitroute(t, "serve", "--data", t.TempDir())
	c := server.dial()
	for _, customers := range []int{10, 200} {
		job := scattered(customers, time.Hour, 0)
		var slowestStop time.Duration
		first := median(size(31, 3), func() (took time.Duration) {
			began := time.Now()
			for update, err := range c.Solve(t.Context(), &pb.SolveRequest{Instance: job.GetInstance(), Options: job.GetOptions()}) {
				if must(update, err).GetIncumbent() != nil {
					took, began = time.Since(began), time.Now()
					must(c.CancelJob(t.Context(), update.GetJobId()))
					slowestStop = max(slowestStop, time.Since(began))
					break
				}
			}
			return took
		})
		figure(t, first > 0 && first <= 100*time.Millisecond && slowestStop <= 200*time.Millisecond,
			"%d customers: the median first plan after %v; the slowest cancellation took %v", customers, first, slowestStop.Round(time.Millisecond))
	}
}

func TestACrowdOfWatchers(t *testing.T) {
	server := splitroute(t, "serve", "--data", t.TempDir())
	c, request := server.dial(), size(scattered(1000, 8*time.Second, 0), scattered(300, time.Hour, 5000))
	search := func(watchers int) (iterations float64) {
		id := must(c.CreateJob(t.Context(), request)).GetId()
		var readers sync.WaitGroup
		var conn *grpc.ClientConn
		for i := range watchers {
			if i%10 == 0 {
				// A fixed window, which one or two plans fill.
				conn = must(grpc.NewClient(server.address, grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithStaticStreamWindowSize(64<<10)))
				defer conn.Close()
			}
			stream := must(pb.NewJobServiceClient(conn).WatchJob(t.Context(), &pb.WatchJobRequest{Id: id}))
			if i%2 == 0 {
				readers.Go(func() { wantResult(t, stream) })
			}
		}
		readers.Wait()
		return float64(must(c.AwaitJob(t.Context(), id)).GetIterations())
	}

	alone := search(1)
	before := server.peakMegabytes()
	crowded := search(500)
	if testing.Short() {
		return // its searches stop at a number of iterations
	}
	// In this order, a drift of the machine cancels out.
	crowded += search(500)
	alone += search(1)
	figure(t, crowded >= 0.9*alone, "with 500 watchers, half stalled, the search made %.1f%% of the iterations; the peak went from %d to %d MB",
		100*crowded/alone, before, server.peakMegabytes())
}

// wantResult reads a stream but decodes only its last message, so as to leave the
// machine to the server.
func wantResult(t *testing.T, stream grpc.ClientStream) {
	var last []byte
	for {
		var raw emptypb.Empty
		if err := stream.RecvMsg(&raw); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Error(err)
			return
		}
		last = raw.ProtoReflect().GetUnknown()
	}
	var response pb.WatchJobResponse
	if err := proto.Unmarshal(last, &response); err != nil || response.GetUpdate().GetResult().GetSolution() == nil {
		t.Errorf("a reader got no result: %v", err)
	}
}
