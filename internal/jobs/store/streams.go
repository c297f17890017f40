package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// The names under which data is stored are part of the format.
const (
	recordStream   = "SPLITROUTE_RECORDS"
	blobStream     = "SPLITROUTE_BLOBS"
	recordPrefix   = "splitroute.record."
	blobPrefix     = "splitroute.blob."
	changePrefix   = "splitroute.change."
	offerPrefix    = "splitroute.offer."
	erasureSubject = "splitroute.erasure"
)

// openTimeout allows for a cluster that is starting too.
const openTimeout = 30 * time.Second

func recordConfig(replicas int) jetstream.StreamConfig {
	return jetstream.StreamConfig{
		Name:              recordStream,
		Subjects:          []string{recordPrefix + "*"},
		Replicas:          replicas,
		MaxMsgsPerSubject: 1,
		AllowMsgTTL:       true,
		RePublish:         &jetstream.RePublish{Source: recordPrefix + "*", Destination: changePrefix + "{{wildcard(1)}}"},
	}
}

func blobConfig(replicas int) jetstream.StreamConfig {
	return jetstream.StreamConfig{
		Name:     blobStream,
		Subjects: []string{blobPrefix + "*"},
		Replicas: replicas,
		Discard:  jetstream.DiscardNew, // in case an operator limits its size
	}
}

// openStreams finds or creates the streams. It leaves those that exist as their
// operator has set them.
func openStreams(ctx context.Context, api jetstream.JetStream, replicas int) (records, blobs jetstream.Stream, err error) {
	ctx, cancel := context.WithTimeout(ctx, openTimeout)
	defer cancel()
	if records, err = openStream(ctx, api, recordConfig(replicas), blobStream); err != nil {
		return nil, nil, err
	}
	if config := records.CachedInfo().Config; !config.AllowMsgTTL { // it was made on a NATS that had none
		config.AllowMsgTTL = true
		if _, err := api.UpdateStream(ctx, config); err != nil {
			return nil, nil, fmt.Errorf("the stream %s was made without per-message TTLs, which only a newer NATS can add: %w", recordStream, err)
		}
	}
	blobs, err = openStream(ctx, api, blobConfig(replicas), recordStream)
	return records, blobs, err
}

// openStream creates no empty stream beside a partner that holds data, all of which
// would then be dropped as incomplete.
func openStream(ctx context.Context, api jetstream.JetStream, config jetstream.StreamConfig, partnerName string) (jetstream.Stream, error) {
	partner, err := findStream(ctx, api, partnerName)
	var stream jetstream.Stream
	if err == nil {
		stream, err = findStream(ctx, api, config.Name)
	}
	if err == nil && stream == nil {
		if partner != nil && partner.CachedInfo().State.Msgs > 0 {
			return nil, fmt.Errorf("the stream %s is missing, and %s holds jobs: restore the one, or delete the other", config.Name, partnerName)
		}
		stream, err = ask(ctx, func(ctx context.Context) (jetstream.Stream, error) { return api.CreateStream(ctx, config) })
	}
	if err != nil {
		return nil, fmt.Errorf("opening the stream %s with %d replicas: %w", config.Name, config.Replicas, err)
	}
	return stream, nil
}

// findStream returns nil if there is no such stream.
func findStream(ctx context.Context, api jetstream.JetStream, name string) (jetstream.Stream, error) {
	return ask(ctx, func(ctx context.Context) (jetstream.Stream, error) {
		stream, err := api.Stream(ctx, name)
		if errors.Is(err, jetstream.ErrStreamNotFound) {
			return nil, nil
		}
		return stream, err
	})
}

// describe asks a stream's leader for its state.
func describe(ctx context.Context, stream jetstream.Stream) (*jetstream.StreamInfo, error) {
	info, err := ask(ctx, func(ctx context.Context) (*jetstream.StreamInfo, error) {
		info, err := stream.Info(ctx)
		if err == nil && info.Cluster != nil && info.Cluster.Leader == "" {
			return nil, errors.New("it has no leader")
		}
		return info, err
	})
	if err != nil {
		return nil, fmt.Errorf("the stream %s: %w", stream.CachedInfo().Config.Name, err)
	}
	return info, nil
}
