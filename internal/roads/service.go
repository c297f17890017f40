// Package roads asks a road service, OSRM or Valhalla, for the distances and times
// between the locations of an instance, and for the paths of a plan.
//
// Errors that leave the package are gRPC status errors, except for those about a
// configuration. None holds more of a service's URL than its scheme and host.
package roads

import (
	"context"
	"errors"
	"fmt"
)

// service is one kind of road service. Distances are in kilometres. A place is
// moved to a road within reach, by preference one of the main network.
type service interface {
	// locate returns how far each place would be moved if reach had no limit, which
	// is +Inf where the service finds no road.
	locate(ctx context.Context, places []place) ([]float64, error)
	// nearest returns how far the nearest road is, even one that leads nowhere.
	nearest(ctx context.Context, p place) (float64, error)
	table(ctx context.Context, from, to []place, reach float64) (*table, error)
	// route returns the path from each stop to the next.
	route(ctx context.Context, stops []place, reach float64) ([]path, error)
}

// Refusals of a whole call, after which its parts may still be answered.
var (
	errTooBig = errors.New("too big")
	errNoWay  = errors.New("no way")
)

// refusal is a service's own explanation of why it gave no answer.
type refusal struct {
	message string
	kind    error // errTooBig, errNoWay or nil
}

func (r *refusal) Error() string { return "refused a call: " + r.message }
func (r *refusal) Unwrap() error { return r.kind }

func rubbish(format string, args ...any) error {
	return fmt.Errorf("gave an answer that makes no sense: "+format, args...)
}

const (
	metresPerKilometre = 1000
	secondsPerMinute   = 60
)

// reachInMetres has a margin, as each service measures in a way of its own.
func reachInMetres(reach float64) int {
	const margin, aroundTheEarth = 1.02, 40_000
	return int(min(reach, aroundTheEarth)*margin*metresPerKilometre) + 1
}

// path is a line of latitudes and longitudes.
type path = [][]float64
