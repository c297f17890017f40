// Package format turns files into the API's instances.
//
// [Read] is the one way in. It tells the format from the content, and calls a reader
// in one of the packages below this one. A reader checks only what it needs to make sense of a
// file. The server validates the rest, and [Explain] leads from its
// complaints back to the file.
package format

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/academic"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/foreign"
	"github.com/splitroute/splitroute/internal/format/plan"
	"github.com/splitroute/splitroute/internal/format/roadtable"
	"github.com/splitroute/splitroute/internal/format/sheet"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/vroom"
)

type (
	// File is a file's name and content.
	File = source.File
	// Options say how to read an instance.
	Options = source.Options
	// Source is an instance with where its parts came from.
	Source = source.Source
)

// Read reads an instance in any supported format and applies the options to it. Its error
// is a [source.Errors] with all the faults that were found.
func Read(file File, options Options) (*Source, error) {
	b, _ := build(file, options)
	if faults := b.Faults(); faults != nil {
		return nil, faults
	}
	return b.Source, nil
}

// build reads on after a fault, wherever the rest can still be made sense of.
func build(file File, options Options) (*source.Builder, *sheet.Reader) {
	b, at := source.NewBuilder(options), source.Lines(file.Name)
	sheets := sheet.NewReader(b)
	if err := read(b, sheets, file); err != nil {
		b.Fail(err)
		return b, sheets
	}
	for _, option := range misplaced(options, sheets.IsOpen()) {
		b.Fail(at.Errorf(source.Whole, "%s applies only to spreadsheets", option))
	}
	if b.Sheet != "" && !source.IsZip(file.Data) {
		b.Fail(at.Errorf(source.Whole, "%s applies only to workbooks", source.Sheet))
	}
	if sheets.Read() {
		applyOptions(b, sheets, at)
		sheets.Finish()
	}
	return b, sheets
}

// misplaced returns the options that are given though they need a spreadsheet of orders.
func misplaced(o Options, isSheet bool) (options []source.Option) {
	for option, given := range map[source.Option]bool{
		source.Depot: o.Depots != nil, source.DepotAt: o.DepotAt != nil, source.DepotFile: o.DepotFile != nil,
		source.Only: o.Only != nil, source.Demand: o.Demand != nil,
	} {
		if given && !isSheet {
			options = append(options, option)
		}
	}
	slices.Sort(options)
	return options
}

var (
	jsonRequest = regexp.MustCompile(`^\{\s*"(instance|options)"\s*:`)
	// planOpening matches the plans that splitroute writes.
	planOpening   = regexp.MustCompile(`^(\{\s*"(solution|routes|job|jobId)"\s*:|route\Wvehicle_type\Wdepot_id\Wstop\W|Route #?1( ".*")?( vehicle \d+)?:[-\d ().]+\n)`)
	vrplibKeyword = regexp.MustCompile(`(?im)^[\s\pZ]*(DIMENSION[\s\pZ:=]+\d+[\s\pZ]*$|EDGE_WEIGHT_TYPE|(NODE_COORD|DEMAND|EDGE_WEIGHT)_SECTION)`)
	vrplibOpening = regexp.MustCompile(`(?i)^(NAME|TYPE|COMMENT)\s*:`)
	solomonHeader = regexp.MustCompile(`(?im)^[\s\pZ]*(VEHICLE([\s\pZ]+NUMBER.*)?[\s\pZ]*$|CUST[\s\pZ]+NO\.?[\s\pZ]+XCOORD)`)
	dimacsOpening = regexp.MustCompile(`^(#.*\s*)*\d+([\s\pZ]+[-+\d.]+){2}`)
)

// read tells the format from the start of the file, and calls its reader.
func read(b *source.Builder, sheets *sheet.Reader, file File) error {
	if source.IsZip(file.Data) {
		return readWorkbook(b, sheets, file)
	}
	content, err := b.Decode(file)
	if err != nil {
		return err
	}
	at := source.Lines(file.Name)
	switch head := strings.TrimSpace(source.Head(content)); {
	case planOpening.MatchString(head):
		return at.Wrap(source.Whole, errPlan)
	case apijson.Opens(head):
		return readJSON(b, at, content)
	case foreign.OfText(head) != "":
		return at.Errorf(source.Whole, "%s", foreign.OfText(head))
	case academic.OpensCordeau(head):
		return academic.ReadCordeau(b, at, content)
	case vrplibKeyword.MatchString(head):
		return academic.ReadVRPLIB(b, at, content)
	case solomonHeader.MatchString(head) && !sheet.Opens(head):
		return academic.ReadSolomon(b, at, content)
	case sheet.Opens(head):
		return sheets.OpenCSV(file.Name, content)
	case dimacsOpening.MatchString(head):
		return academic.ReadDIMACS(b, at, content)
	case vrplibOpening.MatchString(head):
		return academic.ReadVRPLIB(b, at, content)
	default:
		return sheets.OpenCSV(file.Name, content)
	}
}

var errPlan = errors.New("it is a plan, where an instance was expected")

func readWorkbook(b *source.Builder, sheets *sheet.Reader, file File) error {
	book, err := table.OpenWorkbook(b, file)
	switch {
	case err != nil:
		return err
	case plan.IsRoster(book):
		return source.Lines(file.Name).Wrap(source.Whole, errPlan)
	default:
		return sheets.OpenWorkbook(book)
	}
}

// readJSON tells by its keys whose JSON an object is.
func readJSON(b *source.Builder, at source.Origin, content string) error {
	if vroom.Opens(content) {
		return vroom.Read(b, at, content)
	}
	if name := foreign.OfJSON(content); name != "" {
		return at.Errorf(source.Whole, "%s", name)
	}
	switch {
	case jsonRequest.MatchString(strings.TrimSpace(source.Head(content))):
		return at.Errorf(source.Whole, `it is a request to the API; give its "instance" alone, and its options apart`)
	case roadtable.Opens(content):
		return at.Errorf(source.Whole, "it is a road service's matrix, which has no orders; give it as %s beside them", source.Costs)
	}
	return apijson.Read(b, at, content)
}
