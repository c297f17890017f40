package format

import (
	"cmp"
	"encoding/json"
	"math"
	"regexp"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Plan is a plan read from a file.
type Plan struct {
	// Solution has no cost if the file states it rounded.
	Solution *pb.Solution
	// StatedCost is the rounded cost as the file writes it, or "".
	StatedCost string
	// Notes tell the user what was assumed or ignored, one sentence each.
	Notes []string
}

var (
	solRoute  = regexp.MustCompile(`(?im)^[\s\pZ]*(route[\s\pZ#]*\d+[\s\pZ]*("(?:[^"\\]|\\.)*")?[\s\pZ]*:|cost[\s\pZ:]+[\d.]+[\s\pZ]*$)`)
	tourStart = regexp.MustCompile(`(?im)^\s*TOUR_SECTION\s*:?`)
)

// ReadPlan reads a plan for an instance: JSON, a spreadsheet, a .sol file or a
// TSPLIB tour. It leaves to the server any id that the instance lacks.
func ReadPlan(file File, in *pb.Instance, options Options) (*Plan, error) {
	r := newReader(options)
	r.Instance = in
	plan := &Plan{Solution: &pb.Solution{}}
	if err := r.readPlan(file, plan); err != nil {
		return nil, err
	}
	plan.Notes = r.Notes
	return plan, nil
}

func (r *reader) readPlan(file File, plan *Plan) (err error) {
	var t *table
	if isZip(file.Data) {
		t, err = r.firstSheet(file)
	} else {
		var text string
		if text, err = r.decode(file); err != nil {
			return err
		}
		at, head := origin{file.Name, "line"}, text[:min(len(text), headBytes)]
		switch {
		case jsonOpening.MatchString(head):
			plan.Solution, err = readPlanJSON(at, text)
			return err
		case tourStart.MatchString(head):
			return r.readTour(at, text, plan)
		case solRoute.MatchString(head):
			return r.readSol(at, text, plan)
		}
		t, err = r.parseCSV(file.Name, text, planSchema, math.MaxInt)
	}
	if err != nil {
		return err
	}
	return r.readPlanTable(t, plan)
}

// Agrees reports whether a cost rounds to the stated one, if there is one.
func (p *Plan) Agrees(cost float64) bool {
	stated, err := parseNumber(p.StatedCost)
	if err != nil {
		return true
	}
	const noise = 1e-9
	_, fraction, _ := strings.Cut(Exact(stated), ".")
	if _, written, _ := strings.Cut(p.StatedCost, "."); isDigits(written) {
		fraction = written
	}
	return math.Abs(cost-stated) <= math.Pow10(-len(fraction))/2+noise*max(1, cost)
}

// readPlanJSON reads a Result, a Solution, a GetJobResponse, or the last plan in
// lines of Updates.
func readPlanJSON(at origin, text string) (*pb.Solution, error) {
	var keys map[string]json.RawMessage
	_ = json.NewDecoder(strings.NewReader(text)).Decode(&keys) // The parser below names any fault.
	has := func(key string) bool { return keys[key] != nil }

	var solution *pb.Solution
	switch {
	case has("routes") || has("cost"):
		solution = &pb.Solution{}
		return solution, unmarshalJSON(at, text, solution)
	case has("job"):
		var job pb.GetJobResponse
		if err := unmarshalJSON(at, text, &job); err != nil {
			return nil, err
		}
		solution = cmp.Or(job.GetResult().GetSolution(), job.GetIncumbent().GetSolution())
	case has("sequence") || has("jobId"):
		for number, line := range lines(text, 1) {
			var update pb.Update
			if err := unmarshalJSON(origin{at.place(number), at.counts}, line, &update); err != nil {
				return nil, err
			}
			solution = cmp.Or(update.GetResult().GetSolution(), update.GetIncumbent().GetSolution(), solution)
		}
	default:
		var result pb.Result
		if err := unmarshalJSON(at, text, &result); err != nil {
			return nil, err
		}
		solution = result.GetSolution()
	}
	if solution == nil {
		return nil, at.errorf(whole, "it holds no plan")
	}
	return solution, nil
}
