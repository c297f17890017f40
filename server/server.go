// Package server is the splitroute service. One port takes gRPC, the same API
// as HTTP and JSON with its description at /openapi.json, Prometheus metrics at
// /metrics and a probe at /healthz.
//
// Traces go to OpenTelemetry's global provider.
package server

import (
	"context"
	"maps"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc"
	"google.golang.org/grpc"
	_ "google.golang.org/grpc/encoding/gzip" // Callers may compress.
	"google.golang.org/grpc/health"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/reflection"
	"google.golang.org/grpc/test/bufconn"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs"
	"github.com/splitroute/splitroute/internal/jobs/store"
	"github.com/splitroute/splitroute/internal/roads"
)

// Server answers calls from [Server.Connect] and [Server.Listen] until
// [Server.Shutdown].
type Server struct {
	config   Config
	registry *prometheus.Registry
	gate     *gate
	budget   *budget
	health   *health.Server
	solver   *solverService
	store    store.Store
	queue    *jobs.Queue
	roads    roads.Profiles

	storeIsFull atomic.Bool

	grpc *grpc.Server
	http *http.Server
	// grpcConns and httpConns get the connections from the network.
	grpcConns, httpConns *connQueue
	// local takes connections from within the process, such as gateway's.
	local   *bufconn.Listener
	gateway *grpc.ClientConn
	// handovers holds a *call for each that the gateway is passing on, by a random key.
	handovers sync.Map

	// closing ends when Shutdown begins.
	closing    context.Context
	beginClose context.CancelFunc
	goroutines sync.WaitGroup
}

// New returns a running server that is on no port yet.
func New(config Config) (*Server, error) {
	if err := config.fillDefaults(); err != nil {
		return nil, err
	}
	s := &Server{
		config:    config,
		registry:  prometheus.NewRegistry(),
		health:    health.NewServer(),
		grpcConns: newConnQueue(),
		httpConns: newConnQueue(),
		local:     bufconn.Listen(256 << 10),
	}
	s.registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	s.budget = newBudget(config.MaxBytesInFlight, s.registry)
	var err error
	if s.gate, err = newGate(&s.config, s.registry); err != nil {
		return nil, err
	}
	if s.roads, err = openRoads(config.Roads); err != nil {
		return nil, err
	}
	solver, err := newSolver(&s.config, s.registry)
	if err != nil {
		return nil, err
	}
	if s.gateway, err = grpc.NewClient(localAddress, s.localDialOptions()...); err != nil {
		return nil, err
	}
	if solver, err = s.openQueue(solver); err != nil {
		_ = s.gateway.Close() // It has not connected yet.
		return nil, err
	}
	s.solver = newSolverService(&s.config, solver, s.queue, s.roads)
	s.closing, s.beginClose = context.WithCancel(context.Background())

	s.grpc = grpc.NewServer(append(s.interceptors(),
		grpc.Creds(newLinker()),
		grpc.StatsHandler(newLinker()),
		grpc.InTapHandle(s.beginCall),
		grpc.ForceServerCodecV2(newUpdateCodec()),
		// A call that waits for its share of the budget can send no more than its window.
		grpc.StaticStreamWindowSize(uncountedBytes),
		grpc.StaticConnWindowSize(16<<20),
		grpc.StatsHandler(otelgrpc.NewServerHandler()),
		grpc.MaxRecvMsgSize(int(config.Limits.GetMaxMessageBytes())),
		grpc.ConnectionTimeout(greetingTimeout),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: 10 * time.Second, PermitWithoutStream: true}),
		// Pings find the callers whose network went away without a word.
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: 30 * time.Second, Timeout: 10 * time.Second}),
		grpc.WaitForHandlers(true),
	)...)
	registrar := intake{s}
	if config.Jobs.WorkerOnly {
		s.solver.logEngines()
	} else {
		pb.RegisterSolverServiceServer(registrar, s.solver)
		pb.RegisterJobServiceServer(registrar, &jobService{solver: s.solver, queue: s.queue})
	}
	services := append(slices.Collect(maps.Keys(s.grpc.GetServiceInfo())), "") // "" is the whole server
	s.setHealth(services, healthpb.HealthCheckResponse_SERVING)
	s.goroutines.Go(func() { s.reportHealth(services) })
	healthpb.RegisterHealthServer(registrar, s.health)
	reflection.Register(registrar)
	s.http = s.newHTTPServer()

	// These listeners fail only by being closed.
	s.goroutines.Go(func() { _ = s.grpc.Serve(localListener{s.local}) })
	s.goroutines.Go(func() { _ = s.grpc.Serve(s.grpcConns) })
	s.goroutines.Go(func() { _ = s.http.Serve(s.httpConns) })
	return s, nil
}

// Connect returns a client within this process, which uses no port and needs no
// credentials. It is the caller without a name, as are all callers of a server
// without authentication.
func (s *Server) Connect() (*client.Client, error) {
	return client.Dial(localAddress, client.WithDialOptions(s.localDialOptions()...))
}

// Shutdown saves the running jobs and hands them back to the queue, stops
// listening, ends the streams, and waits for calls to finish. Once ctx ends it cuts
// them off, and returns the error of ctx.
func (s *Server) Shutdown(ctx context.Context) error {
	s.health.Shutdown()
	// The queue goes first, or it would take the end of a Solve stream for its
	// caller leaving, and cancel the job.
	s.queue.Close(ctx)
	defer s.store.Close()
	defer s.roads.Close()
	s.beginClose()
	cutOff := context.AfterFunc(ctx, func() {
		_ = s.http.Close() // Its listener has no error to give.
		s.grpc.Stop()
	})
	// HTTP goes first, as its calls pass through gRPC.
	err := s.http.Shutdown(context.WithoutCancel(ctx))
	_ = s.gateway.Close() // It fails only when closed already.
	s.grpc.GracefulStop()
	s.goroutines.Wait()
	if !cutOff() {
		return ctx.Err()
	}
	return err
}
