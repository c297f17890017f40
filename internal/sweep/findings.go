package sweep

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/report"
)

// Findings are a sweep's figures, ready to be shown.
type Findings struct {
	// Frontier lists the Pareto frontier, and then the coin rules.
	Frontier *report.Table
	// Notes say what is missing from the figures.
	Notes []string
	// Page is the path of the HTML report.
	Page string
}

// Report writes sweep.csv and report.html into a folder. The title names the
// instance.
func (s *Sweep) Report(folder, title string) (*Findings, error) {
	cells := slices.Concat(s.grid...)
	all, front := slices.Concat(cells, s.coins), frontier(cells)
	reference, against := s.reference(all)
	gap := func(c cell) float64 {
		if reference == 0 && c.cost() > 0 {
			return math.NaN()
		}
		return report.Gap(c.cost(), reference)
	}
	findings := &Findings{
		Frontier: report.NewTable(slices.Concat(front, s.coins), columns(gap)...),
		Notes:    s.notes(),
		Page:     filepath.Join(folder, "report.html"),
	}
	every := report.NewTable(all, append(columns(gap), report.Column[cell]{Key: "note", Title: "Note", Text: cell.note})...)
	var cheapest *problem
	headline := s.coins
	if len(front) > 0 {
		cheapest, headline = front[len(front)-1].problem, slices.Concat(front[len(front)-1:], s.coins)
	}
	page, err := report.Page{
		Title:    "Sweep of " + title,
		Settings: strings.Join(report.Settings(s.config.Options, s.config.Server, s.config.Parallel), " · "),
		Facts:    s.facts(headline, len(all)),
		Notes:    findings.Notes,
		Sections: []report.Section{{
			Title: "The grid",
			Text: "The lossless rule cuts each order above q times the capacity into the fewest pieces that can form every way of " +
				"sharing it among k̄ vehicles. Gaps are to " + against + ". The ring marks the smallest problem with the grid's " +
				"cheapest plan, and a dash a cell without a plan. Rest the pointer on a cell for its details.",
			Charts: []string{
				s.heat("Size of the problem", 0, cell.knownSize, cheapest),
				s.heat("Gap (%)", 0.5, gap, cheapest),
				s.heat("Time to the best plan (s)", 0, cell.timeToBest, cheapest),
			},
		}, {
			Title:  "The frontier",
			Text:   "A problem is on the frontier when every cheaper plan took more pieces. The coin rules had the same engine and limits.",
			Charts: []string{s.pareto(gap)},
			Table:  findings.Frontier,
		}, {
			Title: "Every cell", Table: every, Folded: true,
		}},
	}.HTML()
	if err != nil {
		return nil, err
	}
	if err := report.Save(filepath.Join(folder, "sweep.csv"), every.CSV()); err != nil {
		return nil, err
	}
	return findings, report.Save(findings.Page, page)
}

// reference returns the cost that gaps refer to, and words for it.
func (s *Sweep) reference(all []cell) (float64, string) {
	if s.config.BestKnown > 0 {
		return s.config.BestKnown, fmt.Sprintf("the best known cost, %.2f", s.config.BestKnown)
	}
	if front := frontier(all); len(front) > 0 {
		cost := front[len(front)-1].cost()
		return cost, fmt.Sprintf("the best cost found here, %.2f", cost)
	}
	return math.NaN(), "the best cost found here"
}

func (s *Sweep) facts(headline []cell, cells int) []report.Fact {
	var facts []report.Fact
	for _, c := range headline {
		fact := report.Fact{Label: label(c.split) + " rule", Value: "–", Detail: c.whyNoPlan()}
		if c.split.GetRule() == pb.SplitRule_SPLIT_RULE_LOSSLESS {
			fact.Label = "Lossless rule at " + label(c.split)
		}
		if fact.Detail == "" {
			fact.Value, fact.Detail = fmt.Sprintf(report.CostFormat, c.cost()), fmt.Sprintf("size %d, found after %.2f s", c.size, c.timeToBest())
		}
		facts = append(facts, fact)
	}
	return append(facts, report.Fact{Label: "Problems solved", Value: fmt.Sprint(s.Count()), Detail: fmt.Sprintf("for %d ways to split", cells)})
}

// notes count the problems without a plan, by cause.
func (s *Sweep) notes() []string {
	var causes, notes []string
	count := map[string]int{}
	for _, p := range s.problems {
		if why := p.whyNoPlan(); why != "" {
			cause, _, _ := strings.Cut(why, ":")
			if count[cause]++; count[cause] == 1 {
				causes = append(causes, why)
			}
		}
	}
	for _, why := range causes {
		cause, example, found := strings.Cut(why, ":")
		note := fmt.Sprintf("%d of %d problems: %s", count[cause], len(s.problems), cause)
		if found {
			note += ", for instance:" + example
		}
		notes = append(notes, note)
	}
	return notes
}

func columns(gap func(cell) float64) []report.Column[cell] {
	onGrid := func(c cell, value float64) float64 {
		if c.split.GetRule() != pb.SplitRule_SPLIT_RULE_LOSSLESS {
			return math.NaN()
		}
		return value
	}
	return []report.Column[cell]{
		{Key: "rule", Title: "Rule", Text: func(c cell) string { return ruleName(c.split) }},
		{Key: "max_trucks", Title: "Max trucks", Number: func(c cell) float64 { return onGrid(c, float64(c.split.GetMaxTrucks())) }},
		{Key: "threshold", Title: "Threshold", Format: "%g", Number: func(c cell) float64 { return onGrid(c, c.split.GetThreshold()) }},
		{Key: "size", Title: "Size", Number: cell.knownSize},
		{Key: "cost", Title: "Cost", Format: report.CostFormat, Number: cell.cost},
		{Key: "gap_percent", Title: "Gap", Format: report.GapFormat, Number: gap},
		{Key: "routes", Title: "Routes", Number: func(c cell) float64 { return c.ifPlanned(float64(len(c.result.GetSolution().GetRoutes()))) }},
		{Key: "seconds_to_best", Title: "Time to best", Format: report.TimeFormat, Number: cell.timeToBest},
	}
}
