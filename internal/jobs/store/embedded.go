package store

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

const (
	// diskReserve is the free space that new jobs leave to those accepted before.
	diskReserve = 128 << 20
	// diskFloor is the free space below which no blob is written. JetStream stops
	// writing for good once a write has failed, so none may.
	diskFloor = 16 << 20
	// diskCellar is the free space below which only deletions are tried.
	diskCellar = 8 << 20
	// diskEmpty is the free space below which not even a deletion is safe.
	diskEmpty = 1 << 20
)

// embedded is JetStream in this process, on no port.
type embedded struct {
	*jetStream
	server    *server.Server
	lock      *flock.Flock
	freeBytes func() (int64, error)
}

// Embed opens the store in a folder, which it creates if need be and locks. Every
// write is synced before it is acknowledged. A size of maxBytes leaves no room,
// unless it is 0.
func Embed(ctx context.Context, dir string, maxBytes int64, log *slog.Logger) (Store, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("creating the data folder: %w", err)
	}
	e := &embedded{
		lock:      flock.New(filepath.Join(dir, "lock")),
		freeBytes: func() (int64, error) { return freeBytes(dir) },
	}
	if locked, err := e.lock.TryLock(); err != nil {
		return nil, fmt.Errorf("locking the data folder: %w", err)
	} else if !locked {
		return nil, fmt.Errorf("the data folder %s is in use by another server", dir)
	}
	if err := e.start(ctx, dir, maxBytes, log); err != nil {
		e.release()
		return nil, fmt.Errorf("opening the data folder %s: %w", dir, err)
	}
	return e, nil
}

func (e *embedded) start(ctx context.Context, dir string, maxBytes int64, log *slog.Logger) (err error) {
	e.server, err = server.NewServer(&server.Options{
		DontListen: true,
		NoSigs:     true,
		JetStream:  true,
		StoreDir:   dir,
		SyncAlways: true,
		// JetStream's own limit would be fixed at start-up; Room looks at the disk
		// as it is.
		JetStreamMaxStore: 1 << 60,
	})
	if err != nil {
		return err
	}
	logger := &serverLog{log: log}
	e.server.SetLogger(logger, false, false)
	e.server.Start()
	if fatal := logger.fatal.Load(); fatal != nil {
		return errors.New(*fatal)
	}
	conn, err := nats.Connect("", nats.InProcessServer(e.server), nats.MaxReconnects(-1), nats.Timeout(time.Minute), logErrors(log))
	if err != nil {
		return err
	}
	if e.jetStream, err = openJetStream(ctx, conn, 1, maxBytes); err != nil {
		return err
	}
	e.writable = func(subject string, size int) error {
		switch {
		case strings.HasPrefix(subject, blobPrefix):
			return e.leaves(diskFloor + int64(size))
		case size > 0:
			return e.leaves(diskCellar)
		}
		return e.leaves(diskEmpty)
	}
	return nil
}

// leaves returns [ErrFull] unless the disk has so many bytes free.
func (e *embedded) leaves(bytes int64) error {
	free, err := e.freeBytes()
	if err != nil {
		return fmt.Errorf("measuring the free space: %w", err)
	}
	if free < bytes {
		return fmt.Errorf("%w: its disk has %d MiB free and needs %d", ErrFull, free>>20, (bytes+1<<20-1)>>20)
	}
	return nil
}

func (e *embedded) Room(ctx context.Context, size int64) error {
	if err := e.leaves(diskReserve + size); err != nil {
		return err
	}
	return e.jetStream.Room(ctx, size)
}

func (e *embedded) RoomToWork(context.Context) error { return e.leaves(diskFloor) }

func (e *embedded) Health(ctx context.Context) error {
	if err := e.leaves(diskFloor); err != nil {
		return err
	}
	// Healthz gives one of its checks a millisecond, which a busy machine can miss.
	err := retry(ctx, func(context.Context) error {
		if health := e.server.Healthz(nil); health.Error != "" {
			return errors.New(health.Error)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return e.Sync(ctx)
}

func (e *embedded) Exclusive() bool { return true }

func (e *embedded) Close() {
	e.jetStream.Close()
	e.release()
}

func (e *embedded) release() {
	if e.server != nil {
		e.server.Shutdown()
		e.server.WaitForShutdown()
	}
	_ = e.lock.Unlock() // it goes with the process in any case
}

// serverLog passes on the NATS server's warnings, and keeps its reason for giving up.
type serverLog struct {
	log   *slog.Logger
	fatal atomic.Pointer[string]
}

func (l *serverLog) Fatalf(format string, v ...any) {
	l.fatal.Store(new(fmt.Sprintf(format, v...)))
	l.Errorf(format, v...)
}

func (l *serverLog) Errorf(format string, v ...any) {
	l.log.Error("JetStream reports an error", "error", fmt.Sprintf(format, v...))
}

func (l *serverLog) Warnf(format string, v ...any) {
	l.log.Warn("JetStream warns", "warning", fmt.Sprintf(format, v...))
}

func (*serverLog) Noticef(string, ...any) {}
func (*serverLog) Debugf(string, ...any)  {}
func (*serverLog) Tracef(string, ...any)  {}
