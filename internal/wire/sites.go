package wire

import (
	"math"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

// siteMessage is what depots and customers have in common.
type siteMessage interface {
	proto.Message
	GetId() string
	GetPoint() *pb.Point
	GetLatLng() *pb.LatLng
	GetServiceTime() float64
}

func (r *instanceReader) readSites(message *pb.Instance, in *vrp.Instance) {
	if len(message.GetDepots()) == 0 {
		r.fault("depots", "needs at least one depot")
	}
	needsLocation := message.GetCosts() == nil
	for i, depot := range message.GetDepots() {
		s := r.at("depots", i)
		claimID(s, r.depots, depot.GetId(), i)
		site := r.readSite(s, depot, needsLocation)
		if window := depot.GetWindow(); window != nil {
			site.Window = readWindow(s.in("window"), window)
		}
		site.LoadingTime = s.number("loading_time", depot.GetLoadingTime())
		site.LoadingTimePerAmount = s.number("loading_time_per_amount", depot.GetLoadingTimePerAmount())
		in.Depots = append(in.Depots, site)
	}
	r.readCustomers(message.GetCustomers(), in, needsLocation)
	if r.geometry != nil {
		in.Geometry = *r.geometry
	}
}

// claimID records that id stands for index i.
func claimID(s scope, indices map[string]int, id string, i int) {
	if first, taken := indices[id]; taken {
		list, _, _ := strings.Cut(s.path, "[")
		s.fault("id", "%s is already the id of %s[%d]; each needs its own", quote(id), list, first)
	} else if id == "" {
		s.fault("id", "is required")
	} else if s.atMost("id", len(id), maxIDBytes, "bytes") {
		indices[id] = i
	}
}

func (r *instanceReader) readSite(s scope, message siteMessage, needsLocation bool) vrp.Site {
	s.known(message)
	site := vrp.Site{ID: message.GetId()}
	if point := message.GetPoint(); point != nil {
		s := s.in("point")
		s.known(point)
		r.claimGeometry(s, vrp.Plane)
		site.X, site.Y = s.between("x", point.GetX(), -largest, largest), s.between("y", point.GetY(), -largest, largest)
	} else if place := message.GetLatLng(); place != nil {
		s := s.in("lat_lng")
		s.known(place)
		r.claimGeometry(s, vrp.Sphere)
		site.Y, site.X = s.between("latitude", place.GetLatitude(), -90, 90), s.between("longitude", place.GetLongitude(), -180, 180)
	} else if needsLocation {
		s.fault("location", "needs `point` or `lat_lng`, as the instance has no `costs`")
	}
	site.ServiceTime = s.number("service_time", message.GetServiceTime())
	return site
}

func (r *instanceReader) claimGeometry(s scope, geometry vrp.Geometry) {
	if r.geometry == nil {
		r.geometry = new(geometry)
	} else if *r.geometry != geometry {
		s.fault("", "locations must be all `point` or all `lat_lng`")
	}
}

func readWindow(s scope, message *pb.TimeWindow) *vrp.Window {
	s.known(message)
	window := &vrp.Window{Start: s.number("start", message.GetStart()), End: math.Inf(1)}
	if end := message.GetEnd(); message.End != nil && !math.IsInf(end, 1) {
		if window.End = s.number("end", end); window.End == end && end < window.Start {
			s.fault("end", "the window ends at %v, before it starts at %v", end, window.Start)
		}
	}
	return window
}
