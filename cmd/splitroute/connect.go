package main

import (
	"context"
	"crypto/tls"
	"log/slog"
	"os"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/splitroute/splitroute/client"
	"github.com/splitroute/splitroute/internal/monitor"
	"github.com/splitroute/splitroute/server"
)

// tokenVariable holds a token itself. There is no flag for that, as other users
// can read a command line.
const tokenVariable = "SPLITROUTE_TOKEN"

// connectFlags say which server a command calls, and as whom.
type connectFlags struct {
	address, tokenFile  string
	tls, plaintextToken bool
	ca, cert, key       string
	lkh                 string
	// roads are the profiles of a server within this process.
	roads map[string]server.RoadProfile

	// wantsPage asks open for the monitor page, whose address it puts in page.
	wantsPage bool
	page      string
}

func (f *connectFlags) add(flags *pflag.FlagSet) {
	f.addRemote(flags)
	flags.StringVar(&f.lkh, "lkh", "", "without --server, the `path` of the LKH-3 program")
	bindEnv(flags, "lkh")
}

// addRemote leaves out what concerns a server within this process.
func (f *connectFlags) addRemote(flags *pflag.FlagSet) {
	own := pflag.NewFlagSet("", pflag.ContinueOnError)
	own.StringVar(&f.address, "server", "", "call the server at this `address`, such as "+defaultAddress)
	own.StringVar(&f.tokenFile, "token-file", "", "send the bearer token in this `file`, or else the one in $"+tokenVariable)
	own.BoolVar(&f.tls, "tls", false, "connect with TLS")
	own.StringVar(&f.ca, "ca", "", "connect with TLS, and trust the authorities in this PEM `file`")
	own.StringVar(&f.cert, "cert", "", "connect with TLS, and show the client certificate in this PEM `file`")
	own.StringVar(&f.key, "key", "", "the PEM `file` with the key of --cert")
	own.BoolVar(&f.plaintextToken, "plaintext-token", false, "let the token cross the network without TLS")
	bindEnv(own)
	flags.AddFlagSet(own)
}

// open connects to --server, or else to a server within this process. Either
// lasts until the returned function is called.
func (f *connectFlags) open() (*client.Client, func(), error) {
	if f.address == "" {
		return f.openLocal()
	}
	f.page = pageURL(f.address, f.usesTLS())
	c, err := f.dial()
	return c, func() { _ = c.Close() }, err
}

func (f *connectFlags) openLocal() (*client.Client, func(), error) {
	logger := slog.New(faultsOnly{slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: slog.LevelError})})
	local, err := server.New(server.Config{Version: version(), LKHPath: f.lkh, Roads: f.roads, Page: monitor.Handler(monitor.Config{}), Logger: logger})
	if err != nil {
		return nil, nil, err
	}
	if f.wantsPage {
		address, err := local.Listen("127.0.0.1:0")
		if err != nil {
			shutDown(local)
			return nil, nil, err
		}
		f.page = pageURL(address.String(), false)
	}
	c, err := local.Connect()
	if err != nil {
		shutDown(local)
		return nil, nil, err
	}
	return c, func() { _ = c.Close(); shutDown(local) }, nil
}

// faultsOnly leaves out the log of calls, whose errors reach the user through the
// command.
type faultsOnly struct{ slog.Handler }

func (h faultsOnly) Handle(ctx context.Context, record slog.Record) error {
	for attr := range record.Attrs {
		if attr.Key == "grpc.code" {
			return nil
		}
	}
	return h.Handler.Handle(ctx, record)
}

// pageURL returns the address of a server's monitor page.
func pageURL(address string, secure bool) string {
	if secure {
		return "https://" + address + "/"
	}
	return "http://" + address + "/"
}

// shutDown cuts off whatever has not finished within a few seconds.
func shutDown(s *server.Server) {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	_ = s.Shutdown(ctx) // The callers that were cut off get the error.
}

func (f *connectFlags) usesTLS() bool { return f.tls || f.ca != "" || f.cert != "" || f.key != "" }

func (f *connectFlags) dial() (*client.Client, error) {
	token := os.Getenv(tokenVariable)
	if f.tokenFile != "" {
		text, err := readSecrets(f.tokenFile)
		if err != nil {
			return nil, badInputf("--token-file: %w", err)
		}
		if token = strings.TrimSpace(text); !isToken(token) {
			return nil, badInputf("--token-file: %s must hold one token and nothing else", f.tokenFile)
		}
	}
	options := []client.Option{client.WithToken(token)}
	if f.plaintextToken {
		options = append(options, client.WithPlaintextToken())
	}
	if f.usesTLS() {
		config := new(tls.Config)
		var err error
		if config.RootCAs, err = loadAuthorities("--ca", f.ca); err != nil {
			return nil, err
		}
		if config.Certificates, err = loadCertificate("--cert", f.cert, "--key", f.key); err != nil {
			return nil, err
		}
		options = append(options, client.WithTLS(config))
	}
	if strings.HasPrefix(f.address, "http://") || strings.HasPrefix(f.address, "https://") {
		return nil, badInputf("--server takes HOST:PORT, not a URL; for https, add --tls")
	}
	c, err := client.Dial(f.address, options...)
	if err != nil {
		return nil, badInputf("--server: %w", err)
	}
	return c, nil
}
