package jobs

import (
	"context"
	"errors"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/internal/jobs/store"
	"github.com/splitroute/splitroute/internal/wire"
)

var (
	errNoJob    = status.Error(codes.NotFound, "there is no such job: it may have been deleted or have expired")
	errStopping = status.Error(codes.Unavailable, "the server is stopping")
	errReplaced = status.Error(codes.Unavailable, "the job store was replaced during the call; try again")
	errRestored = status.Error(codes.Aborted, "the job has gone back to where a backup of the store had it; watch it from the start")
	errLostData = status.Error(codes.DataLoss, "a part of the job is missing from the store")
)

// How long a refused caller is asked to wait.
const (
	retryFullQueue = time.Second
	retryFullStore = time.Minute
)

// public turns an error met during a call into a status error.
func public(ctx context.Context, err error) error {
	if _, ok := status.FromError(err); ok {
		return err
	}
	switch {
	case ctx.Err() != nil:
		return status.FromContextError(ctx.Err()).Err()
	case errors.Is(err, store.ErrFull):
		return wire.Exhausted(err.Error(), retryFullStore)
	}
	return status.Errorf(codes.Unavailable, "the job store does not answer: %v", err)
}
