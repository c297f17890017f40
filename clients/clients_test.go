//go:build clients

// Package clients_test calls one server from every language. `make test-clients`
// builds what it runs.
package clients_test

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/roadtest"
	"github.com/splitroute/splitroute/server"
)

// python has the client installed.
const python = "python/.venv/bin/python"

func TestEveryLanguageGetsTheSamePlan(t *testing.T) {
	wantTheSamePlan(t, server.Config{}, must(os.ReadFile("../examples/flour.json")))
}

func TestEveryLanguageGetsTheSameDay(t *testing.T) {
	plan := wantTheSamePlan(t, server.Config{}, must(os.ReadFile("../examples/day.json")))
	if !slices.ContainsFunc(plan.GetRoutes(), func(trip *pb.Route) bool { return len(trip.GetBreaks()) > 0 && len(trip.GetLoads()) > 0 }) {
		t.Errorf("no trip has breaks and loads: %v", plan)
	}
}

func TestEveryLanguageGetsTheSamePlanOnRoads(t *testing.T) {
	profiles := map[string]server.RoadProfile{"van": {Service: "osrm", URL: roadtest.Start(t, "osrm", 0).URL}}
	in := roadtest.Instance("van", roadtest.Spread(20)...)
	in.Roads.Shapes = true
	if plan := wantTheSamePlan(t, server.Config{Roads: profiles}, must(protojson.Marshal(in))); plan.GetRoutes()[0].GetReturnPolyline() == "" {
		t.Errorf("the plan has no shapes: %v", plan)
	}
}

func wantTheSamePlan(t *testing.T, config server.Config, instance []byte) *pb.Solution {
	s := must(server.New(config))
	defer func() { _ = s.Shutdown(context.WithoutCancel(t.Context())) }()
	address := must(s.Listen("127.0.0.1:0")).String()

	const options = `{"seed": "18446744073709551615", "iterationLimit": 2000, "timeLimit": "600s", "threads": 2}`
	text := `{"options": ` + options + `, "instance": ` + string(instance) + `}`
	file := filepath.Join(t.TempDir(), "request.json")
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	solver := must(client.Dial(address))
	defer solver.Close()
	want := must(solver.Best(t.Context(), parse(t, []byte(text), &pb.SolveRequest{}))).GetSolution()
	if len(want.GetRoutes()) == 0 {
		t.Fatal("Go got no plan")
	}

	plan := func(t *testing.T, output []byte) *pb.Solution { return parse(t, output, &pb.Solution{}) }
	streamed := func(t *testing.T, output []byte) *pb.Solution {
		return parse(t, lastValue(output), &pb.SolveResponse{}).GetUpdate().GetResult().GetSolution()
	}
	wrapped := func(t *testing.T, output []byte) *pb.Solution {
		var line struct{ Result json.RawMessage }
		_ = json.Unmarshal(lastValue(output), &line)
		return streamed(t, line.Result)
	}
	for name, c := range map[string]struct {
		command []string
		read    func(*testing.T, []byte) *pb.Solution
	}{
		"Python":     {[]string{python, "python/examples/solve.py", address, file}, plan},
		"TypeScript": {[]string{"node", "typescript/dist/examples/solve.js", address, file}, plan},
		"curl":       {[]string{"curl", "-sSN", "--noproxy", "*", address + "/v1/Solve", "-d", "@" + file}, wrapped},
		"reflection": {[]string{
			"../tools/node_modules/.bin/buf", "curl", "--protocol", "grpc", "--http2-prior-knowledge",
			"-d", "@" + file, "http://" + address + pb.SolverService_Solve_FullMethodName,
		}, streamed},
	} {
		t.Run(name, func(t *testing.T) {
			var complaints bytes.Buffer
			command := exec.CommandContext(t.Context(), c.command[0], c.command[1:]...)
			command.Stderr = &complaints
			output, err := command.Output()
			if err != nil {
				t.Fatalf("%v\n%s", err, &complaints)
			}
			if got := c.read(t, output); !proto.Equal(got, want) {
				t.Errorf("got a plan that costs %v, and Go one that costs %v", got.GetCost(), want.GetCost())
			}
		})
	}
	return want
}

func lastValue(stream []byte) (last json.RawMessage) {
	for decoder := json.NewDecoder(bytes.NewReader(stream)); decoder.More(); {
		if decoder.Decode(&last) != nil {
			return nil
		}
	}
	return last
}

func parse[M proto.Message](t *testing.T, text []byte, message M) M {
	t.Helper()
	if err := protojson.Unmarshal(text, message); err != nil {
		t.Fatalf("%v in %.200s", err, text)
	}
	return message
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
