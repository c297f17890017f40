// Package natstest runs a real NATS server within a test, and does to it what
// operators do.
package natstest

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Node is one server with JetStream, on a loopback port. It ends with its test.
type Node struct {
	t       *testing.T
	options server.Options
	server  *server.Server
	copies  string // a folder that outlives the node
}

// Start returns a node that takes connections.
func Start(t *testing.T, options server.Options) *Node {
	options.Host, options.Port, options.JetStream, options.StoreDir, options.NoSigs = "127.0.0.1", -1, true, t.TempDir(), true
	n := &Node{t: t, options: options, copies: t.TempDir()}
	n.start()
	n.options.Port = n.server.Addr().(*net.TCPAddr).Port
	t.Cleanup(n.stop)
	return n
}

func (n *Node) start() {
	var err error
	n.server, err = server.NewServer(n.options.Clone())
	n.check(err)
	n.server.Start()
	if !n.server.ReadyForConnections(time.Minute) {
		n.t.Fatal("NATS did not start")
	}
}

func (n *Node) stop() {
	n.server.Shutdown()
	n.server.WaitForShutdown()
}

func (n *Node) check(err error) {
	if err != nil {
		n.t.Fatal(err)
	}
}

// URL stays the same for the life of the node.
func (n *Node) URL() string { return n.server.ClientURL() }

// API connects to a node that needs no credentials.
func (n *Node) API() jetstream.JetStream {
	conn, err := nats.Connect(n.URL())
	n.check(err)
	n.t.Cleanup(conn.Close)
	api, err := jetstream.New(conn)
	n.check(err)
	return api
}

// LimitAccount bounds what all streams together may hold.
func (n *Node) LimitAccount(bytes int64) {
	n.check(n.server.GlobalAccount().UpdateJetStreamLimits(map[string]server.JetStreamAccountLimits{
		"": {MaxMemory: -1, MaxStore: bytes, MaxStreams: -1, MaxConsumers: -1, MaxAckPending: -1, MemoryMaxStreamBytes: -1, StoreMaxStreamBytes: -1},
	}))
}

// Backup stops the node, copies its folder and starts it again. It returns the copy.
func (n *Node) Backup() (dir string) {
	n.stop()
	defer n.start()
	return n.copy(n.options.StoreDir)
}

// Restore restarts the node on the contents of another folder.
func (n *Node) Restore(dir string) {
	n.stop()
	n.options.StoreDir = n.copy(dir)
	n.start()
}

// copy begins again if a file vanishes: NATS removes those of a deleted stream in the
// background, even after its shutdown.
func (n *Node) copy(from string) (to string) {
	var err error
	for range 10 {
		to = filepath.Join(n.copies, rand.Text())
		if err = os.CopyFS(to, os.DirFS(from)); !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	n.check(err)
	return to
}
