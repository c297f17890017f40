package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"time"

	"github.com/nats-io/nats.go"
)

// Cluster says how to reach NATS servers that others run. Its fields are those of
// the server package's NATSConfig.
type Cluster struct {
	URL               string
	CredentialsFile   string
	CAFile            string
	CertFile, KeyFile string
	Replicas          int
}

// Connect opens a store that any number of processes may share. Once connected,
// it reconnects for as long as it takes. A size of maxBytes leaves no room, unless
// it is 0.
func Connect(ctx context.Context, cluster Cluster, maxBytes int64, log *slog.Logger) (Store, error) {
	options := []nats.Option{
		nats.Name("splitroute"),
		nats.MaxReconnects(-1),
		nats.ReconnectWait(250 * time.Millisecond),
		nats.IgnoreAuthErrorAbort(),
		// A write must fail while there is no connection, not wait in a buffer.
		nats.ReconnectBufSize(-1),
		// Leave a server that has frozen within a few seconds.
		nats.PingInterval(time.Second),
		nats.MaxPingsOutstanding(3),
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) { log.Warn("lost the connection to NATS", "error", err) }),
		nats.ReconnectHandler(func(conn *nats.Conn) { log.Info("reconnected to NATS", "address", conn.ConnectedAddr()) }),
		logErrors(log),
	}
	if cluster.CredentialsFile != "" {
		options = append(options, nats.UserCredentials(cluster.CredentialsFile))
	}
	if cluster.CAFile != "" {
		options = append(options, nats.RootCAs(cluster.CAFile))
	}
	if cluster.CertFile != "" || cluster.KeyFile != "" {
		options = append(options, nats.ClientCert(cluster.CertFile, cluster.KeyFile))
	}
	conn, err := nats.Connect(cluster.URL, options...)
	if _, ok := errors.AsType[*url.Error](err); ok {
		err = errors.New("the URL is malformed") // the cause would quote it, password and all
	}
	if err != nil {
		return nil, fmt.Errorf("connecting to NATS: %w", err)
	}
	replicas := 1
	if conn.ConnectedClusterName() != "" {
		replicas = 3
	}
	e := &external{replicas: cmp.Or(cluster.Replicas, replicas), log: log}
	if e.jetStream, err = openJetStream(ctx, conn, e.replicas, maxBytes); err != nil {
		return nil, err
	}
	e.refused.Store(true) // for all that is known
	e.lookUpLimit(ctx)
	e.background.Go(func() { e.mind(e.open) })
	return e, nil
}

func logErrors(log *slog.Logger) nats.Option {
	return nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
		log.Warn("NATS reports an error", "error", err)
	})
}
