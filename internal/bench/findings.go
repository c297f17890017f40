package bench

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/report"
)

// Findings are a study's figures, ready to be shown.
type Findings struct {
	// Summary has a row for each suite and solver, and Instances one for each
	// instance and solver.
	Summary, Instances *report.Table
	// Notes say where the figures do not compare like with like.
	Notes []string
	// Page is the path of the HTML report.
	Page string
}

const legend = "A gap is how far a cost is above the reference; its mean leaves out runs without a plan. " +
	"Reached counts the instances on which some seed matched or beat the reference. " +
	"The primal integral is the gap in percent, averaged over the time limit, where a worse plan or none counts as 10%."

// Report measures the runs that are done beside those of other solvers, and
// writes the tables, the plots and the page into the folder.
func (s *Study) Report(others []Run) (*Findings, error) {
	entries := enter(s.config.Cases, append(s.runs(), others...))
	standings, limit := rank(entries), s.LimitSeconds
	solvers := distinct(entries, func(e entry) string { return e.solver })
	findings := &Findings{
		Summary:   summaryTable(standings, limit),
		Instances: instanceTable(entries, limit),
		Notes:     s.notes(standings, others),
		Page:      s.config.Folder.path("report.html"),
	}
	files := map[string][]byte{
		"summary.csv":   findings.Summary.CSV(),
		"instances.csv": findings.Instances.CSV(),
		"runs.csv":      runTable(entries, limit).CSV(),
	}
	page := report.Page{
		Title:    "Benchmark",
		Settings: strings.Join(s.Settings, " · "),
		Notes:    findings.Notes,
		Sections: []report.Section{{Title: "Summary", Text: legend, Table: findings.Summary}},
	}
	for _, suite := range distinct(entries, func(e entry) string { return e.Suite }) {
		own := filter(entries, func(e entry) bool { return e.Suite == suite })
		plot := convergence("Convergence on "+suite, rank(own), solvers, limit)
		files["convergence-"+fileName(suite)+".svg"] = []byte(plot.SVG())
		plot.Width = report.PageWidth
		page.Sections = append(page.Sections,
			report.Section{Title: suite, Charts: []string{plot.SVG()}},
			report.Section{Title: "Figures by instance", Table: instanceTable(own, limit), Folded: true},
			report.Section{Title: "Plots by instance", Charts: smallPlots(own, solvers, limit), Folded: true})
	}
	var err error
	if files["report.html"], err = page.HTML(); err != nil {
		return nil, err
	}
	for name, content := range files {
		if err := report.Save(s.config.Folder.path(name), content); err != nil {
			return nil, err
		}
	}
	return findings, nil
}

func (s *Study) notes(standings []standing, others []Run) []string {
	var notes []string
	note := func(applies bool, format string, args ...any) {
		if applies {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	done, all := s.Count()
	note(done < all, "Only %d of the %d runs are done.", done, all)
	unknown := len(filter(s.config.Cases, func(c Case) bool { return math.IsNaN(c.Reference) }))
	note(unknown > 0, "Instances without a reference cost are measured against the best of their runs: %d.", unknown)
	for _, solver := range distinct(others, func(r Run) string { return r.Solver }) {
		note(!slices.ContainsFunc(standings, func(st standing) bool { return st.solver == solver }),
			"%s has no results for these suites and names.", solver)
	}
	for _, st := range standings {
		if st.solver == ours {
			continue
		}
		cases := len(filter(s.config.Cases, func(c Case) bool { return c.Suite == st.suite }))
		note(len(st.entries) < cases, "%s has results for only %d of the %d instances of %s.", st.solver, len(st.entries), cases, st.suite)
		latest := greatest(values(st.entries, func(e entry) float64 {
			return greatest(values(e.runs, func(r Run) float64 { return r.best().Seconds }))
		}))
		note(latest > 1.05*s.LimitSeconds, "%s took up to %.3g s on %s, where the time limit here is %g s.", st.solver, latest, st.suite, s.LimitSeconds)
	}
	return notes
}
