package store

import (
	"strconv"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/splitroute/splitroute/internal/jobs/natstest"
)

// sleeper is a follower that hears no announcement and never polls, as in a process
// that is frozen until it is next used.
func sleeper(t *testing.T, nats *natstest.Node) (_ *replica, wake func()) {
	r := follow(t, must(Connect(t.Context(), Cluster{URL: nats.URL()}, 0, quiet)))
	s := r.Store.(*external)
	s.shut()
	s.background.Wait()
	config := s.records.CachedInfo().Config
	config.RePublish = nil
	must(s.api.UpdateStream(t.Context(), config))
	return r, func() { s.background.Go(func() { s.follower.poll(t.Context()) }) }
}

func TestAFollowerRecoversWhatItMissed(t *testing.T) {
	ctx, nats := t.Context(), natstest.Start(t, server.Options{})
	reader, wake := sleeper(t, nats)
	writer := follow(t, must(Connect(ctx, Cluster{URL: nats.URL()}, 0, quiet)))
	want(t, writer.Swap(ctx, "gone", 0, []byte("x")), nil)
	want(t, reader.Sync(ctx), nil)

	// The reader sleeps through a tombstone's life.
	want(t, writer.Swap(ctx, "gone", writer.get("gone").Revision, nil), nil)
	records := writer.Store.(*external).records
	tombstone := must(records.GetLastMsgForSubject(ctx, recordPrefix+"gone"))
	if tombstone.Header.Get(jetstream.MsgTTLHeader) == "" {
		t.Error("the tombstone would stay for ever")
	}
	want(t, records.DeleteMsg(ctx, tombstone.Sequence), nil)
	for i := range 1100 { // more than one batch
		key := strconv.Itoa(i % 1050)
		want(t, writer.Swap(ctx, key, writer.get(key).Revision, []byte(strconv.Itoa(i))), nil)
	}
	f := reader.Store.(*external).follower
	f.current = f.current.Add(-tombstoneLife)

	wake()
	want(t, reader.Sync(ctx), nil)
	if len(reader.entries) != 1050 || string(reader.get("7").Value) != "1057" || reader.get("gone").Value != nil {
		t.Errorf("%d records, with %q and %q", len(reader.entries), reader.get("7").Value, reader.get("gone").Value)
	}
}

func TestARestoredStreamIsNoticedThoughItHasCaughtUp(t *testing.T) {
	ctx, nats := t.Context(), natstest.Start(t, server.Options{})
	reader, wake := sleeper(t, nats)
	backup := nats.Backup()
	writer := follow(t, must(Connect(ctx, Cluster{URL: nats.URL()}, 0, quiet)))
	want(t, writer.Swap(ctx, "k", 0, []byte("before")), nil)
	want(t, writer.Swap(ctx, "lost", 0, []byte("x")), nil)
	stale := must(writer.WriteBlob(ctx, "lost", []byte("x")))
	wake()
	want(t, reader.Sync(ctx), nil)
	epoch := reader.Epoch()

	// The same revisions and numbers of chunks come again, while the reader is held up.
	f := reader.Store.(*external).follower
	f.mu.Lock()
	nats.Restore(backup)
	want(t, writer.Swap(ctx, "k", 0, []byte("after")), nil)
	want(t, writer.Swap(ctx, "new", 0, []byte("x")), nil)
	fresh := must(writer.WriteBlob(ctx, "new", []byte("x")))
	f.mu.Unlock()

	want(t, reader.Sync(ctx), nil)
	if string(reader.get("k").Value) != "after" || reader.get("lost").Value != nil || reader.get("new").Value == nil || reader.Epoch() == epoch {
		t.Errorf("the reader has %v", reader.entries)
	}
	want(t, reader.DropBlob(ctx, "lost", stale), nil)
	if _, err := reader.ReadBlob(ctx, "new", fresh); err != nil || stale[0] != fresh[0] {
		t.Errorf("after dropping %v, reading %v: %v", stale, fresh, err)
	}
}

func TestARecordThatWentWithoutATraceIsFoundOutOnWriting(t *testing.T) {
	ctx := t.Context()
	s := follow(t, must(Embed(ctx, t.TempDir(), 0, quiet)))
	want(t, s.Swap(ctx, "k", 0, []byte("x")), nil)
	want(t, s.Swap(ctx, "tombstone", 0, nil), nil) // which keeps the count of messages up
	revision := s.get("k").Revision
	want(t, s.Store.(*embedded).records.DeleteMsg(ctx, revision), nil)
	want(t, s.Swap(ctx, "k", revision, nil), ErrConflict)
	if want(t, s.Sync(ctx), nil); s.get("k").Value != nil {
		t.Error("it is still there")
	}
}

func TestHalfAStoreIsNotCompletedWithAnEmptyStream(t *testing.T) {
	for _, missing := range []string{recordStream, blobStream} {
		ctx, nats := t.Context(), natstest.Start(t, server.Options{})
		s := follow(t, must(Connect(ctx, Cluster{URL: nats.URL()}, 0, quiet)))
		want(t, s.Swap(ctx, "k", 0, []byte("x")), nil)
		must(s.WriteBlob(ctx, "g", []byte("x")))
		want(t, nats.API().DeleteStream(ctx, missing), nil)
		if _, err := Connect(ctx, Cluster{URL: nats.URL()}, 0, quiet); err == nil || !strings.Contains(err.Error(), missing+" is missing") {
			t.Errorf("without %s: %v", missing, err)
		}
	}
}
