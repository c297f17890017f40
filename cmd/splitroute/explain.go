package main

import (
	"errors"
	"regexp"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// sourcedError is a server's error about an instance that came from a file.
type sourcedError struct {
	error
	source *format.Source
}

func (e sourcedError) Unwrap() error { return e.error }

// about lets describe point into the instance's file. It returns nil for nil.
func about(source *format.Source, err error) error {
	if err == nil {
		return nil
	}
	return sourcedError{err, source}
}

// statusError is an error that came from a server.
type statusError interface {
	error
	GRPCStatus() *status.Status
}

// describe words an error for a person: without gRPC's framing, with flags and
// lines for fields, and with nothing that could steer a terminal.
func describe(err error) string {
	message := source.Word(err, asFlag)
	if remote, ok := errors.AsType[statusError](err); ok {
		source := &format.Source{}
		if sourced, ok := errors.AsType[sourcedError](err); ok {
			source = sourced.source
		}
		message = strings.Replace(message, remote.Error(), describeStatus(remote.GRPCStatus(), source), 1)
	}
	lines := strings.Split(message, "\n")
	for i, line := range lines {
		lines[i] = text.Printable(line)
	}
	return strings.Join(lines, "\n")
}

func describeStatus(refusal *status.Status, source *format.Source) string {
	switch refusal.Code() {
	case codes.Unavailable:
		return "the server is not available: " + refusal.Message()
	case codes.Canceled:
		return "interrupted"
	default:
		return format.Explain(source, refusal, flagOfField, asFlag) + lockHint(refusal)
	}
}

var wholeLockedTrip = regexp.MustCompile(`^instance\.locked_routes\[\d+\]$`)

// lockHint is for a refusal of locked trips, which --now adds unseen.
func lockHint(refusal *status.Status) string {
	for _, fault := range format.Detail[*errdetails.BadRequest](refusal).GetFieldViolations() {
		if wholeLockedTrip.MatchString(fault.GetField()) {
			return "\nA locked trip, such as one that --now keeps, must still pass every rule. " +
				"Leave its orders and its vehicle as they were, and enter what is new as an order of its own."
		}
	}
	return ""
}
