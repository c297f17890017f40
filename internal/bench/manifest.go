// Package bench solves the instances of a manifest over several seeds, keeps each
// checked plan so that the work can resume, and reports how close and how soon
// the plans came to the best known costs.
package bench

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/source"
)

// Case is a row of a manifest: an instance and the cost to measure it against.
type Case struct {
	Suite, Name string
	// Reference is NaN where the manifest has none.
	Reference float64

	file    string
	options format.Options
}

func (c Case) String() string { return c.Suite + "/" + c.Name }

// instanceColumns stand for the flags of the same names.
var instanceColumns = []string{"rounding", "shortest_paths", "vehicles", "capacity", "customers", "speed"}

// ReadManifest reads a CSV file of cases. Their reference costs come from the
// named column or, if that is empty, from best_known where there is one.
func ReadManifest(manifest, referenceColumn string) ([]Case, error) {
	required := []string{"suite", "name", "file"}
	if referenceColumn = strings.ToLower(referenceColumn); referenceColumn != "" {
		required = append(required, referenceColumn)
	}
	var cases []Case
	seen := map[string]bool{}
	err := eachRow(manifest, required, func(r row) error {
		c, err := readCase(r, filepath.Dir(manifest), cmp.Or(referenceColumn, "best_known"))
		if err != nil {
			return err
		}
		// Names become file names, and many systems ignore their case.
		key := strings.ToLower(c.String())
		if seen[key] {
			return fmt.Errorf("%q is listed twice", c)
		}
		seen[key], cases = true, append(cases, c)
		return nil
	})
	return cases, err
}

func readCase(r row, folder, referenceColumn string) (c Case, err error) {
	if err := r.require("suite", "name", "file"); err != nil {
		return c, err
	}
	c = Case{Suite: r["suite"], Name: r["name"], file: filepath.FromSlash(r["file"])}
	if !filepath.IsAbs(c.file) {
		c.file = filepath.Join(folder, c.file)
	}
	if c.Reference, err = r.number(referenceColumn); err != nil {
		return c, err
	}
	if c.Reference == 0 {
		return c, fmt.Errorf("%s is 0, to which there is no gap", referenceColumn)
	}
	flags := map[string]string{}
	for _, column := range instanceColumns {
		flags[strings.ReplaceAll(column, "_", "-")] = r[column]
	}
	c.options, err = format.ParseOptions(flags)
	return c, err
}

func (c Case) load(config Config) (*format.Source, error) {
	c.options.Limits, c.options.Roads = config.Server.GetLimits(), config.Roads
	file, err := source.Open(c.file, c.options.Limits.GetMaxMessageBytes())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c, err)
	}
	source, err := format.Read(file, c.options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c, err)
	}
	return source, nil
}

// Select keeps the cases that match one of the suites and one of the names. An
// empty list matches all, and each entry may be a pattern such as "S51*".
func Select(cases []Case, suites, names []string) ([]Case, error) {
	cases, err := matching(cases, suites, "suite", func(c Case) string { return c.Suite })
	if err != nil {
		return nil, err
	}
	return matching(cases, names, "instance", func(c Case) string { return c.Name })
}

func matching(cases []Case, patterns []string, noun string, field func(Case) string) ([]Case, error) {
	if len(patterns) == 0 {
		return cases, nil
	}
	matches := func(c Case, pattern string) bool {
		ok, _ := path.Match(pattern, field(c)) // A malformed pattern may still be a name.
		return ok || pattern == field(c)
	}
	for _, pattern := range patterns {
		if !slices.ContainsFunc(cases, func(c Case) bool { return matches(c, pattern) }) {
			known := distinct(cases, field)
			if len(known) > 12 {
				known = append(known[:12], "…")
			}
			return nil, fmt.Errorf("no %s matches %q; there are %s", noun, pattern, strings.Join(known, ", "))
		}
	}
	return slices.DeleteFunc(slices.Clone(cases), func(c Case) bool {
		return !slices.ContainsFunc(patterns, func(pattern string) bool { return matches(c, pattern) })
	}), nil
}
