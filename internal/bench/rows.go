package bench

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// row is a line of a CSV file, by the names of its columns in lower case.
type row map[string]string

// eachRow calls read with every row of a CSV file that has the required columns.
func eachRow(path string, required []string, read func(row) error) error {
	file, err := source.Open(path, 0)
	if err != nil {
		return err
	}
	records, err := table.Records(file)
	if err != nil {
		return err
	}
	if len(records) < 2 {
		return fmt.Errorf("%s: no rows below a header", path)
	}
	var header []string
	for _, name := range records[0].Cells {
		name = strings.ToLower(strings.TrimSpace(name))
		if name != "" && slices.Contains(header, name) {
			return fmt.Errorf("%s: two columns %q", path, name)
		}
		header = append(header, name)
	}
	for _, name := range required {
		if !slices.Contains(header, name) {
			return fmt.Errorf("%s: no column %q; it needs %s", path, name, strings.Join(required, ", "))
		}
	}
	for _, record := range records[1:] {
		r := row{}
		for column, cell := range record.Cells {
			if cell = strings.TrimSpace(cell); column < len(header) {
				r[header[column]] = cell
			} else if cell != "" {
				return fmt.Errorf("%s, line %d: more cells than the header", path, record.Line)
			}
		}
		if err := read(r); err != nil {
			return fmt.Errorf("%s, line %d: %w", path, record.Line, err)
		}
	}
	return nil
}

// require fails if one of the cells is empty.
func (r row) require(columns ...string) error {
	for _, column := range columns {
		if r[column] == "" {
			return fmt.Errorf("%s is empty", column)
		}
	}
	return nil
}

// number returns NaN for an empty cell.
func (r row) number(column string) (float64, error) {
	if r[column] == "" {
		return math.NaN(), nil
	}
	value, err := text.ParseAmount(r[column])
	if err != nil {
		return 0, fmt.Errorf("%s: %q is not a number of 0 or more, such as 524.61", column, r[column])
	}
	return value, nil
}
