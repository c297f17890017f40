package main

import (
	"errors"
	"fmt"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/wire"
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

// errNoPlan ends a command whose search found nothing.
var errNoPlan = exitError{errors.New("no feasible plan was found"), exitNoPlan}

// exitStatus returns the status that an error ends the process with.
func exitStatus(err error) int {
	if marked, ok := errors.AsType[exitError](err); ok {
		return marked.status
	}
	reason := detail[*errdetails.ErrorInfo](err).GetReason()
	switch {
	case status.Code(err) == codes.InvalidArgument, reason == wire.ReasonUnsupported:
		return exitBadInput
	case reason == wire.ReasonInfeasible:
		return exitNoPlan
	default:
		return exitFailure
	}
}

// detail returns a server error's detail of one type, or nil.
func detail[T any](err error) T { return format.Detail[T](status.Convert(err)) }
