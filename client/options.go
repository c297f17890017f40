package client

import (
	"context"
	"crypto/tls"
	"fmt"
	"math"
	"net"
	"net/netip"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
)

// Option changes how [Dial] connects.
type Option func(*settings)

type settings struct {
	tls            *tls.Config
	token          string
	plaintextToken bool
	patience       time.Duration
	extra          []grpc.DialOption
}

// WithTLS connects over TLS. An empty config trusts the system's authorities,
// and one with a certificate does mutual TLS. Default: no encryption.
func WithTLS(config *tls.Config) Option {
	return func(s *settings) { s.tls = config }
}

// WithToken sends a bearer token with every call. Beyond loopback it needs
// [WithTLS] or [WithPlaintextToken].
func WithToken(token string) Option {
	return func(s *settings) { s.token = token }
}

// WithPlaintextToken lets the token cross the network without TLS, for networks
// that are encrypted by other means.
func WithPlaintextToken() Option {
	return func(s *settings) { s.plaintextToken = true }
}

// WithPatience sets for how long a stream is resumed, and [Client.CreateJob]
// repeated, while the server is unavailable. 0 is never. Default: a minute.
func WithPatience(patience time.Duration) Option {
	return func(s *settings) { s.patience = patience }
}

// WithDialOptions passes options to gRPC. They override the client's own.
func WithDialOptions(options ...grpc.DialOption) Option {
	return func(s *settings) { s.extra = append(s.extra, options...) }
}

func (s *settings) dialOptions(address string) ([]grpc.DialOption, error) {
	transport := insecure.NewCredentials()
	if s.tls != nil {
		transport = credentials.NewTLS(s.tls)
	}
	reconnect := backoff.DefaultConfig
	reconnect.BaseDelay, reconnect.MaxDelay = 100*time.Millisecond, 3*time.Second
	options := []grpc.DialOption{
		grpc.WithTransportCredentials(transport),
		grpc.WithConnectParams(grpc.ConnectParams{Backoff: reconnect, MinConnectTimeout: 10 * time.Second}),
		// The server hangs up on pings that come more often than every 10 s.
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 30 * time.Second, Timeout: 10 * time.Second}),
		// The limit on a message is the server's to set.
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)),
		grpc.WithChainUnaryInterceptor(reportBreaks),
	}
	if s.token != "" {
		if s.tls == nil && !s.plaintextToken && !isLoopback(address) {
			return nil, fmt.Errorf("the token would travel to %s without TLS", address)
		}
		options = append(options, grpc.WithPerRPCCredentials(bearer(s.token)))
	}
	return append(options, s.extra...), nil
}

func isLoopback(address string) bool {
	host, _, _ := net.SplitHostPort(address)
	ip, _ := netip.ParseAddr(host)
	return ip.IsLoopback() || strings.EqualFold(host, "localhost")
}

type bearer string

func (b bearer) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{"authorization": "Bearer " + string(b)}, nil
}

// RequireTransportSecurity is false because Dial has already decided that.
func (bearer) RequireTransportSecurity() bool { return false }
