package store

import (
	"context"
	"errors"
	"math"
	"strconv"

	"github.com/nats-io/nats.go/jetstream"
)

// probeStream exists only while [probeLimit] runs.
const probeStream = "SPLITROUTE_PROBE"

// findLimit returns how many bytes NATS lets one copy of the streams take, or 0 if
// it cannot tell.
func findLimit(ctx context.Context, api jetstream.JetStream, blobs jetstream.Stream) (int64, error) {
	stream, err := describe(ctx, blobs)
	if err != nil {
		return 0, err
	}
	if stream.Config.MaxBytes > 0 {
		return stream.Config.MaxBytes, nil // which NATS has reserved within its other limits
	}
	account, err := ask(ctx, api.AccountInfo)
	if err != nil {
		return 0, err
	}
	replicas := max(1, stream.Config.Replicas)
	if tier := account.Tiers["R"+strconv.Itoa(replicas)]; tier.Limits.MaxStore > 0 {
		return tier.Limits.MaxStore, nil
	} else if account.Limits.MaxStore > 0 {
		return account.Limits.MaxStore / int64(replicas), nil
	}
	return probeLimit(ctx, api)
}

// probeLimit finds a server's max_file_store to within 2%. NATS tells that only to its
// system account, but it refuses to reserve more for a stream.
func probeLimit(ctx context.Context, api jetstream.JetStream) (int64, error) {
	const least, most, precision = 1 << 12, 1 << 50, 1.02
	// Another process may be probing too, and delete the stream.
	reserve := func(bytes int64) error {
		config := jetstream.StreamConfig{Name: probeStream, Subjects: []string{"splitroute.probe"}}
		return retry(ctx, func(ctx context.Context) error {
			_, err := api.CreateOrUpdateStream(ctx, config) // which frees what the step before has reserved
			if err == nil {
				limited := config
				limited.MaxBytes = bytes
				_, err = api.UpdateStream(ctx, limited)
			}
			return err
		})
	}
	defer func() {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), requestTimeout)
		defer cancel()
		_ = api.DeleteStream(ctx, probeStream) // or else the next probe does
	}()
	var granted int64
	for low, high := float64(least), float64(most); high > precision*low; {
		middle := math.Sqrt(low * high)
		if err := reserve(int64(middle)); err == nil {
			low, granted = middle, int64(middle)
		} else if errors.Is(err, ErrFull) {
			high = middle
		} else {
			return 0, err
		}
	}
	return granted, nil
}
