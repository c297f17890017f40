package main

import (
	"cmp"
	"errors"
	"iter"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/roads"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/server"
)

// roadFlags put an instance on roads. A request never holds a URL, so the command
// itself asks a service that is given by one, and sends the matrices.
type roadFlags struct {
	osrm, valhalla, profile string
	maxSnapDistance         *float64
	shapes                  *bool

	// inJob says that the server within this process asks the service instead.
	inJob bool
	// own is the service that the command has asked, and request is what for.
	own     roads.Profiles
	request *pb.Roads
}

func (f *roadFlags) add(flags *pflag.FlagSet) {
	addGroup(flags, "Road", func(flags *pflag.FlagSet) {
		flags.Func(roads.OSRM, "take distances and times from the OSRM service at this `URL`", notEmpty(&f.osrm))
		flags.Func(roads.Valhalla, "take them from Valhalla at this `URL`; for a truck add ,height=3.8,weight=18", notEmpty(&f.valhalla))
		flags.Func("road-profile", "take them from the road profile of this `NAME` on the server", notEmpty(&f.profile))
		flags.Func("max-snap-distance", "refuse a stop further than this `DISTANCE` from a road, such as 200m or 2km (default 500m)", format.Into(&f.maxSnapDistance, parseKilometres))
		flags.BoolFunc("shapes", "give the plan the road path of each leg (default: where it is drawn)", format.Into(&f.shapes, strconv.ParseBool))
	})
}

// notEmpty keeps a shell variable that is not set from meaning straight lines.
func notEmpty(target *string) func(string) error {
	return func(value string) error {
		if *target = value; value == "" {
			return errors.New("must not be empty")
		}
		return nil
	}
}

func parseKilometres(value string) (float64, error) {
	const metresPerKilometre = 1000
	for _, unit := range []struct {
		symbol       string
		perKilometre float64
	}{{"km", 1}, {"m", metresPerKilometre}} {
		if number, found := strings.CutSuffix(value, unit.symbol); found {
			if amount, err := text.ParseAmount(strings.TrimSpace(number)); err == nil && amount > 0 {
				return amount / unit.perKilometre, nil
			}
		}
	}
	return 0, errors.New("must be a distance above 0 with its unit, such as 200m or 2km")
}

// chosen reports whether the flags name a service.
func (f *roadFlags) chosen() bool { return f.osrm != "" || f.valhalla != "" || f.profile != "" }

// service returns the one that is given by URL, or nil. Its profile is named after
// its kind.
func (f *roadFlags) service() (*server.RoadProfile, error) {
	kind, url := roads.OSRM, cmp.Or(f.osrm, f.valhalla)
	switch {
	case f.osrm != "" && f.valhalla != "", url != "" && f.profile != "":
		return nil, badInputf("give only one of --osrm, --valhalla and --road-profile")
	case url == "":
		return nil, nil
	case f.valhalla != "":
		kind = roads.Valhalla
	}
	service, err := parseRoadService(kind, url)
	return &service, err
}

// leaveToJob gives the service to a server within this process, so that the fetch
// is part of the job, and shows in its stream and on its page.
func (f *roadFlags) leaveToJob(connect *connectFlags) error {
	service, err := f.service()
	if f.inJob = service != nil && connect.address == ""; f.inJob {
		connect.roads = map[string]server.RoadProfile{service.Service: *service}
	}
	return err
}

// apply puts an instance that has just been read on roads, if that is asked for.
func (f *roadFlags) apply(cmd *cobra.Command, in *pb.Instance, limits *pb.Limits) error {
	service, err := f.name(cmd, in)
	if err != nil || service == nil || f.inJob {
		return err
	}
	if in.GetRoads().GetShapes() && cmd.Name() == "submit" {
		return badInputf("a job gets its shapes from its server: give --road-profile with --shapes")
	}
	return f.measure(cmd, *service, in, limits)
}

