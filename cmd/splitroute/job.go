package main

import (
	"cmp"
	"fmt"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/apijson"
)

func newJobCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "job",
		Short: "Submit a solve to a server, and come back for its plan",
		Long: `Submit a solve to a server, and come back for its plan. A job goes on without its
caller, and survives a restart of the server.`,
		Example: `  id=$(splitroute job submit orders.csv --capacity 18 --time 10m)
  splitroute job watch $id --output csv > plan.csv`,
		// Cobra reports an unknown subcommand only of a command that can run.
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newJobSubmitCommand(), newJobWatchCommand(), newJobGetCommand(), newJobListCommand(), newJobCancelCommand(), newJobDeleteCommand())
	return cmd
}

// onServer makes cmd call run with a connection to --server. Jobs would not outlive
// a server within this process, so the default is the address of `splitroute serve`.
func onServer(cmd *cobra.Command, run func(server *client.Client, args []string) error) *cobra.Command {
	var connect connectFlags
	addGroup(cmd.Flags(), "Server", connect.addRemote)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		connect.address = cmp.Or(connect.address, defaultAddress)
		server, err := connect.dial()
		if err != nil {
			return err
		}
		defer server.Close()
		return run(server, args)
	}
	return cmd
}

func newJobSubmitCommand() *cobra.Command {
	var instance instanceFlags
	var search solveFlags
	var start startFlags
	var requestID string
	cmd := &cobra.Command{Use: "submit FILE", Short: "Queue a solve and print the id of its job", Args: takes("FILE")}
	cmd.Flags().StringVar(&requestID, "request-id", "", "make the command safe to repeat: the same `ID` and request give the same job")
	search.add(cmd.Flags())
	start.add(cmd.Flags())
	instance.add(cmd.Flags())
	return onServer(cmd, func(server *client.Client, args []string) error {
		source, err := instance.loadFor(cmd, args[0], server)
		if err != nil {
			return err
		}
		request := &pb.CreateJobRequest{Instance: source.Instance, Options: search.options(), RequestId: requestID}
		if request.Initial, err = start.load(cmd, &instance, server, source.Instance); err != nil {
			return about(source, err)
		}
		job, err := server.CreateJob(cmd.Context(), request)
		if err != nil {
			return about(source, err)
		}
		_, err = fmt.Fprintln(cmd.OutOrStdout(), job.GetId())
		return err
	})
}

func newJobWatchCommand() *cobra.Command {
	var output outputFlags
	cmd := &cobra.Command{
		Use:   "watch ID",
		Short: "Follow a job to its end and print its plan",
		Long: `Follow a job to its end and print its plan, as solve does. Ctrl-C prints the best
plan so far and leaves the job running.`,
		Args: takes("ID"),
	}
	output.add(cmd.Flags())
	return onServer(cmd, func(server *client.Client, args []string) error {
		drawn := output.output != "json" && !output.streams()
		job, err := getJobPatiently(cmd, server, &pb.GetJobRequest{Id: args[0], IncludeRequest: drawn, OmitMatrices: true})
		if err != nil {
			return err
		}
		if err := output.suits(job.GetInstance()); err != nil {
			return err
		}
		options := &pb.SolveOptions{TimeLimit: job.GetJob().GetTimeLimit(), Seed: new(job.GetJob().GetSeed())}
		result, err := output.follow(cmd, options, server.WatchJob(cmd.Context(), &pb.WatchJobRequest{Id: args[0]}))
		if result == nil {
			return err
		}
		if cmd.Context().Err() != nil {
			result.Notes = append(result.Notes, "Only the watch was stopped. To stop the job: splitroute job cancel "+job.GetJob().GetId())
		}
		return cmp.Or(err, output.print(cmd, job.GetInstance(), result))
	})
}

// getJobPatiently waits for a server that is away as long as a watch would.
func getJobPatiently(cmd *cobra.Command, server *client.Client, request *pb.GetJobRequest) (*pb.GetJobResponse, error) {
	const patience, pause = time.Minute, 500 * time.Millisecond
	job, err := server.GetJob(cmd.Context(), request)
	if status.Code(err) == codes.Unavailable {
		printNotes(cmd, []string{"The server is not available. Waiting up to a minute for it."})
	}
	for end := time.Now().Add(patience); status.Code(err) == codes.Unavailable && time.Now().Before(end); {
		select {
		case <-cmd.Context().Done():
			return nil, err
		case <-time.After(pause):
			job, err = server.GetJob(cmd.Context(), request)
		}
	}
	return job, err
}

func newJobCancelCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{Use: "cancel ID", Short: "Stop a job and keep its best plan", Args: takes("ID")}
	addOutput(cmd.Flags(), &output, "text", "json")
	return onServer(cmd, func(server *client.Client, args []string) error {
		job, err := server.CancelJob(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		if output == "json" {
			return apijson.Write(cmd.OutOrStdout(), job)
		}
		return printJob(cmd.OutOrStdout(), job)
	})
}

func newJobDeleteCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "delete ID", Short: "Stop a job and remove it with its plan", Args: takes("ID")}
	return onServer(cmd, func(server *client.Client, args []string) error { return server.DeleteJob(cmd.Context(), args[0]) })
}
