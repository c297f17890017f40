package roads

import (
	"context"
	"fmt"
	"math"

	"golang.org/x/sync/errgroup"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

// place is a point on Earth, in degrees.
type place struct{ Latitude, Longitude float64 }

// placeAt rounds to the six decimals that both services work with.
func placeAt(at *pb.LatLng) place {
	const scale = 1e6
	return place{math.Round(at.GetLatitude()*scale) / scale, math.Round(at.GetLongitude()*scale) / scale}
}

func (p place) distanceTo(q place) float64 {
	pair := vrp.Instance{Geometry: vrp.Sphere, Depots: []vrp.Site{{X: p.Longitude, Y: p.Latitude}, {X: q.Longitude, Y: q.Latitude}}}
	return pair.Cost(0, 1)
}

// survey is one instance on one profile. Its locations are numbered as in a
// matrix: the depots, then the customers.
type survey struct {
	*profile
	in    *pb.Instance
	reach float64
	// places has each place once, and locations those that are at it.
	places    []place
	locations map[place][]int
}

func newSurvey(p *profile, in *pb.Instance) *survey {
	s := &survey{profile: p, in: in, reach: wire.MaxSnapDistance(in.GetRoads()), locations: map[place][]int{}}
	for location := range s.size() {
		at := s.placeOf(location)
		if s.locations[at] == nil {
			s.places = append(s.places, at)
		}
		s.locations[at] = append(s.locations[at], location)
	}
	return s
}

func (s *survey) size() int { return len(s.in.GetDepots()) + len(s.in.GetCustomers()) }

type site interface {
	GetId() string
	GetLatLng() *pb.LatLng
}

func (s *survey) site(location int) site {
	if depots := s.in.GetDepots(); location < len(depots) {
		return depots[location]
	}
	return s.in.GetCustomers()[location-len(s.in.GetDepots())]
}

func (s *survey) placeOf(location int) place { return placeAt(s.site(location).GetLatLng()) }

// label names a location for a person, and field for a program.
func (s *survey) label(location int) string {
	if location < len(s.in.GetDepots()) {
		return fmt.Sprintf("depot %.40q", s.site(location).GetId())
	}
	return fmt.Sprintf("customer %.40q", s.site(location).GetId())
}

func (s *survey) field(location int) string {
	if depots := len(s.in.GetDepots()); location >= depots {
		return fmt.Sprintf("instance.customers[%d].lat_lng", location-depots)
	}
	return fmt.Sprintf("instance.depots[%d].lat_lng", location)
}

// each does count pieces of work, as many at once as the service may be called,
// until one fails.
func (s *survey) each(ctx context.Context, count int, work func(ctx context.Context, i int) error) error {
	group, working := errgroup.WithContext(ctx)
	group.SetLimit(s.calls)
	for i := 0; i < count && working.Err() == nil; i++ {
		group.Go(func() error { return work(working, i) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
