// Package format turns files into the API's messages, and results into files.
//
// [Read] is the one way in for instances and [ReadPlan] for plans; both tell the
// format from the content. A reader checks only what it needs to make sense of a
// file. The server validates the rest, and [Source.Explain] leads from its
// complaints back to the file.
package format

import (
	"fmt"
	"regexp"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
)

// Read reads an instance in any supported format and applies the options to it.
func Read(file File, options Options) (*Source, error) {
	r := newReader(options)
	if err := r.read(file); err != nil {
		return nil, err
	}
	if r.rowOrder == nil && len(r.Depots) > 0 || r.Sheet != "" && !isZip(file.Data) {
		return nil, fmt.Errorf("%s: --depot applies only to spreadsheets, and --sheet only to workbooks", file.Name)
	}
	if err := r.readSideFiles(); err != nil {
		return nil, err
	}
	if err := r.checkLocations(); err != nil {
		return nil, err
	}
	if err := r.applyOptions(); err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	r.noteStrays()
	return r.Source, nil
}

// reader holds the state of one call to Read.
type reader struct {
	Options
	*Source
	// isJSON is set for the API's own format, which is taken at its word.
	isJSON bool
	// rowOrder holds the ids of a spreadsheet's stops as it lists them, and is nil
	// for other formats.
	rowOrder []string
	// perHour is set when times are minutes, so that a speed is given per hour.
	perHour bool
	// amountUnit is the first unit of goods that a header stated.
	amountUnit statedUnit
	// sharedFleet is set when the vehicle types are one kind of vehicle, repeated
	// for each depot.
	sharedFleet bool
}

func newReader(options Options) *reader {
	options.Limits = wire.WithDefaults(options.Limits)
	return &reader{Options: options, Source: &Source{Instance: &pb.Instance{}, positions: map[string]*positions{}}}
}

var (
	// jsonOpening allows comments, so that the parser can say that JSON has none.
	jsonOpening = regexp.MustCompile(`^(\s*//.*\n)*\s*\{`)
	jsonRequest = regexp.MustCompile(`^\{\s*"(instance|options)"\s*:`)
	// planOpening matches the plans that splitroute writes.
	planOpening   = regexp.MustCompile(`^(\{\s*"(solution|routes|job|jobId)"\s*:|route\Wvehicle_type\Wdepot_id\Wstop\W|Route #?1( ".*")?:[-\d ().]+\n)`)
	vrplibKeyword = regexp.MustCompile(`(?im)^[\s\pZ]*(DIMENSION[\s\pZ:=]+\d+[\s\pZ]*$|EDGE_WEIGHT_TYPE|(NODE_COORD|DEMAND|EDGE_WEIGHT)_SECTION)`)
	vrplibOpening = regexp.MustCompile(`(?i)^(NAME|TYPE|COMMENT)\s*:`)
	solomonHeader = regexp.MustCompile(`(?im)^[\s\pZ]*(VEHICLE([\s\pZ]+NUMBER.*)?[\s\pZ]*$|CUST[\s\pZ]+NO\.?[\s\pZ]+XCOORD)`)
	dimacsOpening = regexp.MustCompile(`^(#.*\s*)*\d+([\s\pZ]+[-+\d.]+){2}`)
)

// read tells the format from the start of the file, and calls its reader.
func (r *reader) read(file File) error {
	if isZip(file.Data) {
		return r.readWorkbook(file)
	}
	text, err := r.decode(file)
	if err != nil {
		return err
	}
	at := origin{file.Name, "line"}
	switch head := strings.TrimSpace(text[:min(len(text), headBytes)]); {
	case jsonRequest.MatchString(head):
		return at.errorf(whole, `it is a request to the API; give its "instance" alone, and its options as flags`)
	case planOpening.MatchString(head):
		return at.errorf(whole, "it is a plan, where an instance was expected")
	case jsonOpening.MatchString(head):
		return r.readJSON(at, text)
	case vrplibKeyword.MatchString(head):
		return r.readVRPLIB(at, text)
	case solomonHeader.MatchString(head) && !hasStopsHeader(head):
		return r.readSolomon(at, text)
	case hasStopsHeader(head):
		return r.readCSV(file.Name, text)
	case dimacsOpening.MatchString(head):
		return r.readDIMACS(at, text)
	case vrplibOpening.MatchString(head):
		return r.readVRPLIB(at, text)
	default:
		return r.readCSV(file.Name, text)
	}
}

// checkCustomers refuses a number of customers that is past the limit.
func (r *reader) checkCustomers(count int) error {
	if limit := int(r.Limits.GetMaxCustomers()); count > limit {
		return fmt.Errorf("it has more customers than the limit of %d", limit)
	}
	return nil
}

// checkMatrix refuses a matrix whose number of locations is past the limit.
func (r *reader) checkMatrix(locations int) error {
	if limit := int(r.Limits.GetMaxMatrixLocations()); locations > limit {
		return fmt.Errorf("it needs a matrix of more locations than the limit of %d", limit)
	}
	return nil
}
