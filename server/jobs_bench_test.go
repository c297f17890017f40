package server

import (
	"context"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// BenchmarkSmallJob is the cost of a durable job apart from its search.
func BenchmarkSmallJob(b *testing.B) {
	s, err := New(Config{Jobs: JobConfig{DataDir: b.TempDir()}})
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = s.Shutdown(context.Background()) }()
	c, err := s.Connect()
	if err != nil {
		b.Fatal(err)
	}
	defer c.Close()
	small := scattered(10, 10)
	request := &pb.CreateJobRequest{Instance: small.GetInstance(), Options: small.GetOptions()}
	b.ReportAllocs()
	for b.Loop() {
		job, err := c.CreateJob(b.Context(), request)
		if err == nil {
			_, err = c.AwaitJob(b.Context(), job.GetId())
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
