// Package plan reads plans back from files.
package plan

import (
	"cmp"
	"encoding/json"
	"math"
	"regexp"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Plan is a plan read from a file.
type Plan struct {
	// Solution has no cost if the file states it rounded.
	Solution *pb.Solution
	// StatedCost is the rounded cost as the file writes it, or "".
	StatedCost string
	// Notes tell the user what was assumed or ignored, one sentence each.
	Notes []source.Message

	// scaledArcs is set for a plan as PyVRP writes it, whose cost may be scaled. It
	// is the number of arcs driven, each times its vehicle's cost per distance.
	scaledArcs float64
}

var (
	solRoute  = regexp.MustCompile(`(?im)^[\s\pZ]*(` + solHeadingPattern + `|cost[\s\pZ:]+[\d.]+[\s\pZ]*$)`)
	tourStart = regexp.MustCompile(`(?im)^\s*TOUR_SECTION\s*:?`)
)

// Read reads a plan for an instance: JSON, a spreadsheet, a .sol file or a
// TSPLIB tour. It leaves to the server any id that the instance lacks.
func Read(file source.File, in *pb.Instance, options source.Options) (*Plan, error) {
	b := source.NewBuilder(options)
	b.Instance = in
	plan := &Plan{Solution: &pb.Solution{}}
	if err := readPlan(b, file, plan); err != nil {
		return nil, err
	}
	plan.Notes = b.Notes
	return plan, nil
}

func readPlan(b *source.Builder, file source.File, plan *Plan) error {
	if source.IsZip(file.Data) {
		return readWorkbook(b, file, plan)
	}
	content, err := b.Decode(file)
	if err != nil {
		return err
	}
	at, head := source.Lines(file.Name), source.Head(content)
	switch {
	case apijson.Opens(head):
		plan.Solution, err = readPlanJSON(at, content)
		return err
	case tourStart.MatchString(head):
		return readTour(b, at, content, plan)
	case solRoute.MatchString(head):
		return readSol(b, at, content, plan)
	}
	t, err := table.ParseCSV(b, file.Name, content, planSchema, math.MaxInt)
	if err != nil {
		return err
	}
	return readTable(b, t, plan)
}

// readPlanJSON reads a Result, a Solution, a GetJobResponse, or the last plan in
// lines of Updates.
func readPlanJSON(at source.Origin, content string) (*pb.Solution, error) {
	var keys map[string]json.RawMessage
	_ = json.NewDecoder(strings.NewReader(content)).Decode(&keys) // The parser below names any fault.
	has := func(key string) bool { return keys[key] != nil }

	var solution *pb.Solution
	switch {
	case has("routes") || has("cost"):
		solution = &pb.Solution{}
		return solution, apijson.Unmarshal(at, content, solution)
	case has("job"):
		var job pb.GetJobResponse
		if err := apijson.Unmarshal(at, content, &job); err != nil {
			return nil, err
		}
		solution = cmp.Or(job.GetResult().GetSolution(), job.GetIncumbent().GetSolution())
	case has("sequence") || has("jobId"):
		for number, line := range text.Lines(content, 1) {
			var update pb.Update
			if err := apijson.Unmarshal(source.Lines(at.Place(number)), line, &update); err != nil {
				return nil, err
			}
			solution = cmp.Or(update.GetResult().GetSolution(), update.GetIncumbent().GetSolution(), solution)
		}
	default:
		var result pb.Result
		if err := apijson.Unmarshal(at, content, &result); err != nil {
			return nil, err
		}
		solution = result.GetSolution()
	}
	if solution == nil {
		return nil, at.Errorf(source.Whole, "it holds no plan")
	}
	return solution, nil
}
