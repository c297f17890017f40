package client_test

import (
	"context"
	"log"
	"net"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/server"
)

// address is that of a real server, for the examples.
var address string

func TestMain(m *testing.M) {
	s, err := server.New(server.Config{})
	if err != nil {
		log.Fatal(err)
	}
	bound, err := s.Listen("127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	address = bound.String()
	m.Run()
	_ = s.Shutdown(context.Background())
}

// dialStub connects to a server that has only the given service.
func dialStub(t *testing.T, service *grpc.ServiceDesc, stub any, options ...client.Option) *client.Client {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s := grpc.NewServer()
	s.RegisterService(service, stub)
	go func() { _ = s.Serve(listener) }()
	t.Cleanup(s.Stop)
	c, err := client.Dial(listener.Addr().String(), options...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.Close() })
	return c
}

// cutShort sends one plan and then ends its stream with err.
type cutShort struct {
	pb.UnimplementedSolverServiceServer
	err error
}

func (s cutShort) Solve(_ *pb.SolveRequest, stream grpc.ServerStreamingServer[pb.SolveResponse]) error {
	better := &pb.Incumbent{Solution: &pb.Solution{Cost: new(7.0)}}
	_ = stream.Send(&pb.SolveResponse{Update: &pb.Update{Event: &pb.Update_Incumbent{Incumbent: better}}})
	return s.err
}

func TestBestKeepsThePlanOfABrokenStream(t *testing.T) {
	for ending, want := range map[codes.Code]codes.Code{codes.OK: codes.Internal, codes.Canceled: codes.Canceled, codes.Aborted: codes.Aborted} {
		c := dialStub(t, &pb.SolverService_ServiceDesc, cutShort{err: status.Error(ending, "")})
		if result, err := c.Best(t.Context(), &pb.SolveRequest{}); status.Code(err) != want || result.GetSolution().GetCost() != 7 {
			t.Errorf("ending with %v: got %v, %v", ending, result, err)
		}
	}
}

// Dial connects to nothing, so these names are never looked up.
func TestATokenStaysOffTheOpenNetwork(t *testing.T) {
	token := client.WithToken("s3cret")
	for _, c := range []struct {
		address string
		options []client.Option
		allowed bool
	}{
		{"localhost:1", []client.Option{token}, true},
		{"[::1]:1", []client.Option{token}, true},
		{"plans.invalid:1", []client.Option{token}, false},
		{"plans.invalid:1", []client.Option{token, client.WithPlaintextToken()}, true},
		{"plans.invalid:1", nil, true},
	} {
		solver, err := client.Dial(c.address, c.options...)
		if err == nil {
			_ = solver.Close()
		}
		if (err == nil) != c.allowed {
			t.Errorf("%s with %d options: got %v", c.address, len(c.options), err)
		}
	}
}
