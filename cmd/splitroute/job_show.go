package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/wire"
)

func newJobGetCommand() *cobra.Command {
	var output outputFlags
	cmd := &cobra.Command{
		Use:   "get ID",
		Short: "Print where a job stands, or its best plan so far",
		Long: `Print where a job stands, without waiting. JSON has the job and its best plan so
far; the other formats are the plan alone.`,
		Args: takes("ID"),
	}
	addOutput(cmd.Flags(), &output.output, render.Outputs...)
	return onServer(cmd, func(server *client.Client, args []string) error {
		text, json := output.output == "text", output.output == "json"
		got, err := server.GetJob(cmd.Context(), &pb.GetJobRequest{Id: args[0], IncludePlan: !text, IncludeRequest: !text && !json, OmitMatrices: true})
		switch {
		case err != nil:
			return err
		case text:
			return printJob(cmd.OutOrStdout(), got.GetJob())
		case json:
			return apijson.Write(cmd.OutOrStdout(), got)
		}
		if err := output.suits(got.GetInstance()); err != nil {
			return err
		}
		result := got.GetResult()
		if result == nil {
			result = &pb.Result{Solution: got.GetIncumbent().GetSolution(), Notes: []string{"The job has not ended yet."}}
		}
		return output.print(cmd, got.GetInstance(), result)
	})
}

func printJob(w io.Writer, job *pb.Job) error {
	state := wire.Words(job.GetState())
	if job.GetState() == pb.JobState_JOB_STATE_DONE {
		state += " (" + wire.Words(job.GetStopReason()) + ")"
	} else if job.GetError() != nil {
		state += ": " + job.GetError().GetMessage()
	} else if fetch := job.GetProgress().GetFetch(); fetch != nil {
		state += ": " + describeFetch(fetch)
	}
	plan := "none"
	if cost := jobCost(job); cost != "" {
		plan = "cost " + cost + ", " + text.Count(int(job.GetRouteCount()), "route")
	}
	rows := [][]string{
		{"Job", job.GetId()},
		{"Name", job.GetName()},
		{"State", state},
		{"Size", text.Count(int(job.GetCustomerCount()), "customer")},
		{"Engine", wire.Words(job.GetEngine()) + ", " + text.Count(int(job.GetThreads()), "thread")},
		{"Search", jobTime(job) + ", " + text.Count(int(job.GetProgress().GetIterations()), "iteration")},
		{"Best plan", plan},
		{"Attempts", strconv.Itoa(int(job.GetAttempts()))},
		{"Created", localTime(job.GetCreateTime())},
		{"Started", localTime(job.GetStartTime())},
		{"Ended", localTime(job.GetEndTime())},
		{"Expires", localTime(job.GetExpireTime())},
	}
	return printTable(w, "ll", slices.DeleteFunc(rows, func(row []string) bool { return row[1] == "" }))
}

func newJobListCommand() *cobra.Command {
	var output string
	var states []string
	var limit uint
	cmd := &cobra.Command{Use: "list", Short: "List your jobs, newest first", Args: cobra.NoArgs}
	cmd.Flags().StringSliceVar(&states, "state", nil, "only jobs in this `STATE`: queued, running, done, cancelled or failed")
	_ = cmd.RegisterFlagCompletionFunc("state", // The flag exists.
		cobra.FixedCompletions(strings.Fields("queued running done cancelled failed"), cobra.ShellCompDirectiveNoFileComp))
	cmd.Flags().UintVar(&limit, "limit", 0, "only the newest `N`")
	addOutput(cmd.Flags(), &output, "text", "json")
	return onServer(cmd, func(server *client.Client, _ []string) error {
		var wanted []pb.JobState
		for _, name := range states {
			state := pb.JobState_value["JOB_STATE_"+strings.ToUpper(name)]
			if state == 0 {
				return badInputf("--state is queued, running, done, cancelled or failed, not %q", name)
			}
			wanted = append(wanted, pb.JobState(state))
		}
		list := &pb.ListJobsResponse{}
		for job, err := range server.ListJobs(cmd.Context(), wanted...) {
			if err != nil {
				return err
			}
			if list.Jobs = append(list.Jobs, job); uint(len(list.Jobs)) == limit {
				break
			}
		}
		if output == "json" {
			return apijson.Write(cmd.OutOrStdout(), list)
		}
		rows := [][]string{{"ID", "State", "Created", "Customers", "Search", "Cost", "Name"}}
		for _, job := range list.GetJobs() {
			rows = append(rows, []string{
				job.GetId(), wire.Words(job.GetState()), localTime(job.GetCreateTime()),
				strconv.Itoa(int(job.GetCustomerCount())), jobTime(job), jobCost(job), job.GetName(),
			})
		}
		return printTable(cmd.OutOrStdout(), "lllrrrl", rows)
	})
}

func printTable(w io.Writer, layout string, rows [][]string) error {
	_, err := fmt.Fprintln(w, strings.Join(text.Align(layout, rows), "\n"))
	return err
}

func jobCost(job *pb.Job) string {
	if progress := job.GetProgress(); progress == nil || progress.BestCost == nil {
		return ""
	}
	return text.Rounded(job.GetProgress().GetBestCost())
}

func jobTime(job *pb.Job) string {
	return fmt.Sprintf("%.1fs of %v", job.GetProgress().GetElapsed().AsDuration().Seconds(), job.GetTimeLimit().AsDuration())
}

func localTime(moment *timestamppb.Timestamp) string {
	if moment == nil {
		return ""
	}
	return moment.AsTime().Local().Format(time.DateTime)
}
