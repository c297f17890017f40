package main

import (
	"errors"
	"fmt"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// The exit statuses.
const (
	exitDone = iota
	exitFailure
	exitBadInput
	exitNoPlan
)

// exitError is an error that chooses its exit status.
type exitError struct {
	error
	status int
}

func (e exitError) Unwrap() error { return e.error }

// badInput marks an error as a fault in what the user gave.
func badInput(err error) error { return exitError{err, exitBadInput} }

// badInputf is badInput for a new error.
func badInputf(format string, args ...any) error { return badInput(fmt.Errorf(format, args...)) }

// exitStatus returns the status that an error ends the process with.
func exitStatus(err error) int {
	if marked, ok := errors.AsType[exitError](err); ok {
		return marked.status
	}
	switch status.Code(err) {
	case codes.InvalidArgument:
		return exitBadInput
	case codes.FailedPrecondition:
		return exitNoPlan
	default:
		return exitFailure
	}
}

// statusError is an error that came from a server.
type statusError interface {
	error
	GRPCStatus() *status.Status
}

// describe words an error for a person: without gRPC's framing, and with each
// bad field on a line of its own.
func describe(err error) string {
	remote, ok := errors.AsType[statusError](err)
	if !ok {
		return err.Error()
	}
	plain := remote.GRPCStatus().Message()
	for _, detail := range remote.GRPCStatus().Details() {
		if bad, ok := detail.(*errdetails.BadRequest); ok {
			plain = "bad input"
			for _, field := range bad.GetFieldViolations() {
				plain += "\n  " + field.GetField() + ": " + field.GetDescription()
			}
		}
	}
	return strings.Replace(err.Error(), remote.Error(), plain, 1)
}
