package store

import (
	"bufio"
	"context"
	"io"
	"net"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"

	"github.com/splitroute/splitroute/internal/jobs/natstest"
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
	want(t, s.Swap(ctx, "k", s.get("k").Revision, []byte("ended")), nil)

	free.Store(diskCellar - 1)
	want(t, s.Swap(ctx, "k", s.get("k").Revision, []byte("x")), ErrFull)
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

func TestTheLimitOfNATSIsFoundWhereverItIsSet(t *testing.T) {
	const limit = 5_000_000
	for where, set := range map[string]func(*natstest.Node){
		"server":  func(*natstest.Node) {},
		"account": func(nats *natstest.Node) { nats.LimitAccount(limit) },
		"stream": func(nats *natstest.Node) {
			config := blobConfig(1)
			config.MaxBytes = limit
			must(nats.API().CreateStream(t.Context(), config))
		},
	} {
		options := server.Options{JetStreamMaxStore: 10 * limit}
		if where == "server" {
			options.JetStreamMaxStore = limit
		}
		nats := natstest.Start(t, options)
		set(nats)
		api := nats.API()
		_, blobs, err := openStreams(t.Context(), api, 1)
		want(t, err, nil)
		if got := must(findLimit(t.Context(), api, blobs)); got > limit || got < 0.98*limit || must(findStream(t.Context(), api, probeStream)) != nil {
			t.Errorf("%s: found %d, or left its probe behind", where, got)
		}
	}
}

func TestAnOldNATSIsRefusedByName(t *testing.T) {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	go func() {
		conn := must(listener.Accept())
		defer conn.Close()
		_, _ = io.WriteString(conn, `INFO {"version":"2.10.29","proto":1,"headers":true,"max_payload":1048576}`+"\r\n")
		for lines := bufio.NewScanner(conn); lines.Scan(); {
			if lines.Text() == "PING" {
				_, _ = io.WriteString(conn, "PONG\r\n")
			}
		}
	}()
	_, err := Connect(t.Context(), Cluster{URL: listener.Addr().String()}, 0, quiet)
	if err == nil || !strings.Contains(err.Error(), "version 2.10.29, and splitroute needs 2.11") {
		t.Errorf("got %v", err)
	}
}

func TestAStreamMadeOnAnOldNATSCanDelete(t *testing.T) {
	ctx, nats, config := t.Context(), natstest.Start(t, server.Options{}), recordConfig(1)
	config.AllowMsgTTL = false
	must(nats.API().CreateStream(ctx, config))
	s := follow(t, must(Connect(ctx, Cluster{URL: nats.URL()}, 0, quiet)))
	want(t, s.Swap(ctx, "k", 0, []byte("x")), nil)
	want(t, s.Swap(ctx, "k", s.get("k").Revision, nil), nil)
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
