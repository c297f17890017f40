package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/wire"
)

var errNoProfiles = badInputf("this needs the roads' distances and times, and only a server has road profiles: give --osrm or --valhalla")

// fetchMatrices gives an instance the matrices that it awaits from a profile of the
// server, which may be nil. It is for a command that needs them itself, or whose
// many calls would each fetch them again. Only a job hands them out, so it runs one.
func fetchMatrices(cmd *cobra.Command, server *client.Client, in *pb.Instance) error {
	if !wire.AwaitsRoads(in) {
		return nil
	}
	if server == nil {
		return errNoProfiles
	}
	ctx := cmd.Context()
	info, err := server.GetServerInfo(ctx)
	if err != nil {
		return err
	}
	if _, err := wire.ReadInstance(in, limits.WithDefaults(info.GetLimits())); err != nil {
		return err
	}
	options := &pb.SolveOptions{Engine: pb.Engine_ENGINE_NATIVE, IterationLimit: 1}
	job, err := server.CreateJob(ctx, &pb.CreateJobRequest{Instance: withoutWork(in), Options: options})
	if err != nil {
		return err
	}
	defer func() {
		const patience = 5 * time.Second
		leaving, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
		defer cancel()
		_ = server.DeleteJob(leaving, job.GetId()) // One that is left expires.
	}()
	output := outputFlags{quiet: isQuiet(cmd)}
	result, err := output.follow(cmd, options, server.WatchJob(ctx, &pb.WatchJobRequest{Id: job.GetId()}))
	if err != nil {
		return err
	}
	stored, err := server.GetJob(ctx, &pb.GetJobRequest{Id: job.GetId(), IncludeRequest: true})
	if err != nil {
		return err
	}
	if wire.AwaitsRoads(stored.GetInstance()) {
		return wire.RoadsUnavailable("the job that was to fetch the roads' distances and times was cancelled")
	}
	printNotes(cmd, result.GetNotes())
	wire.AddMatrices(in, stored.GetInstance())
	return nil
}

// withoutWork returns a valid instance's places and roads, with nothing to deliver.
func withoutWork(in *pb.Instance) *pb.Instance {
	places := &pb.Instance{
		Name:         in.GetName(),
		Roads:        &pb.Roads{Profile: in.GetRoads().GetProfile(), MaxSnapDistance: in.GetRoads().MaxSnapDistance},
		VehicleTypes: []*pb.VehicleType{{DepotId: in.GetDepots()[0].GetId(), Capacity: 1}},
	}
	for _, depot := range in.GetDepots() {
		places.Depots = append(places.Depots, &pb.Depot{Id: depot.GetId(), Location: depot.GetLocation()})
	}
	for _, customer := range in.GetCustomers() {
		places.Customers = append(places.Customers, &pb.Customer{Id: customer.GetId(), Location: customer.GetLocation()})
	}
	return places
}
