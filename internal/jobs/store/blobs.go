package store

import (
	"context"
	"errors"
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
		number, err := s.writeChunk(ctx, group, chunk)
		if err != nil {
			_ = s.DropBlob(ctx, group, blob) // or else it goes with its group
			return nil, err
		}
		blob = append(blob, number)
	}
	return blob, nil
}

func (s *jetStream) writeChunk(ctx context.Context, group string, chunk []byte) (uint64, error) {
	const overhead = 100 // of a stored message
	if err := s.writable(blobPrefix+group, len(chunk)); err != nil {
		return 0, err
	}
	finish, err := s.space.claim(ctx, int64(len(chunk)+overhead))
	if err != nil {
		return 0, err
	}
	defer finish()
	return s.publish(ctx, blobPrefix+group, chunk)
}

func (s *jetStream) ReadBlob(ctx context.Context, group string, blob Blob) ([]byte, error) {
	var data []byte
	for _, number := range blob {
		chunk, err := s.readChunk(ctx, group, number)
		if err != nil {
			return nil, err
		}
		if data == nil {
			data = make([]byte, 0, len(blob)*len(chunk))
		}
		data = append(data, chunk...)
	}
	return data, nil
}

func (s *jetStream) readChunk(ctx context.Context, group string, number uint64) ([]byte, error) {
	chunk, err := ask(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) { return s.blobs.GetMsg(ctx, number) })
	if err != nil {
		return nil, err
	}
	if chunk.Subject != blobPrefix+group {
		return nil, ErrNotFound
	}
	return chunk.Data, nil
}

// DropBlob looks at each chunk first: a stream that was emptied or restored gives its
// numbers out again, to other groups.
func (s *jetStream) DropBlob(ctx context.Context, group string, blob Blob) error {
	for _, number := range blob {
		_, err := s.readChunk(ctx, group, number)
		if err == nil {
			_, err = deleteMessage(ctx, s.blobs, number)
		}
		if err != nil && !errors.Is(err, ErrNotFound) {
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
