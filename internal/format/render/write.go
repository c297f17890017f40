// Package render writes results as tables, sheets and maps.
package render

import (
	"errors"
	"fmt"
	"io"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/roster"
)

// Outputs names the formats of [Write].
var Outputs = []string{"text", "json", "csv", "html", "xlsx", "geojson", "sol"}

// writers are for all outputs but JSON, which needs no view.
var writers = map[string]func(io.Writer, *view) error{
	"text":    writeText,
	"csv":     writeCSV,
	"html":    writeHTML,
	"xlsx":    writeWorkbook,
	"geojson": writeGeoJSON,
	"sol":     writeSol,
}

// CanWrite returns an error if plans for the instance cannot be written as output.
func CanWrite(output string, in *pb.Instance) error {
	switch {
	case !slices.Contains(Outputs, output):
		return fmt.Errorf("there is no output %s", text.Quote(output))
	case output == "geojson" && !source.IsGeographic(in):
		return errors.New("GeoJSON needs a latitude and a longitude for every stop")
	default:
		return nil
	}
}

// Write writes a result as one of the [Outputs]. All but "text" and "json" hold only
// a plan, and write nothing if there is none.
func Write(w io.Writer, output string, in *pb.Instance, result *pb.Result) error {
	if err := CanWrite(output, in); err != nil {
		return err
	}
	if output == "json" {
		return apijson.Write(w, result)
	}
	if result.GetSolution() == nil && output != "text" {
		return nil
	}
	return writers[output](w, newView(in, result))
}

// Summary says in one sentence what a plan costs and uses.
func Summary(in *pb.Instance, solution *pb.Solution) string {
	return newView(in, &pb.Result{Solution: solution}).summary()
}

// SharedOrders counts the customers that get more than one visit.
func SharedOrders(solution *pb.Solution) int { return roster.New(nil, solution).SharedOrders() }
