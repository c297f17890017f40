package server

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"net/http"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/limits"
)

// Config sets a server up. Its zero value is a server for this machine alone, which
// keeps its jobs in memory.
type Config struct {
	// Version is what GetServerInfo reports. Default: none.
	Version string
	// DefaultEngine serves requests that name no engine. Default: the native one.
	DefaultEngine pb.Engine
	// LKHPath is the LKH-3 program. Default: LKH on the PATH, if it is there.
	LKHPath string
	// Limits bound each request. Default of each zero field: as in docs/api.md.
	Limits *pb.Limits
	// MaxBytesInFlight is the size of the large requests in hand at which further
	// ones wait, and are soon told to retry. Default: 128 MiB.
	MaxBytesInFlight int64
	// Jobs says where jobs are kept and how many run.
	Jobs JobConfig
	// Roads are the road profiles that requests may name. Default: none.
	Roads map[string]RoadProfile

	// TLS encrypts every connection. With ClientCAs, each call needs a client
	// certificate, which names the caller. Default: no encryption.
	TLS *tls.Config
	// Tokens maps each bearer token to the name of its caller. If there are any,
	// each call needs one, even beside a certificate. Default: none.
	Tokens map[string]string
	// Insecure allows listening beyond loopback without authentication, or with
	// tokens but no TLS. Default: false.
	Insecure bool
	// Hosts are the names by which HTTP callers may address the server, beside
	// localhost, its own IP addresses and the names in its certificate.
	Hosts []string

	// Page serves the HTTP paths that the API leaves free. GET and HEAD reach it
	// without authentication, as a browser sends no token for a page. Default: none.
	Page http.Handler
	// Logger gets a record for each call and each fault. Default: no logs.
	Logger *slog.Logger
}

func (c *Config) fillDefaults() error {
	if c.Logger == nil {
		c.Logger = slog.New(slog.DiscardHandler)
	}
	if c.Page == nil {
		c.Page = http.NotFoundHandler()
	}
	if c.DefaultEngine == pb.Engine_ENGINE_UNSPECIFIED {
		c.DefaultEngine = pb.Engine_ENGINE_NATIVE
	}
	c.Limits = limits.WithDefaults(c.Limits)
	l := c.Limits
	least := min(l.GetMaxCustomers(), l.GetMaxMatrixLocations(), l.GetMaxRoutes(), l.GetMaxPieces(), l.GetMaxLkhPieces(), l.GetMaxThreads())
	if least < 0 || l.GetMaxMessageBytes() < 0 || l.GetMaxTimeLimit().AsDuration() < 0 {
		return fmt.Errorf("a limit is negative: %v", l)
	}
	if l.GetMaxMessageBytes() > math.MaxInt32 {
		return fmt.Errorf("a message limit of %d bytes is above the 2 GiB that protobuf allows", l.GetMaxMessageBytes())
	}
	if c.MaxBytesInFlight = cmp.Or(c.MaxBytesInFlight, limits.BytesInFlight); c.MaxBytesInFlight < 0 {
		return errors.New("the limit on bytes in flight is negative")
	}
	if c.TLS != nil {
		c.TLS = c.TLS.Clone()
		// Browsers and curl offer both, and get HTTP/1.1. gRPC offers h2 alone.
		c.TLS.NextProtos = []string{"http/1.1", grpcProtocol}
		if c.TLS.ClientCAs != nil {
			// Calls are refused, not handshakes, so that a stranger is told why and a
			// probe reaches /healthz.
			c.TLS.ClientAuth = max(c.TLS.ClientAuth, tls.VerifyClientCertIfGiven)
		}
	}
	return c.Jobs.fillDefaults()
}
