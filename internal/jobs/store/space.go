package store

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// The shares of NATS's limit at which each kind of write stops. What is left is for
// records, so that jobs can always end and be deleted. The limit itself must never be
// reached: a cluster then elects no leader, and cannot even delete.
const (
	newJobShare = 0.70
	workShare   = 0.80
	blobShare   = 0.92

	// Below easyShare, a reading of the streams is good for readingLife.
	easyShare   = 0.5
	readingLife = time.Second
)

// space keeps the streams within their limits.
type space struct {
	records, blobs jetstream.Stream
	// maxBytes is the operator's bound on new jobs, or 0.
	maxBytes int64

	mu sync.Mutex
	// limit is that of NATS, or 0 if none is known.
	limit int64
	// begun and finished count the bytes of all the chunks that this process has written.
	begun, finished int64
	last            reading
}

// reading is the size of both streams at one time.
type reading struct {
	at              time.Time
	bytes, finished int64
}

// used errs on the high side, for chunks that were on their way. The caller holds mu.
func (s *space) used(r reading) int64 { return r.bytes + s.begun - r.finished }

// reaches reports whether bytes take up a share of the limit. The caller holds mu.
func (s *space) reaches(bytes int64, share float64) bool {
	return s.limit > 0 && float64(bytes) >= share*float64(s.limit)
}

func (s *space) setLimit(limit int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.limit = limit
}

// isTight reports whether the last reading left no room for new jobs.
func (s *space) isTight() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.reaches(s.last.bytes, newJobShare)
}

func (s *space) read(ctx context.Context) (reading, error) {
	s.mu.Lock()
	r := reading{at: time.Now(), finished: s.finished}
	s.mu.Unlock()
	for _, stream := range []jetstream.Stream{s.records, s.blobs} {
		info, err := describe(ctx, stream)
		if err != nil {
			return r, err
		}
		r.bytes += int64(info.State.Bytes)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.last = r
	return r, nil
}

// readFor returns a reading that is good enough to decide on size more bytes.
func (s *space) readFor(ctx context.Context, size int64) (reading, error) {
	s.mu.Lock()
	last := s.last
	easy := time.Since(last.at) < readingLife && !s.reaches(s.used(last)+size, easyShare)
	s.mu.Unlock()
	if easy {
		return last, nil
	}
	return s.read(ctx)
}

func (s *space) roomForJob(ctx context.Context, size int64) error {
	var r reading
	var err error
	if s.maxBytes > 0 {
		r, err = s.read(ctx)
	} else {
		r, err = s.readFor(ctx, size)
	}
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	switch used := s.used(r); {
	case s.maxBytes > 0 && used+size > s.maxBytes:
		return fmt.Errorf("%w: it holds %d bytes of at most %d, and the job needs %d", ErrFull, used, s.maxBytes, size)
	case s.reaches(used, newJobShare) || s.reaches(used+size, workShare):
		return fmt.Errorf("%w, and the rest is kept for accepted jobs; this one needs %d", s.errFull(used), size)
	}
	return nil
}

func (s *space) roomToWork(ctx context.Context) error {
	r, err := s.readFor(ctx, 0)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if used := s.used(r); s.reaches(used, workShare) {
		return s.errFull(used)
	}
	return nil
}

// claim makes room for a chunk, whose writer then calls finish.
func (s *space) claim(ctx context.Context, size int64) (finish func(), err error) {
	r, err := s.readFor(ctx, size)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if used := s.used(r); s.reaches(used+size, blobShare) {
		return nil, s.errFull(used)
	}
	s.begun += size
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.finished += size
	}, nil
}

func (s *space) errFull(used int64) error {
	return fmt.Errorf("%w: it holds %d of the %d bytes that NATS allows", ErrFull, used, s.limit)
}
