package server

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"sync/atomic"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/stats"
)

// errDropped is the cause of the context of a call that has lost its connection.
var errDropped = errors.New("the connection was lost")

// link is a gRPC connection, and its own AuthInfo.
type link struct {
	net.Conn
	inProcess bool
	tls       *tls.ConnectionState // nil without TLS
	goAway    *goAwayFinder
	// endCalls ends the context of each call on the connection. It is nil at first.
	endCalls atomic.Pointer[context.CancelCauseFunc]
}

func linkOf(ctx context.Context) *link {
	from, _ := peer.FromContext(ctx)
	return from.AuthInfo.(*link)
}

func (*link) AuthType() string { return "link" }

func (l *link) Read(data []byte) (int, error) {
	n, err := l.Conn.Read(data)
	if l.goAway.finds(data[:n]) {
		l.drop()
	}
	return n, err
}

func (l *link) Close() error {
	l.drop()
	return l.Conn.Close()
}

// drop tells the calls that are still open that they were dropped, before gRPC
// cancels them just as their callers would.
func (l *link) drop() {
	if end := l.endCalls.Load(); end != nil && !l.inProcess {
		(*end)(errDropped)
	}
}

// linker makes a [link] of each connection, whose TLS handshake is over.
type linker struct {
	credentials.TransportCredentials
}

func newLinker() linker { return linker{insecure.NewCredentials()} }

func (l linker) Clone() credentials.TransportCredentials { return l }

func (linker) ServerHandshake(conn net.Conn) (net.Conn, credentials.AuthInfo, error) {
	l := &link{Conn: conn, goAway: newGoAwayFinder()}
	switch conn := conn.(type) {
	case localConn:
		l.inProcess = true
	case *tls.Conn:
		l.tls = new(conn.ConnectionState())
	}
	return l, l, nil
}

// TagConn makes linker a [stats.Handler], as nothing else can give the calls of one
// connection a common context.
func (linker) TagConn(ctx context.Context, _ *stats.ConnTagInfo) context.Context {
	ctx, end := context.WithCancelCause(ctx)
	linkOf(ctx).endCalls.Store(&end)
	return ctx
}

func (linker) TagRPC(ctx context.Context, _ *stats.RPCTagInfo) context.Context { return ctx }
func (linker) HandleConn(context.Context, stats.ConnStats)                     {}
func (linker) HandleRPC(context.Context, stats.RPCStats)                       {}
