package store

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// emptyTime is how long the streams must be missing before they are made anew. A
	// restore begins by deleting them, and fails if they are back.
	emptyTime = 10 * time.Second
	// limitInterval is how often NATS's limit is looked up while there is cause to.
	limitInterval = 30 * time.Second
	limitTimeout  = 5 * time.Second
)

// external is JetStream on servers that others run, and may empty, restore, resize
// or replace at any time.
type external struct {
	*jetStream
	replicas int
	log      *slog.Logger

	// Only mind uses these.
	missingSince time.Time
	limitAt      time.Time
	limitEpoch   uint64
	limitFailed  bool
}

// checkVersion refuses a NATS without the per-message TTLs that tombstones need.
func checkVersion(conn *nats.Conn) error {
	const major, minor = 2, 11
	version := conn.ConnectedServerVersion() // "" without a connection
	var hasMajor, hasMinor int
	if _, err := fmt.Sscanf(version, "%d.%d", &hasMajor, &hasMinor); err == nil && (hasMajor < major || hasMajor == major && hasMinor < minor) {
		return fmt.Errorf("the NATS server at %s is version %s, and splitroute needs %d.%d or later", conn.ConnectedAddr(), version, major, minor)
	}
	return nil
}

func (e *external) Health(ctx context.Context) error {
	if err := checkVersion(e.conn); err != nil {
		return err
	}
	return e.jetStream.Health(ctx)
}

// mind keeps up with what is done to NATS until ctx ends.
func (e *external) mind(ctx context.Context) {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		e.replaceMissingStreams(ctx)
		hasCause := e.limitFailed || e.space.isTight() || e.refused.Load()
		if e.Epoch() != e.limitEpoch || hasCause && time.Since(e.limitAt) >= limitInterval {
			e.lookUpLimit(ctx)
		}
	}
}

func (e *external) replaceMissingStreams(ctx context.Context) {
	isMissing := func(stream jetstream.Stream) bool {
		ctx, cancel := context.WithTimeout(ctx, requestTimeout)
		defer cancel()
		_, err := stream.Info(ctx)
		return errors.Is(err, jetstream.ErrStreamNotFound)
	}
	switch {
	case !isMissing(e.blobs) && !isMissing(e.records):
		e.missingSince = time.Time{}
	case e.missingSince.IsZero():
		e.missingSince = time.Now()
	case time.Since(e.missingSince) >= emptyTime:
		e.missingSince = time.Now()
		err := checkVersion(e.conn)
		if err == nil {
			_, _, err = openStreams(ctx, e.api, e.replicas)
		}
		if err != nil {
			e.log.Error("could not replace the missing streams", "error", err)
		} else {
			e.log.Warn("the streams were missing, and have been made anew")
		}
	}
}

// lookUpLimit keeps the limit that it knew if it fails.
func (e *external) lookUpLimit(ctx context.Context) {
	e.limitAt, e.limitEpoch = time.Now(), e.Epoch()
	bounded, cancel := context.WithTimeout(ctx, limitTimeout)
	defer cancel()
	limit, err := findLimit(bounded, e.api, e.blobs)
	if err == nil {
		e.space.setLimit(limit)
	} else if !e.limitFailed && ctx.Err() == nil {
		e.log.Warn("could not find out how much NATS may store", "error", err)
	}
	e.limitFailed = err != nil
}
