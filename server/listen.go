package server

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"sync"
	"time"
)

const (
	// grpcProtocol is HTTP/2's name in a TLS handshake.
	grpcProtocol = "h2"
	// greetingTimeout is how long a new connection may take to say what it wants.
	greetingTimeout = 10 * time.Second
)

// ErrExposed is why [Server.Listen] refuses an address beyond loopback, unless
// [Config.Insecure] is set.
var ErrExposed = errors.New("listening beyond loopback needs TLS, and tokens or client certificates")

// Listen starts taking calls at a TCP address such as "127.0.0.1:7447", and
// returns the address with the port that it got.
func (s *Server) Listen(address string) (net.Addr, error) {
	local, err := net.ResolveTCPAddr("tcp", address)
	if err != nil {
		return nil, err
	}
	if guarded := s.config.TLS != nil && s.gate.guards(); !local.IP.IsLoopback() && !guarded && !s.config.Insecure {
		return nil, fmt.Errorf("%s: %w", address, ErrExposed)
	}
	listener, err := net.ListenTCP("tcp", local)
	if err != nil {
		return nil, err
	}
	if !s.config.Jobs.WorkerOnly { // which has done so at its start
		s.solver.logEngines()
	}
	s.goroutines.Go(func() {
		<-s.closing.Done()
		_ = listener.Close() // Nothing can be done about it.
	})
	s.goroutines.Go(func() { s.accept(listener) })
	return listener.Addr(), nil
}

func (s *Server) accept(listener net.Listener) {
	for {
		conn, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		} else if err != nil { // such as too many open files, which passes
			s.config.Logger.Error("cannot accept a connection", "error", err)
			time.Sleep(100 * time.Millisecond)
			continue
		}
		s.goroutines.Go(func() { s.route(&socket{Conn: conn, closing: s.closing}) })
	}
}

// route hands a connection to gRPC if it speaks HTTP/2, and else to the HTTP
// server. Sharing a port this way leaves gRPC its own transport, with its flow
// control and keepalive.
func (s *Server) route(raw *socket) {
	ctx, cancel := context.WithTimeout(s.closing, greetingTimeout)
	defer cancel()
	keep := context.AfterFunc(ctx, func() { _ = raw.Close() })
	conn, isGRPC, err := s.greet(raw)
	switch {
	case !keep():
	case err != nil:
		s.config.Logger.Debug("dropped a connection", "peer", raw.RemoteAddr().String(), "error", err)
		_ = raw.Close()
	case isGRPC:
		s.grpcConns.put(conn)
	default:
		raw.lingers = true
		s.httpConns.put(conn)
	}
}

func (s *Server) greet(raw *socket) (conn net.Conn, isGRPC bool, err error) {
	if s.config.TLS != nil {
		secure := tls.Server(raw, s.config.TLS)
		err := secure.Handshake()
		return secure, secure.ConnectionState().NegotiatedProtocol == grpcProtocol, err
	}
	const prefaceStart = "PRI"
	start, err := raw.peek(len(prefaceStart))
	return raw, string(start) == prefaceStart, err
}

// connQueue is a listener for connections that were accepted elsewhere.
type connQueue struct {
	conns  chan net.Conn
	closed chan struct{}
	once   sync.Once
}

func newConnQueue() *connQueue {
	return &connQueue{conns: make(chan net.Conn), closed: make(chan struct{})}
}

func (q *connQueue) put(conn net.Conn) {
	select {
	case q.conns <- conn:
	case <-q.closed:
		_ = conn.Close()
	}
}

func (q *connQueue) Accept() (net.Conn, error) {
	select {
	case conn := <-q.conns:
		return conn, nil
	case <-q.closed:
		return nil, net.ErrClosed
	}
}

func (q *connQueue) Close() error {
	q.once.Do(func() { close(q.closed) })
	return nil
}

func (q *connQueue) Addr() net.Addr { return &net.TCPAddr{} }
