// Package format turns files into the API's instances.
//
// [Read] is the one way in. It tells the format from the content, and calls a reader
// in one of the packages below this one. A reader checks only what it needs to make sense of a
// file. The server validates the rest, and [Explain] leads from its
// complaints back to the file.
package format

import (
	"regexp"
	"strings"

	"github.com/splitroute/splitroute/internal/format/academic"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/sheet"
	"github.com/splitroute/splitroute/internal/format/source"
)

// What a caller of [Read] gives and gets.
type (
	File    = source.File
	Options = source.Options
	Source  = source.Source
)

// Read reads an instance in any supported format and applies the options to it.
func Read(file File, options Options) (*Source, error) {
	b := source.NewBuilder(options)
	sheets := &sheet.Reader{Builder: b}
	if err := read(b, sheets, file); err != nil {
		return nil, err
	}
	if b.RowOrder == nil && len(b.Depots) > 0 || b.Sheet != "" && !source.IsZip(file.Data) {
		return nil, source.Lines(file.Name).Errorf(source.Whole, "%s applies only to spreadsheets, and %s only to workbooks", source.Depot, source.Sheet)
	}
	if err := sheets.ReadSideFiles(); err != nil {
		return nil, err
	}
	if err := sheets.CheckLocations(); err != nil {
		return nil, err
	}
	if err := applyOptions(b); err != nil {
		return nil, source.Lines(file.Name).Wrap(source.Whole, err)
	}
	sheets.NoteStrays()
	return b.Source, nil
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
		return sheets.ReadWorkbook(file)
	}
	content, err := b.Decode(file)
	if err != nil {
		return err
	}
	at := source.Lines(file.Name)
	switch head := strings.TrimSpace(source.Head(content)); {
	case jsonRequest.MatchString(head):
		return at.Errorf(source.Whole, `it is a request to the API; give its "instance" alone, and its options as flags`)
	case planOpening.MatchString(head):
		return at.Errorf(source.Whole, "it is a plan, where an instance was expected")
	case apijson.Opens(head):
		return apijson.Read(b, at, content)
	case academic.OpensCordeau(head):
		return academic.ReadCordeau(b, at, content)
	case vrplibKeyword.MatchString(head):
		return academic.ReadVRPLIB(b, at, content)
	case solomonHeader.MatchString(head) && !sheet.Opens(head):
		return academic.ReadSolomon(b, at, content)
	case sheet.Opens(head):
		return sheets.ReadCSV(file.Name, content)
	case dimacsOpening.MatchString(head):
		return academic.ReadDIMACS(b, at, content)
	case vrplibOpening.MatchString(head):
		return academic.ReadVRPLIB(b, at, content)
	default:
		return sheets.ReadCSV(file.Name, content)
	}
}
