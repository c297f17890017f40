package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// inputFlags are those of a command that hands one instance to a server.
type inputFlags struct {
	instance instanceFlags
	connect  connectFlags
}

func (f *inputFlags) add(flags *pflag.FlagSet) {
	f.instance.add(flags)
	addGroup(flags, "Server", f.connect.add)
}

// with connects, reads the instance at path and does the work. Where the server
// refuses the instance, the error points into the file.
func (f *inputFlags) with(cmd *cobra.Command, path string, work func(*client.Client, *pb.Instance) error) error {
	server, stop, err := f.connect.open()
	if err != nil {
		return err
	}
	defer stop()
	source, err := f.instance.loadFor(cmd, path, server)
	if err != nil {
		return err
	}
	return about(source, work(server, source.Instance))
}
