package main

import (
	"net/http"

	"github.com/spf13/pflag"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/monitor"
)

// pageFlags set up a server's web page.
type pageFlags struct{ tiles, attribution string }

func (f *pageFlags) add(flags *pflag.FlagSet) {
	flags.StringVar(&f.tiles, "tiles", "", "put streets under the page's map, from this `URL` with {z}, {x} and {y}")
	flags.StringVar(&f.attribution, "tiles-attribution", "", "the `text` that credits --tiles on the map")
}

func (f *pageFlags) handler(limits *pb.Limits) (http.Handler, error) {
	config := monitor.Config{Limits: limits}
	if f.tiles != "" || f.attribution != "" {
		var err error
		if config.Tiles, err = monitor.NewTiles(f.tiles, f.attribution); err != nil {
			return nil, badInputf("--tiles and --tiles-attribution: %w", err)
		}
	}
	return monitor.Handler(config), nil
}
