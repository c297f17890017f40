package main

import (
	"crypto/tls"

	"github.com/spf13/pflag"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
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
