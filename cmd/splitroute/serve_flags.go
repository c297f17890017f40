package main

import (
	"crypto/tls"
	"log/slog"
	"os"
	"time"

	"github.com/spf13/pflag"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/server"
)

type serveFlags struct {
	listen, lkh                 string
	defaultEngine               pb.Engine
	cert, key, clientCA, tokens string
	hosts                       []string
	insecure                    bool
	log                         logFlags
	limits                      limitFlags
	store                       storeFlags
	roads                       profileFlags
	page                        pageFlags
}

// addShared adds what servers and workers both have, and binds all their flags to
// variables.
func (f *serveFlags) addShared(flags *pflag.FlagSet, addJobFlags func(*pflag.FlagSet)) {
	flags.StringVar(&f.lkh, "lkh", "", "the `path` of the LKH-3 program, if not LKH on the PATH")
	f.log.add(flags)
	addGroup(flags, "Job", addJobFlags)
	addGroup(flags, "Road", f.roads.add)
	addGroup(flags, "Security", f.addSecurity)
	addGroup(flags, "Limit", f.limits.add)
	bindEnv(flags)
}

func (f *serveFlags) addSecurity(flags *pflag.FlagSet) {
	flags.StringVar(&f.cert, "tls-cert", "", "serve TLS with the certificate in this PEM `file`")
	flags.StringVar(&f.key, "tls-key", "", "the PEM `file` with the key of --tls-cert")
	flags.StringVar(&f.clientCA, "client-ca", "", "require client certificates from the authorities in this PEM `file`")
	flags.StringVar(&f.tokens, "tokens", "", "require a bearer token from this `file`, whose lines are NAME TOKEN")
	flags.BoolVar(&f.insecure, "insecure", false, "allow listening beyond loopback without both TLS and authentication")
	flags.StringSliceVar(&f.hosts, "host", nil, "a further `name` by which HTTP callers address this server")
}

func (f *serveFlags) config() (config server.Config, err error) {
	config = server.Config{
		Version:       version(),
		DefaultEngine: f.defaultEngine,
		LKHPath:       f.lkh,
		Insecure:      f.insecure,
		Hosts:         f.hosts,
		Logger:        f.log.logger(),

		MaxBytesInFlight: f.limits.bytesInFlight,
	}
	if config.Jobs, err = f.store.config(); err != nil {
		return config, err
	}
	if config.Roads, err = f.roads.profiles(); err != nil {
		return config, err
	}
	if config.Limits, err = f.limits.get(); err != nil {
		return config, err
	}
	if !config.Jobs.WorkerOnly {
		if config.Page, err = f.page.handler(config.Limits); err != nil {
			return config, err
		}
	}
	if f.tokens != "" {
		if config.Tokens, err = loadTokens(f.tokens); err != nil {
			return config, badInputf("--tokens: %w", err)
		}
	}
	config.TLS, err = f.tlsConfig()
	return config, err
}

func (f *serveFlags) tlsConfig() (*tls.Config, error) {
	certificates, err := loadCertificate("--tls-cert", f.cert, "--tls-key", f.key)
	if err == nil && certificates == nil && f.clientCA != "" {
		err = badInputf("--client-ca needs --tls-cert and --tls-key")
	}
	if err != nil || certificates == nil {
		return nil, err
	}
	authorities, err := loadAuthorities("--client-ca", f.clientCA)
	return &tls.Config{Certificates: certificates, ClientCAs: authorities}, err
}

type logFlags struct {
	json  bool
	level slog.Level
}

func (f *logFlags) add(flags *pflag.FlagSet) {
	flags.Var(format.NewChoice(&f.json, map[string]bool{"text": false, "json": true}), "log-format", "the `format` of logs on standard error: text or json")
	flags.TextVar(&f.level, "log-level", slog.LevelInfo, "the lowest `level` to log: debug, info, warn or error")
}

func (f *logFlags) logger() *slog.Logger {
	options := &slog.HandlerOptions{Level: f.level}
	if f.json {
		return slog.New(slog.NewJSONHandler(os.Stderr, options))
	}
	return slog.New(slog.NewTextHandler(os.Stderr, options))
}

type limitFlags struct {
	limits        *pb.Limits
	maxTimeLimit  time.Duration
	bytesInFlight int64
	// counts maps the name of a flag to its field of limits.
	counts map[string]*int32
}

func (f *limitFlags) add(flags *pflag.FlagSet) {
	f.limits, f.counts = wire.WithDefaults(nil), map[string]*int32{}
	count := func(field *int32, name, usage string) {
		flags.Int32Var(field, name, *field, usage)
		f.counts[name] = field
	}
	count(&f.limits.MaxCustomers, "max-customers", "the most customers in an instance")
	count(&f.limits.MaxMatrixLocations, "max-matrix-locations", "the most locations with a matrix or shortest paths")
	count(&f.limits.MaxRoutes, "max-routes", "the most routes that a plan may need")
	count(&f.limits.MaxPieces, "max-pieces", "the most pieces that a split rule may make")
	count(&f.limits.MaxLkhPieces, "max-lkh-pieces", "the most pieces in one problem for LKH-3")
	count(&f.limits.MaxThreads, "max-threads", "the most threads of one solve")
	flags.Int64Var(&f.limits.MaxMessageBytes, "max-message-bytes", f.limits.GetMaxMessageBytes(), "the largest request, after decompression")
	flags.Int64Var(&f.bytesInFlight, "max-bytes-in-flight", server.DefaultMaxBytesInFlight, "tell large requests to retry while those in hand take this much")
	flags.DurationVar(&f.maxTimeLimit, "max-time-limit", f.limits.GetMaxTimeLimit().AsDuration(), "the longest time limit of a solve")
}

func (f *limitFlags) get() (*pb.Limits, error) {
	for name, count := range f.counts {
		if *count <= 0 {
			return nil, badInputf("--%s must be above 0", name)
		}
	}
	if f.maxTimeLimit <= 0 || f.limits.GetMaxMessageBytes() <= 0 || f.bytesInFlight <= 0 {
		return nil, badInputf("--max-time-limit, --max-message-bytes and --max-bytes-in-flight must be above 0")
	}
	f.limits.MaxTimeLimit = durationpb.New(f.maxTimeLimit)
	return f.limits, nil
}