// name writes the flags into the instance's roads, and returns what service does.
func (f *roadFlags) name(cmd *cobra.Command, in *pb.Instance) (*server.RoadProfile, error) {
	service, err := f.service()
	if err != nil {
		return nil, err
	}
	if !f.chosen() && in.GetRoads() == nil {
		if f.maxSnapDistance != nil || f.shapes != nil && *f.shapes {
			return nil, badInputf("--shapes and --max-snap-distance need --osrm, --valhalla or --road-profile")
		}
		return nil, nil
	}
	in.Roads = cmp.Or(in.GetRoads(), &pb.Roads{})
	in.Roads.Profile = cmp.Or(f.profile, in.GetRoads().GetProfile())
	in.Roads.MaxSnapDistance = cmp.Or(f.maxSnapDistance, in.Roads.MaxSnapDistance)
	in.Roads.Shapes = *cmp.Or(f.shapes, new(in.GetRoads().GetShapes() || draws(cmd)))
	if f.chosen() {
		printNotes(cmd, yieldToRoads(in))
	}
	if service != nil {
		in.Roads.Profile = service.Service
	}
	return service, nil
}

// isQuiet is false for a command without the flag.
func isQuiet(cmd *cobra.Command) bool {
	quiet, _ := cmd.Flags().GetBool("quiet")
	return quiet
}

// draws reports whether the command is to draw its plan.
func draws(cmd *cobra.Command) bool {
	value := func(name string) string {
		if flag := cmd.Flag(name); flag != nil {
			return flag.Value.String()
		}
		return ""
	}
	return value("output") == "geojson" || value("output") == "html" || value("plot") != "" || value("monitor") == "true"
}

// yieldToRoads drops the speed, and says what the service will not be asked for.
func yieldToRoads(in *pb.Instance) (notes []string) {
	if in.Speed != nil {
		in.Speed = nil
		notes = append(notes, "The road service gives the travel times, in minutes, so the speed is not used.")
	}
	if in.GetCosts() != nil {
		notes = append(notes, "The instance has its own costs, which stand in place of the road service's distances.")
	}
	if in.GetTravelTimes() != nil {
		notes = append(notes, "The instance has its own travel times, which stand in place of the road service's.")
	}
	return notes
}

// measure replaces the instance's roads by the service's matrices.
func (f *roadFlags) measure(cmd *cobra.Command, service server.RoadProfile, in *pb.Instance, given *pb.Limits) (err error) {
	if _, err := wire.ReadInstance(in, limits.WithDefaults(given)); err != nil {
		return err
	}
	if f.own, err = roads.New(map[string]roads.Config{service.Service: roads.Config(service)}); err != nil {
		return badInput(err)
	}
	if wire.AwaitsRoads(in) {
		progress := newProgress(cmd.ErrOrStderr(), nil, isQuiet(cmd))
		matrices, notes, err := f.own.Measure(cmd.Context(), in, progress.fetched)
		progress.stop()
		if err != nil {
			return err
		}
		printNotes(cmd, notes)
		wire.AddMatrices(in, matrices)
	}
	f.request, in.Roads = in.GetRoads(), nil
	return nil
}

// trace adds the shapes to a plan where that is the command's own task. The plan
// may be nil.
func (f *roadFlags) trace(cmd *cobra.Command, in *pb.Instance, plan *pb.Solution) (notes []string) {
	if !f.request.GetShapes() || plan == nil {
		return nil
	}
	located := &pb.Instance{Depots: in.GetDepots(), Customers: in.GetCustomers(), Roads: f.request}
	traced, notes := f.own.Trace(cmd.Context(), located, plan, func(*pb.Fetch) {})
	plan.Routes = traced.GetRoutes()
	return notes
}

// tracing passes a solve's updates on, and calls trace on the result.
func (f *roadFlags) tracing(cmd *cobra.Command, in *pb.Instance, updates iter.Seq2[*pb.Update, error]) iter.Seq2[*pb.Update, error] {
	return func(yield func(*pb.Update, error) bool) {
		for update, err := range updates {
			if result := update.GetResult(); result != nil {
				result.Notes = append(result.Notes, f.trace(cmd, in, result.GetSolution())...)
			}
			if !yield(update, err) {
				return
			}
		}
	}
}
