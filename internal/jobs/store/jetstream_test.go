package store

import (
	"context"
	"os"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nkeys"
)

func TestEmbeddedSyncsListensNowhereAndLocksItsFolder(t *testing.T) {
	dir := t.TempDir()
	s := must(Embed(t.Context(), dir, 0, quiet))
	if nats := s.(*embedded).server; !nats.JetStreamConfig().SyncAlways || nats.Addr() != nil {
		t.Errorf("it listens on %v with %+v", nats.Addr(), nats.JetStreamConfig())
	}
	if _, err := Embed(t.Context(), dir, 0, quiet); err == nil || !strings.Contains(err.Error(), "in use") {
		t.Errorf("a second store on the folder: %v", err)
	}
	s.Close()
	must(Embed(t.Context(), dir, 0, quiet)).Close()
}

func TestAFolderAsACrashLeavesItHoldsAllThatWasAcknowledged(t *testing.T) {
	ctx, dir, copied := t.Context(), t.TempDir(), t.TempDir()
	s := follow(t, must(Embed(ctx, dir, 0, quiet)))
	blob := must(s.WriteBlob(ctx, "g", []byte("blob")))
	for _, key := range []string{"kept", "deleted"} {
		want(t, s.Swap(ctx, key, 0, []byte("old")), nil)
		want(t, s.Swap(ctx, key, s.get(key).Revision, []byte("new")), nil)
	}
	want(t, s.Swap(ctx, "deleted", s.get("deleted").Revision, nil), nil)
	want(t, os.CopyFS(copied, os.DirFS(dir)), nil)

	again := follow(t, must(Embed(ctx, copied, 0, quiet)))
	if string(again.get("kept").Value) != "new" || again.get("deleted").Value != nil || string(must(again.ReadBlob(ctx, "g", blob))) != "blob" {
		t.Errorf("it holds %q and %q", again.get("kept").Value, again.get("deleted").Value)
	}
}

func outliveTombstone(t *testing.T, s *jetStream, key string) {
	tombstone := must(s.records.GetLastMsgForSubject(t.Context(), recordPrefix+key))
	if tombstone.Header.Get(jetstream.MsgTTLHeader) == "" {
		t.Error("the tombstone would stay for ever")
	}
	want(t, s.records.DeleteMsg(t.Context(), tombstone.Sequence), nil)
}

func TestAFillingDiskRefusesNewWorkFirstAndDeletionsLast(t *testing.T) {
	ctx := t.Context()
	s := follow(t, must(Embed(ctx, t.TempDir(), 0, quiet)))
	var free atomic.Int64
	s.Store.(*embedded).freeBytes = func() (int64, error) { return free.Load(), nil }

	free.Store(diskReserve)
	want(t, s.Room(ctx, 1), ErrFull)
	want(t, s.Swap(ctx, "k", 0, []byte("x")), nil)
	want(t, s.Health(ctx), nil)

	free.Store(diskFloor - 1)
	_, err := s.WriteBlob(ctx, "g", []byte("x"))
	want(t, err, ErrFull)
	want(t, s.Health(ctx), ErrFull)
	want(t, s.Swap(ctx, "k", s.get("k").Revision, nil), nil)

	free.Store(2 * diskReserve)
	want(t, s.Room(ctx, 1), nil)
	want(t, s.Swap(ctx, "k", 0, []byte("x")), nil)
}

func TestLimitsOnSizeReadAsFull(t *testing.T) {
	ctx := t.Context()
	s := follow(t, must(Connect(ctx, Cluster{URL: serve(t, server.Options{JetStreamMaxStore: 20_000})}, 1000, quiet)))
	want(t, s.Room(ctx, 600), nil)
	must(s.WriteBlob(ctx, "g", make([]byte, 600)))
	want(t, s.Room(ctx, 600), ErrFull)
	var err error
	for i := 0; i < 10 && err == nil; i++ {
		_, err = s.WriteBlob(ctx, "g", make([]byte, 10_000))
	}
	want(t, err, ErrFull)
}

