package server

import (
	"context"
	"io"
	"net"
	"time"
)

// lingerTime is how long a caller may go on sending a body that has been answered.
const lingerTime = 30 * time.Second

// socket is a TCP connection from the network.
type socket struct {
	net.Conn
	peeked []byte
	// lingers makes Close wait for the other side, unless closing has ended.
	lingers bool
	closing context.Context
}

// peek returns the first bytes, which Read then returns again.
func (s *socket) peek(count int) ([]byte, error) {
	s.peeked = make([]byte, count)
	_, err := io.ReadFull(s.Conn, s.peeked)
	return s.peeked, err
}

func (s *socket) Read(p []byte) (int, error) {
	if len(s.peeked) == 0 {
		return s.Conn.Read(p)
	}
	n := copy(p, s.peeked)
	s.peeked = s.peeked[n:]
	return n, nil
}

// CloseWrite lets the HTTP server finish an early answer before it hangs up.
func (s *socket) CloseWrite() error { return s.Conn.(*net.TCPConn).CloseWrite() }

// Close first discards what the caller still sends. Closing on unread data resets the
// connection, and a caller or proxy in the middle of a large body would never read
// why it was refused.
func (s *socket) Close() error {
	if s.lingers && s.CloseWrite() == nil && s.SetReadDeadline(time.Now().Add(lingerTime)) == nil {
		go func() {
			defer context.AfterFunc(s.closing, func() { _ = s.Conn.Close() })()
			_, _ = io.Copy(io.Discard, s.Conn)
			_ = s.Conn.Close()
		}()
		return nil
	}
	return s.Conn.Close()
}
