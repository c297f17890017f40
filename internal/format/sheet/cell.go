package sheet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// cell is a cell of a list. Its methods record a fault and return a zero value, so that
// reading goes on and all faults are found at once.
type cell struct {
	list *list
	// column is nil if the list has none for the role. The cell is then blank.
	*column
	row  table.Row
	text string
}

// at returns the cell in a column, which may be nil.
func (l *list) at(row table.Row, c *column) cell {
	if c == nil {
		return cell{list: l, row: row}
	}
	return cell{l, c, row, row.Cell(c.index)}
}

// cell returns the cell of a role.
func (l *list) cell(row table.Row, role table.Role) cell { return l.at(row, l.column(role)) }

// numbered returns the cell of a role for one window or break.
func (l *list) numbered(row table.Row, role table.Role, number int) cell {
	for _, c := range l.columns {
		if c.role == role && c.number == number {
			return l.at(row, c)
		}
	}
	return l.at(row, nil)
}

// numbers returns those of the windows or breaks that have a column in one of the roles.
func (l *list) numbers(roles ...table.Role) (numbers []int) {
	for _, c := range l.all(roles...) {
		numbers = append(numbers, c.number)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// part returns the cell as if it held only a part of its text.
func (c cell) part(content string) cell { return cell{c.list, c.column, c.row, content} }

func (c cell) isBlank() bool { return table.IsBlank(c.text) }

// fault is an error that several cells of a column may share.
type fault struct {
	*source.Error
	cause error
	// others are the further rows that have it.
	others []string
}

// check records an error, if there is one, and reports whether there was none.
func (c cell) check(err error) bool {
	const mostInAColumn, mostRowsNamed = 25, 20
	if err == nil {
		return true
	}
	key := err.Error()
	if same := c.faults[key]; same != nil {
		if len(same.others) < mostRowsNamed {
			same.others = append(same.others, strconv.Itoa(c.row.Number))
			same.Cause = source.Say("%v (also in %s)", same.cause, strings.Join(same.others, ", "))
		} else {
			same.Cause = source.Say("%v (also in %s and more)", same.cause, strings.Join(same.others, ", "))
		}
		return false
	}
	switch count := len(c.faults); {
	case c.misfit && count == 0 && c.role != roleDemand && c.role != roleCapacity:
		c.unsure, err = true, source.Say("%v; if the column is not the %s, give %s", err, c.role, c.list.assign(c.column, roleIgnore))
	case c.misfit && c.unsure, count > mostInAColumn:
		return false
	case count == mostInAColumn:
		err = source.Say("%v; further faults in this column are not listed", err)
	}
	if c.faults == nil {
		c.faults = map[string]*fault{}
	}
	c.faults[key] = &fault{Error: c.list.At(c.row.Number, cmp.Or(c.header, c.list.address(c.column)), err), cause: err}
	c.list.reader.Fail(c.faults[key].Error)
	return false
}

func (c cell) fail(format string, args ...any) { c.check(source.Say(format, args...)) }

// askOnce raises a question about the cell's column, unless one is open.
func (c cell) askOnce(format string, args ...any) {
	if !c.unsure {
		c.unsure = true
		c.fail(format, args...)
	}
}

// parse reads the cell, or a part of it, as a number.
func (c cell) parse(content string) (float64, error) {
	return c.list.Parse(unlisted(content), c.row, c.index)
}

// parseAmount is parse for a number that cannot be negative. It drops the noise that a
// spreadsheet's arithmetic leaves in the last digit.
func (c cell) parseAmount(content string) (float64, error) {
	value, err := c.parse(content)
	switch {
	case value < 0 && c.role == roleDemand:
		return 0, fmt.Errorf("must not be negative, but is %s; pickups are not supported", text.Exact(value))
	case value < 0:
		return 0, fmt.Errorf("must not be negative, but is %s", text.Exact(value))
	case len(content) > text.SheetDigits:
		return text.Significant(value, text.SheetDigits), err
	default:
		return value, err
	}
}

// read parses the cell as an amount, once its signs are off.
func (c cell) read(content string) float64 {
	if c.isBlank() {
		return 0
	}
	value, err := c.parseAmount(content)
	c.check(err)
	return value
}

// measured reads a number that may have a unit after it, and returns it with its unit.
func (c cell) measured(of ...text.Dimension) (float64, text.Unit) {
	if c.isBlank() {
		return 0, text.Unit{}
	}
	number, unit := cutUnit(c.text, of...)
	return c.read(number), cmp.Or(unit, c.unit)
}

// amount reads goods, in the unit of the column.
func (c cell) amount() float64 {
	if c.isBlank() {
		return 0
	}
	number, unit := cutUnit(c.text)
	if beside := c.list.cell(c.row, roleUnit); unit.Of == "" && !beside.isBlank() && c.column == c.list.unitsOf {
		unit, _ = text.UnitNamed(table.Key(beside.text))
		c.checkUnit(unit, beside.text)
	} else if unit.Of != "" {
		c.checkUnit(unit, c.text)
	}
	value := unit.To(c.unit, c.read(number))
	if c.times != nil {
		return text.Significant(value*c.list.at(c.row, c.times).amount(), text.SheetDigits)
	}
	return value
}

func (c cell) checkUnit(unit text.Unit, written string) {
	switch {
	case c.unit.Of == "":
		c.fail("%s has a unit, but the header has none; write it there", text.Quote(written))
	case unit.Of != c.unit.Of:
		c.fail("%s cannot be added to %s; give each measure a column of its own", text.Quote(written), c.unit.Name)
	}
}

func (c cell) money() float64 { return c.read(withoutCurrency(c.text)) }

func (c cell) isUnlimited() bool { return c.isBlank() || saysNoLimit(c.text) }

// limit reads a whole number, which is nil if there is no limit.
func (c cell) limit() *int32 {
	if c.isUnlimited() {
		return nil
	}
	count, err := text.ToCount(c.read(upTo.ReplaceAllString(c.text, "")))
	c.check(err)
	return new(int32(count))
}

// limitOrZero is limit for a field in which 0 is no limit.
func (c cell) limitOrZero() int32 { return *cmp.Or(c.limit(), new(int32)) }

// says reports whether the cell is a yes, or else a no, as asked. A blank is neither.
func (c cell) says(answer bool) bool {
	if c.isBlank() {
		return false
	}
	yes, err := text.ParseYes(c.text)
	return c.check(err) && yes == answer
}

var listSeparator = regexp.MustCompile(`(?i)\pZ*(?:[,;|/&+\n]|\pZ(?:and|or|und|oder)\pZ)\pZ*`)

// items splits a cell that lists several names, also as programs write lists.
func (c cell) items() (items []string) {
	const most = 100
	for _, item := range listSeparator.Split(c.text, most) {
		if item = strings.Trim(item, `[]{}"' `); !table.IsBlank(item) {
			items = append(items, item)
		}
	}
	return items
}
