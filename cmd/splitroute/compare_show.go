package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/roster"
)

// comparison is the two searches of compare. Either may have no plan.
type comparison struct {
	in              *pb.Instance
	shared, unsplit *pb.Result
}

// saving is what splitting saves. It is negative where splitting did worse.
type saving struct {
	Cost     float64 `json:"cost"`
	Share    float64 `json:"share"`
	Vehicles int     `json:"vehicles"`
	// Trips is left out where each vehicle makes one.
	Trips *int `json:"trips,omitempty"`
}

// saving returns nil unless both searches found a plan.
func (c comparison) saving() *saving {
	shared, unsplit := c.shared.GetSolution(), c.unsplit.GetSolution()
	if shared == nil || unsplit == nil {
		return nil
	}
	saved := &saving{Cost: unsplit.GetCost() - shared.GetCost(), Vehicles: c.vehicles(unsplit) - c.vehicles(shared)}
	if c.reloads() {
		saved.Trips = new(len(unsplit.GetRoutes()) - len(shared.GetRoutes()))
	}
	if unsplit.GetCost() > 0 {
		saved.Share = saved.Cost / unsplit.GetCost()
	}
	return saved
}

func (c comparison) vehicles(plan *pb.Solution) int { return len(roster.New(c.in, plan).Vehicles) }

func (c comparison) either(test func(*pb.Solution) bool) bool {
	return test(c.shared.GetSolution()) || test(c.unsplit.GetSolution())
}

func (c comparison) reloads() bool {
	return c.either(func(plan *pb.Solution) bool { return c.vehicles(plan) < len(plan.GetRoutes()) })
}

// tally is a column of counts.
type tally struct {
	heading string
	shown   bool
	count   func(*pb.Solution) int
}

func (c comparison) tallies() []tally {
	short := func(plan *pb.Solution) int { return len(plan.GetUnserved()) }
	return slices.DeleteFunc([]tally{
		{"Vehicles", true, c.vehicles},
		{"Trips", c.reloads(), func(plan *pb.Solution) int { return len(plan.GetRoutes()) }},
		{"Visits", true, func(plan *pb.Solution) (visits int) {
			for _, route := range plan.GetRoutes() {
				visits += len(route.GetVisits())
			}
			return visits
		}},
		{"Shared orders", true, func(plan *pb.Solution) int { return roster.New(c.in, plan).SharedOrders() }},
		{"Orders short", c.either(func(plan *pb.Solution) bool { return short(plan) > 0 }), short},
	}, func(t tally) bool { return !t.shown })
}

func (c comparison) writeText(w io.Writer) error {
	tallies := c.tallies()
	rows := [][]string{{"", "Cost"}, {"Fewest visits", "no plan"}, {"Free to split", "no plan"}}
	for _, t := range tallies {
		rows[0] = append(rows[0], t.heading)
	}
	for i, plan := range []*pb.Solution{c.unsplit.GetSolution(), c.shared.GetSolution()} {
		if plan == nil {
			continue
		}
		rows[1+i][1] = text.Rounded(plan.GetCost())
		for _, t := range tallies {
			rows[1+i] = append(rows[1+i], strconv.Itoa(t.count(plan)))
		}
	}
	lines := text.Align("lr"+strings.Repeat("r", len(tallies)), rows)
	if verdict := c.verdict(); verdict != "" {
		lines = append(lines, "", verdict)
	}
	_, err := fmt.Fprintln(w, strings.Join(lines, "\n"))
	return err
}

func (c comparison) verdict() string {
	const noise = 1e-9
	saved := c.saving()
	switch {
	case saved == nil && c.shared.GetSolution() != nil:
		return "Only splitting gave a plan."
	case saved == nil:
		return ""
	case saved.Share <= noise:
		return "Splitting saved no cost in this search."
	}
	count, noun := saved.Vehicles, "vehicle"
	if count == 0 && saved.Trips != nil {
		count, noun = *saved.Trips, "trip"
	}
	saves := fmt.Sprintf("Splitting saves %s (%.1f%%)", text.Rounded(saved.Cost), 100*saved.Share)
	switch {
	case count < 0:
		return fmt.Sprintf("%s, with %s more.", saves, text.Count(-count, noun))
	case count > 0:
		return fmt.Sprintf("%s and %s.", saves, text.Count(count, noun))
	}
	return saves + "."
}

func (c comparison) writeJSON(w io.Writer) error {
	var shared, unsplit bytes.Buffer
	if err := cmp.Or(apijson.WriteLine(&shared, c.shared), apijson.WriteLine(&unsplit, c.unsplit)); err != nil {
		return err
	}
	return apijson.WriteValue(w, struct {
		Saving  *saving         `json:"saving,omitempty"`
		Split   json.RawMessage `json:"split"`
		Unsplit json.RawMessage `json:"unsplit"`
	}{c.saving(), shared.Bytes(), unsplit.Bytes()})
}
