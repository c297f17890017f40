package server

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// Each chunk of a request must arrive in chunkTime, or a caller that stalls would keep
// its share of the budget.
const (
	chunkBytes = 1 << 20
	chunkTime  = time.Minute
)

type readerFunc func([]byte) (int, error)

func (read readerFunc) Read(p []byte) (int, error) { return read(p) }

// paced returns a reader that sets a deadline for each chunk, and the zero time at the end.
func paced(from io.Reader, setDeadline func(time.Time)) io.Reader {
	left := 0
	return readerFunc(func(p []byte) (int, error) {
		if left <= 0 {
			left = chunkBytes
			setDeadline(time.Now().Add(chunkTime))
		}
		n, err := from.Read(p[:min(len(p), chunkBytes)])
		if left -= n; errors.Is(err, io.EOF) {
			setDeadline(time.Time{})
		}
		return n, err
	})
}

// readAll reads to the end. With a length that is not negative, it allocates only once.
func readAll(from io.Reader, length int64) ([]byte, error) {
	if length < 0 {
		return io.ReadAll(from)
	}
	data := bytes.NewBuffer(make([]byte, 0, length+bytes.MinRead))
	_, err := data.ReadFrom(from)
	return data.Bytes(), err
}

// decompress adds what it unpacks to the call's share. Beyond the limit it returns a
// [http.MaxBytesError].
func decompress(ctx context.Context, data []byte, encoding string, limit int64) ([]byte, error) {
	if encoding != "gzip" {
		return nil, fmt.Errorf("its encoding is %.40q, and only gzip is supported", encoding)
	}
	plain, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(callOf(ctx).share.metered(ctx, http.MaxBytesReader(nil, plain, limit)))
}

func errTooLarge(limit int64) error {
	return status.Errorf(codes.ResourceExhausted, "the request is larger than the limit of %d bytes", limit)
}

// readFailure returns the status error for a request that could not be read.
func readFailure(err error) error {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return errTooLarge(tooLarge.Limit)
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return status.Error(codes.DeadlineExceeded, "the request came at less than 1 MiB a minute")
	}
	if _, ok := status.FromError(err); ok {
		return err
	}
	return status.Errorf(codes.InvalidArgument, "cannot read the request: %v", err)
}
