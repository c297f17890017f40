// Package source has what every reader needs: a file and its encoding, the
// options, a builder of instances, and errors that say where they are.
//
// No message here or in a reader spells out a flag. It holds an [Option], which the
// command line and the page each name in their own way.
package source

import (
	"errors"
	"fmt"
	"strings"

	"github.com/splitroute/splitroute/internal/format/text"
)

// Origin is a file, or a sheet of a workbook.
type Origin struct{ File, Sheet string }

// Lines returns the origin of a text file.
func Lines(file string) Origin { return Origin{File: file} }

// Whole stands in for a line number where no one line is at fault.
const Whole = 0

// Name names the file, and the sheet if there is one.
func (o Origin) Name() string {
	if o.Sheet == "" {
		return o.File
	}
	return o.File + ", sheet " + text.Quote(o.Sheet)
}

// Place names a line of a file or a row of a sheet.
func (o Origin) Place(number int) string {
	switch {
	case number == Whole:
		return o.Name()
	case o.Sheet == "":
		return fmt.Sprintf("%s, line %d", o.Name(), number)
	default:
		return fmt.Sprintf("%s, row %d", o.Name(), number)
	}
}

// Errorf returns an [*Error] at a line or row. Its arguments are as for [Say].
func (o Origin) Errorf(number int, format string, args ...any) error {
	return &Error{Origin: o, Row: number, Cause: Say(format, args...)}
}

// At returns an error in a cell, whose column is given by its header.
func (o Origin) At(row int, column string, cause error) *Error {
	return &Error{o, row, column, Say("%v", cause)}
}

// Wrap gives an error its place, and returns nil for nil.
func (o Origin) Wrap(number int, err error) error {
	if err == nil {
		return nil
	}
	return o.Errorf(number, "%v", err)
}

// Error is a fault in a file, or a question that the file leaves open.
type Error struct {
	Origin
	// Row is the line of a file or the row of a sheet, or Whole.
	Row int
	// Column is the header of the column at fault, or "".
	Column string
	// Cause holds the options that would settle it.
	Cause Message
}

// In words the error.
func (e *Error) In(naming Naming) string {
	var parts []string
	if e.File != "" {
		parts = append(parts, e.Place(e.Row))
	}
	if e.Column != "" {
		parts = append(parts, "column "+text.Quote(e.Column))
	}
	return strings.Join(append(parts, e.Cause.In(naming)), ": ")
}

func (e *Error) Error() string { return e.In(plainly) }

// Errors are all the faults of an input.
type Errors []*Error

// In words the errors, each on a line if there are several.
func (list Errors) In(naming Naming) string {
	lines := make([]string, len(list))
	for i, e := range list {
		lines[i] = e.In(naming)
	}
	if len(lines) == 1 {
		return lines[0]
	}
	return "the input has several faults:\n  " + strings.Join(lines, "\n  ")
}

func (list Errors) Error() string { return list.In(plainly) }

// ErrorsOf returns any error as a list.
func ErrorsOf(err error) Errors {
	if list, ok := errors.AsType[Errors](err); ok {
		return list
	}
	if one, ok := errors.AsType[*Error](err); ok {
		return Errors{one}
	}
	return Errors{{Cause: Say("%v", err)}}
}
