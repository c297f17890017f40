// Package rostertest holds a small day and its plan, for the tests of all that shows one.
package rostertest

import (
	_ "embed" // for go:embed
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

//go:embed day.json
var day []byte

// Day returns a day with something of everything that a plan can show. A truck makes
// a locked trip, rests, and makes another; a van rests on its way, serves two orders
// at one site and does not return; one order is shared, and two are left.
func Day(t testing.TB) (*pb.Instance, *pb.Solution) {
	t.Helper()
	var job pb.GetJobResponse
	if err := protojson.Unmarshal(day, &job); err != nil {
		t.Fatal(err)
	}
	return job.GetInstance(), job.GetResult().GetSolution()
}
