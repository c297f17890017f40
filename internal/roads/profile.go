package roads

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/internal/wire"
)

// The values of [Config.Service].
const (
	OSRM     = "osrm"
	Valhalla = "valhalla"
)

const (
	defaultCalls   = 4
	defaultTimeout = 30 * time.Second
)

// Config describes a road service. Its fields are documented with
// server.RoadProfile, which converts to it.
type Config struct {
	Service, URL, Mode                      string
	Height, Width, Length, Weight, AxleLoad float64
	Block, Calls                            int
	Timeout                                 time.Duration
}

// profile is a road service under its name.
type profile struct {
	service
	endpoint *endpoint
	// name is the operator's, kind is "OSRM" or "Valhalla", and vehicle is what it
	// routes for.
	name, kind, vehicle string
	// One call has at most block × block pairs of places, or a route of maxStops.
	block, maxStops int
	calls           int
}

var plainName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]{0,39}$`)

const plainNameRule = "must be at most 40 letters, digits, dots, hyphens and underscores, and start with a letter or digit"

// CheckName returns an error unless a profile may have this name.
func CheckName(name string) error {
	if !plainName.MatchString(name) {
		return errors.New("the name of a road profile " + plainNameRule)
	}
	return nil
}

// Check returns what [New] would find wrong with a service.
func (c Config) Check() error {
	_, err := newProfile("", c)
	return err
}

func newProfile(name string, c Config) (*profile, error) {
	at, err := parseAddress(c.URL)
	switch {
	case err != nil:
		return nil, err
	case c.Block < 0 || c.Calls < 0 || c.Timeout < 0:
		return nil, errors.New("block, calls and timeout must not be negative")
	case c.Mode != "" && !plainName.MatchString(c.Mode):
		return nil, errors.New("the mode " + plainNameRule)
	}
	dimensions, inWords, err := c.dimensions()
	if err != nil {
		return nil, err
	}
	p := &profile{name: name, calls: cmp.Or(c.Calls, defaultCalls)}
	p.endpoint = newEndpoint(at, p.calls, cmp.Or(c.Timeout, defaultTimeout))
	// The sizes are within what each service allows as it is shipped.
	switch c.Service {
	case OSRM:
		if len(dimensions) > 0 {
			return nil, errors.New("OSRM takes a vehicle's dimensions when its map is prepared; only Valhalla takes them with each call")
		}
		p.kind, p.vehicle, p.block, p.maxStops = "OSRM", c.Mode, cmp.Or(c.Block, 100), 100
		p.service = osrm{p.endpoint, cmp.Or(c.Mode, "driving")}
	case Valhalla:
		costing := cmp.Or(c.Mode, "auto")
		if len(dimensions) > 0 {
			if costing = cmp.Or(c.Mode, "truck"); costing != "truck" {
				return nil, errors.New("a vehicle's dimensions need the mode truck")
			}
		}
		p.kind, p.vehicle, p.block, p.maxStops = "Valhalla", costing+inWords, cmp.Or(c.Block, 50), 20
		p.service = valhalla{p.endpoint, costing, dimensions}
	default:
		return nil, fmt.Errorf("the service must be %q or %q", OSRM, Valhalla)
	}
	return p, nil
}

// dimensions returns those that are set, as Valhalla's options and in words. It
// refuses one beyond Valhalla's range, for which that would take its default.
func (c Config) dimensions() (options map[string]float64, words string, err error) {
	options = map[string]float64{}
	for _, d := range []struct {
		option, unit string
		value, most  float64
	}{
		{"height", "m", c.Height, 10}, {"width", "m", c.Width, 10}, {"length", "m", c.Length, 50},
		{"weight", "t", c.Weight, 100}, {"axle_load", "t", c.AxleLoad, 40},
	} {
		name := strings.ReplaceAll(d.option, "_", " ")
		if inRange := d.value >= 0 && d.value <= d.most; !inRange {
			return nil, "", fmt.Errorf("the %s must be from 0 to %v %s, not %v", name, d.most, d.unit, d.value)
		}
		if d.value > 0 {
			options[d.option] = d.value
			words += fmt.Sprintf(", %s %v %s", name, d.value, d.unit)
		}
	}
	return options, words, nil
}

// explain turns an error met in asking the service into a status error.
func (p *profile) explain(ctx context.Context, err error) error {
	if _, isStatus := status.FromError(err); isStatus {
		return err
	}
	if ctx.Err() != nil {
		return status.FromContextError(ctx.Err()).Err()
	}
	which := fmt.Sprintf("%s at %v", p.kind, p.endpoint.address)
	if !strings.EqualFold(p.name, p.kind) {
		which += fmt.Sprintf(" (road profile %q)", p.name)
	}
	return wire.RoadsUnavailable(which + " " + err.Error())
}
