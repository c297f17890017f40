package main

import (
	"errors"
	"fmt"
	"net"
	"runtime"

	"github.com/spf13/cobra"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/server"
)

const defaultAddress = "127.0.0.1:7447"

func newServeCommand() *cobra.Command {
	flags := serveFlags{defaultEngine: pb.Engine_ENGINE_NATIVE}
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the server: gRPC, HTTP and the monitor page on one port",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return serve(cmd, &flags) },
	}
	cmd.Flags().StringVar(&flags.listen, "listen", defaultAddress, "the `address` to listen at")
	cmd.Flags().Var(format.NewChoice(&flags.defaultEngine, format.Engines), "default-engine", "the `engine` of requests that name none: native or lkh")
	addGroup(cmd.Flags(), "Page", flags.page.add)
	flags.addShared(cmd.Flags(), flags.store.addServer)
	return cmd
}

func serve(cmd *cobra.Command, flags *serveFlags) error {
	config, err := flags.config()
	if err != nil {
		return err
	}
	flushTraces, err := startTracing(cmd.Context(), config.Logger)
	if err != nil {
		return err
	}
	defer flushTraces()
	// Searches may keep every core busy, and Go then lets other goroutines in only
	// each 10 ms. With threads to spare, calls and saves are not kept waiting.
	const spareThreads = 2
	runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), config.Jobs.Cores) + spareThreads)
	s, err := server.New(config)
	if err != nil {
		return err
	}
	defer shutDown(s)
	if flags.listen != "" || !config.Jobs.WorkerOnly {
		if err := listen(cmd, s, flags.listen, config); err != nil {
			return err
		}
	}
	<-cmd.Context().Done()
	return nil
}

func listen(cmd *cobra.Command, s *server.Server, at string, config server.Config) error {
	address, err := s.Listen(at)
	if errors.Is(err, server.ErrExposed) {
		return badInputf("%w: give --tls-cert and --tls-key with --tokens or --client-ca, or else --insecure", err)
	} else if _, malformed := errors.AsType[*net.AddrError](err); malformed {
		return badInputf("--listen: %w", err)
	} else if err != nil {
		return err
	}
	fmt.Fprintf(cmd.OutOrStdout(), "listening on %s\n", address)
	if !config.Jobs.WorkerOnly {
		fmt.Fprintln(cmd.OutOrStdout(), "monitor at", pageURL(address.String(), config.TLS != nil))
	}
	return nil
}
