package main

import "github.com/spf13/cobra"

func newWorkerCommand() *cobra.Command {
	var flags serveFlags
	flags.store.jobs.WorkerOnly = true
	cmd := &cobra.Command{
		Use:   "worker",
		Short: "Run the jobs of a cluster, and take no calls",
		Long: `Run the jobs that servers have queued in a NATS cluster. A worker checks each request
against its own limits, so give it those of the servers.`,
		Example: "  splitroute worker --nats nats://n1,nats://n2,nats://n3 --lkh /opt/LKH",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return serve(cmd, &flags) },
	}
	cmd.Flags().StringVar(&flags.listen, "listen", "", "serve /healthz and /metrics at this `address`")
	flags.addShared(cmd.Flags(), flags.store.addWorker)
	return cmd
}
