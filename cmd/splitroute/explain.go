package main

import (
	"errors"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/internal/format"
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
	text := err.Error()
	if remote, ok := errors.AsType[statusError](err); ok {
		source := &format.Source{}
		if sourced, ok := errors.AsType[sourcedError](err); ok {
			source = sourced.source
		}
		text = strings.Replace(text, remote.Error(), describeStatus(remote.GRPCStatus(), source), 1)
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = format.Printable(line)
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
		return source.Explain(refusal, flagOfField)
	}
}
