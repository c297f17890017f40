package main

import (
	"bytes"
	"log/slog"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/server"
)

func TestOwnServerLogsNoCalls(t *testing.T) {
	var log bytes.Buffer
	local, err := server.New(server.Config{Logger: slog.New(faultsOnly{slog.NewTextHandler(&log, nil)})})
	if err != nil {
		t.Fatal(err)
	}
	c, err := local.Connect()
	if err != nil {
		t.Fatal(err)
	}
	defer c.Close()
	instance := &pb.Instance{Depots: []*pb.Depot{{Id: "d"}}, VehicleTypes: []*pb.VehicleType{{Capacity: 1}}, Costs: &pb.Matrix{Values: []float64{0}}}
	_, err = c.Best(t.Context(), &pb.SolveRequest{Instance: instance})
	shutDown(local)
	if text := log.String(); err != nil || !strings.Contains(text, "job created") || strings.Contains(text, "Solve") {
		t.Errorf("got %v, and the log:\n%s", err, text)
	}
}
