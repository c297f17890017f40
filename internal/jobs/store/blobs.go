package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/nats-io/nats.go/jetstream"
)

// maxChunk bounds one message of a blob.
const maxChunk = 512 << 10

// A blob is a few messages on its group's subject. Unlike NATS's object store,
// this needs one write for a small blob and no consumer to read it. A chunk that
// a retry writes twice is never read, and goes with its group.

func (s *jetStream) WriteBlob(ctx context.Context, group string, data []byte) (Blob, error) {
	// A chunk is read back in base64, which must fit in a message too.
	chunks := slices.Collect(slices.Chunk(data, min(maxChunk, int(s.conn.MaxPayload()/2))))
	if len(chunks) == 0 {
		chunks = [][]byte{nil}
	}
	var blob Blob
	for _, chunk := range chunks {
		number, err := s.publish(ctx, blobPrefix+group, chunk)
		if err != nil {
			_ = s.DropBlob(ctx, group, blob) // or else it goes with its group
			return nil, err
		}
		blob = append(blob, number)
	}
	return blob, nil
}

func (s *jetStream) ReadBlob(ctx context.Context, group string, blob Blob) ([]byte, error) {
	var data []byte
	for _, number := range blob {
		var chunk *jetstream.RawStreamMsg
		err := retry(ctx, func(ctx context.Context) (err error) {
			chunk, err = s.blobs.GetMsg(ctx, number)
			return err
		})
		if err != nil {
			return nil, err
		}
		if chunk.Subject != blobPrefix+group {
			return nil, ErrNotFound
		}
		if data == nil {
			data = make([]byte, 0, len(blob)*len(chunk.Data))
		}
		data = append(data, chunk.Data...)
	}
	return data, nil
}

func (s *jetStream) DropBlob(ctx context.Context, _ string, blob Blob) error {
	for _, number := range blob {
		err := retry(ctx, func(ctx context.Context) error {
			// nats.go does not say why a deletion was refused. The usual cause is that
			// the chunk has gone already; otherwise it goes with its group.
			if err := s.blobs.DeleteMsg(ctx, number); !errors.Is(err, jetstream.ErrMsgDeleteUnsuccessful) {
				return err
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *jetStream) Groups(ctx context.Context) ([]string, error) {
	info, err := s.blobs.Info(ctx, jetstream.WithSubjectFilter(blobPrefix+"*"))
	if err != nil {
		return nil, err
	}
	groups := make([]string, 0, len(info.State.Subjects))
	for subject := range info.State.Subjects {
		groups = append(groups, strings.TrimPrefix(subject, blobPrefix))
	}
	return groups, nil
}

func (s *jetStream) DropGroup(ctx context.Context, group string) error {
	return retry(ctx, func(ctx context.Context) error {
		return s.blobs.Purge(ctx, jetstream.WithPurgeSubject(blobPrefix+group))
	})
}

func (s *jetStream) Room(ctx context.Context, size int64) error {
	if s.maxBytes == 0 {
		return nil
	}
	var info *jetstream.StreamInfo
	err := retry(ctx, func(ctx context.Context) (err error) {
		info, err = s.blobs.Info(ctx)
		return err
	})
	if err != nil {
		return err
	}
	if used := int64(info.State.Bytes); used+size > s.maxBytes {
		return fmt.Errorf("%w: it holds %d bytes of at most %d, and the job needs %d", ErrFull, used, s.maxBytes, size)
	}
	return nil
}
