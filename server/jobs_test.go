package server

import (
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/natstest"
)

func create(t *testing.T, c *client.Client, request *pb.SolveRequest) string {
	t.Helper()
	job, err := c.CreateJob(t.Context(), &pb.CreateJobRequest{Instance: request.GetInstance(), Options: request.GetOptions(), RequestId: t.Name()})
	if err != nil {
		t.Fatal(err)
	}
	return job.GetId()
}

func TestEveryMethodHidesAJobFromAnotherCaller(t *testing.T) {
	s := start(t, Config{Tokens: map[string]string{"s3cret": "ann", "0ther": "bob"}})
	ann, conn, request := s.dial(t, client.WithToken("s3cret")), s.conn(t), scattered(3, 1)
	id := create(t, ann, request)
	if _, err := ann.AwaitJob(t.Context(), id); err != nil {
		t.Fatal(err)
	}
	call := func(method protoreflect.MethodDescriptor, token, id string) (proto.Message, error) {
		in, out := newMessage(method.Input()), newMessage(method.Output())
		if field := method.Input().Fields().ByName("id"); field != nil {
			in.ProtoReflect().Set(field, protoreflect.ValueOfString(id))
		} else if creation, ok := in.(*pb.CreateJobRequest); ok {
			creation.Instance, creation.Options, creation.RequestId = request.GetInstance(), request.GetOptions(), t.Name()
		}
		ctx := metadata.AppendToOutgoingContext(t.Context(), "authorization", "Bearer "+token)
		stream, err := conn.NewStream(ctx, &grpc.StreamDesc{ServerStreams: method.IsStreamingServer()}, "/"+string(method.Parent().FullName())+"/"+string(method.Name()))
		if err == nil {
			if err = stream.SendMsg(in); err == nil || errors.Is(err, io.EOF) {
				err = stream.RecvMsg(out)
			}
		}
		return out, err
	}

	methods := pb.File_splitroute_v1_job_proto.Services().Get(0).Methods()
	for i := range methods.Len() {
		method := methods.Get(i)
		others, err := call(method, "0ther", id)
		_, absent := call(method, "0ther", strings.Repeat("a", len(id)))
		namesJob := method.Input().Fields().ByName("id") != nil
		if encoded, _ := proto.Marshal(others); strings.Contains(string(encoded), id) || namesJob != (status.Code(err) == codes.NotFound) || !errors.Is(err, absent) {
			t.Errorf("%s gave another caller %v, %v", method.Name(), others, err)
		}
		if _, err := call(method, "s3cret", id); err != nil {
			t.Errorf("%s refused the owner: %v", method.Name(), err)
		}
	}
}

func TestAJobAndASolveGiveTheSamePlan(t *testing.T) {
	s := start(t, Config{})
	c, request := s.dial(t), scattered(20, 200)
	id := create(t, c, request)
	later, err := c.AwaitJob(t.Context(), id)
	now, _ := c.Best(t.Context(), request)
	if err != nil || later.GetSolution() == nil || !proto.Equal(later.GetSolution(), now.GetSolution()) {
		t.Errorf("got %v and %v, %v", later, now, err)
	}
	s.awaitLog(t, "job ended", id, "iteration_limit")
	if code, body := s.post(t, "/v1/WatchJob", `{"id": "`+id+`"}`); code != http.StatusOK || !strings.Contains(body, "STOP_REASON_ITERATION_LIMIT") {
		t.Errorf("over HTTP: %d, %.200s", code, body)
	}
	_, metrics := s.post(t, "/metrics", "")
	for _, want := range []string{"splitroute_jobs_created_total 2", "splitroute_jobs_queued 0", `splitroute_jobs_ended_total{engine="native",state="done"}`} {
		if !strings.Contains(metrics, want) {
			t.Errorf("the metrics lack %s", want)
		}
	}
}

func TestASolveGoesOnAcrossARestart(t *testing.T) {
	config := Config{Jobs: JobConfig{DataDir: t.TempDir()}}
	s := start(t, config)
	if _, err := New(config); err == nil || !strings.Contains(err.Error(), "in use") {
		t.Errorf("a second server on the folder: %v", err)
	}
	c, restarted := s.dial(t), false
	var id string
	for update, err := range c.Solve(t.Context(), scattered(20, 0)) {
		if err != nil {
			t.Fatal(err)
		}
		if id = update.GetJobId(); update.GetIncumbent() != nil && !restarted {
			address := s.address
			if err := s.Shutdown(t.Context()); err != nil {
				t.Fatal(err)
			}
			s, restarted = start(t, config), true
			if _, err := s.Listen(address); err != nil {
				t.Fatal(err)
			}
		} else if restarted && update.GetState() == pb.JobState_JOB_STATE_RUNNING {
			break
		}
	}
	s.awaitLog(t, "job ended", id, "cancelled")
	if got, err := c.GetJob(t.Context(), &pb.GetJobRequest{Id: id, IncludePlan: true}); got.GetJob().GetAttempts() != 2 || got.GetResult().GetSolution() == nil {
		t.Errorf("got %v, %v", got.GetJob(), err)
	}
}

func TestServersAndWorkersShareNATS(t *testing.T) {
	// NATS must outlive the worker, which waits at its shutdown to hear that its last write is stored.
	cluster := &NATSConfig{URL: natstest.Start(t, natsserver.Options{}).URL()}
	front := Config{Jobs: JobConfig{NATS: cluster, Cores: -1}}
	first, second := start(t, front), start(t, front)
	request := scattered(5, 10)
	id := create(t, first.dial(t), request)
	worker := start(t, Config{Jobs: JobConfig{NATS: cluster, WorkerOnly: true}, LKHPath: "absent"})
	if result, err := second.dial(t).AwaitJob(t.Context(), id); err != nil || result.GetSolution() == nil {
		t.Fatalf("got %v, %v", result, err)
	}
	if _, err := worker.dial(t).GetJob(t.Context(), &pb.GetJobRequest{Id: id}); status.Code(err) != codes.Unimplemented {
		t.Errorf("the worker answered %v", err)
	}
	request.Options.Engine = pb.Engine_ENGINE_LKH
	if _, err := first.dial(t).Best(t.Context(), request); status.Code(err) != codes.FailedPrecondition || !strings.Contains(err.Error(), "no worker") {
		t.Errorf("without LKH-3: %v", err)
	}
}

func TestHealthSaysThatNewJobsAreRefused(t *testing.T) {
	s := start(t, Config{Jobs: JobConfig{DataDir: t.TempDir(), MaxStoreBytes: 1}})
	s.awaitLog(t, "the job store is full")
	if code, body := send(t, &http.Transport{}, http.MethodGet, "http://"+s.address+"/healthz", ""); code != 200 || body != "SERVING\nThe job store is full: new jobs are refused.\n" {
		t.Errorf("got %d: %s", code, body)
	}
}
