//go:build clients && linux

package clients_test

import (
	"bufio"
	"bytes"
	"io"
	"net/http"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func TestEveryRouteOfTheProxy(t *testing.T) {
	takeTurn(t)
	s := newSite(t, true)
	web := &http.Client{Timeout: longestWait, Transport: &http.Transport{TLSClientConfig: trusting(s.authority), ForceAttemptHTTP2: true}}
	defer web.CloseIdleConnections()
	// As the page calls it, at a port other than 443.
	send := func(method, path, token string, body []byte) *http.Response {
		request := must(http.NewRequestWithContext(t.Context(), method, "https://"+s.address+path, bytes.NewReader(body)))
		request.Host = "plans.example:8443"
		request.Header.Set("Origin", "https://"+request.Host)
		request.Header.Set("Authorization", "Bearer "+token)
		return must(web.Do(request))
	}
	upload := must(protojson.Marshal(large()))
	for _, c := range []struct {
		method, path, token string
		body                []byte
		status              int
		holds               string
	}{
		{http.MethodGet, "/", "", nil, http.StatusOK, "<title>"},
		{http.MethodGet, "/healthz", "", nil, http.StatusOK, "SERVING"},
		{http.MethodPost, "/v1/CreateJob", token, upload, http.StatusOK, `"job"`},
		{http.MethodPost, "/v1/CreateJob", "wrong", upload, http.StatusUnauthorized, "token"},
	} {
		response := send(c.method, c.path, c.token, c.body)
		text := must(io.ReadAll(response.Body))
		_ = response.Body.Close()
		if response.StatusCode != c.status || !strings.Contains(string(text), c.holds) {
			t.Errorf("%s with the token %q: got %s %.200s", c.path, c.token, response.Status, text)
		}
	}

	// A second's progress is some 150 bytes, which would take half a minute to fill nginx's buffer.
	tiny := &pb.Instance{Depots: flour(t).GetDepots(), Customers: flour(t).GetCustomers()[:1], VehicleTypes: flour(t).GetVehicleTypes()}
	stream := send(http.MethodPost, "/v1/Solve", token, must(protojson.Marshal(&pb.SolveRequest{Instance: tiny, Options: endless})))
	defer stream.Body.Close()
	if first := must(stream.Body.Read(make([]byte, 1<<16))); first > 3000 {
		t.Errorf("the stream was held back until it had %d bytes", first)
	}

	secure := trusting(s.authority)
	conn := must(grpc.NewClient(s.address, grpc.WithTransportCredentials(credentials.NewTLS(secure))))
	defer conn.Close()
	if health, err := healthpb.NewHealthClient(conn).Check(t.Context(), &healthpb.HealthCheckRequest{}); health.GetStatus() != healthpb.HealthCheckResponse_SERVING {
		t.Errorf("health: %v, %v", health, err)
	}
	solver := must(client.Dial(s.address, client.WithTLS(secure), client.WithToken(token)))
	defer solver.Close()
	if report, err := solver.Split(t.Context(), &pb.SplitRequest{Instance: tiny}); len(report.GetPieces()) != 1 {
		t.Errorf("split: %v, %v", report, err)
	}
}

func TestJobWatchWaitsForItsServer(t *testing.T) {
	takeTurn(t)
	s := newSite(t, true)
	job := must(s.admin.CreateJob(t.Context(), &pb.CreateJobRequest{Instance: flour(t), Options: &pb.SolveOptions{IterationLimit: 10}}))
	s.server.stop(syscall.SIGTERM)

	var plan bytes.Buffer
	watch := exec.CommandContext(t.Context(), "../bin/splitroute", "job", "watch", job.GetId(), "--server", s.address, "--ca", s.authority)
	watch.Env, watch.Stdout = []string{"SPLITROUTE_TOKEN=" + token}, &plan
	notes := must(watch.StderrPipe())
	must(0, watch.Start())
	note, _ := bufio.NewReader(notes).ReadString('\n')
	s.server.start()
	if err := watch.Wait(); err != nil || !strings.Contains(note, "Waiting") || !strings.Contains(plan.String(), "Route 1") {
		t.Errorf("got %v, the note %q and the plan %.100q", err, note, &plan)
	}
}