func TestAFollowerRecoversWhatItMissed(t *testing.T) {
	ctx, cluster := t.Context(), Cluster{URL: serve(t, server.Options{})}
	writer, reader := follow(t, must(Connect(ctx, cluster, 0, quiet))), follow(t, must(Connect(ctx, cluster, 0, quiet)))
	want(t, writer.Swap(ctx, "gone", 0, []byte("x")), nil)
	want(t, reader.Sync(ctx), nil)

	// The stream falls silent, and the reader sleeps through a tombstone's life.
	stream, f := writer.Store.(*jetStream), reader.Store.(*jetStream).follower
	f.stop()
	config := stream.records.CachedInfo().Config
	config.RePublish = nil
	must(stream.api.UpdateStream(ctx, config))
	want(t, writer.Swap(ctx, "gone", writer.get("gone").Revision, nil), nil)
	outliveTombstone(t, stream, "gone")
	for i := range 1100 { // more than one batch of a new follower
		key := strconv.Itoa(i % 1050)
		want(t, writer.Swap(ctx, key, writer.get(key).Revision, []byte(strconv.Itoa(i))), nil)
	}
	f.current = f.current.Add(-tombstoneLife)

	want(t, reader.Sync(ctx), nil)
	for _, r := range []*replica{reader, follow(t, must(Connect(ctx, cluster, 0, quiet)))} {
		if len(r.entries) != 1050 || string(r.get("7").Value) != "1057" || r.get("gone").Value != nil {
			t.Errorf("%d records, with %q and %q", len(r.entries), r.get("7").Value, r.get("gone").Value)
		}
	}
}

func TestConnectSaysWhatIsWrongAndKeepsPasswordsToItself(t *testing.T) {
	url := serve(t, server.Options{Username: "user", Password: "secret"})
	as := func(credentials string) string { return strings.Replace(url, "//", "//"+credentials+"@", 1) }
	for reason, cluster := range map[string]Cluster{
		"Authorization Violation": {URL: as("user:secret2")},
		"malformed":               {URL: as("user:secret%")},
		"replicas":                {URL: as("user:secret"), Replicas: 3},
		"no such file":            {URL: url, CredentialsFile: t.TempDir() + "/absent"},
	} {
		if _, err := Connect(t.Context(), cluster, 0, quiet); err == nil || !strings.Contains(err.Error(), reason) || strings.Contains(err.Error(), "secret") {
			t.Errorf("got %v, want %q", err, reason)
		}
	}
	must(Connect(t.Context(), Cluster{URL: as("user:secret")}, 0, quiet)).Close()
}

func TestConnectWithACredentialsFile(t *testing.T) {
	operator, system, account, user := must(nkeys.CreateOperator()), must(nkeys.CreateAccount()), must(nkeys.CreateAccount()), must(nkeys.CreateUser())
	resolver := &server.MemAccResolver{}
	for _, key := range []nkeys.KeyPair{system, account} {
		claims := jwt.NewAccountClaims(must(key.PublicKey()))
		if key == account {
			claims.Limits.DiskStorage = jwt.NoLimit
		}
		want(t, resolver.Store(claims.Subject, must(claims.Encode(operator))), nil)
	}
	cluster := Cluster{URL: serve(t, server.Options{
		TrustedOperators: []*jwt.OperatorClaims{jwt.NewOperatorClaims(must(operator.PublicKey()))},
		SystemAccount:    must(system.PublicKey()),
		AccountResolver:  resolver,
	})}
	if _, err := Connect(t.Context(), cluster, 0, quiet); err == nil {
		t.Fatal("it connected without credentials")
	}

	// These are the permissions that the manual lists.
	claims := jwt.NewUserClaims(must(user.PublicKey()))
	claims.Pub.Allow.Add("splitroute.>", "$JS.API.>", "_INBOX.>")
	claims.Sub.Allow.Add("splitroute.>", "_INBOX.>")
	cluster.CredentialsFile = t.TempDir() + "/user.creds"
	want(t, os.WriteFile(cluster.CredentialsFile, must(jwt.FormatUserConfig(must(claims.Encode(account)), must(user.Seed()))), 0o600), nil)
	s := follow(t, must(Connect(t.Context(), cluster, 0, quiet)))
	want(t, s.Swap(t.Context(), "k", 0, []byte("x")), nil)
	want(t, s.Offer("service", []byte("here")), nil)
	must(s.Find(t.Context(), "service"))
}

func TestHealthFailsWithoutAServer(t *testing.T) {
	s := follow(t, must(Embed(t.Context(), t.TempDir(), 0, quiet)))
	s.Store.(*embedded).server.Shutdown()
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if s.Health(ctx) == nil {
		t.Error("it is healthy")
	}
}
