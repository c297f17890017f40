package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// A workbook is read here, and not by the library that writes them. That one takes
// broken XML for the end of a sheet, and builds every style and empty cell in memory.

// Workbook is an open XLSX file.
type Workbook struct {
	at      source.Origin
	parts   map[string]*zip.File
	sheets  []sheetPart
	texts   []string
	formats []numberFormat
	// epoch is the day whose number is 0.
	epoch   time.Time
	decimal rune
	// cellsLeft and bytesLeft are how many more cells, and how much of their text, may be read.
	cellsLeft, bytesLeft int
}

type sheetPart struct {
	title, path string
	hidden      bool
}

// OpenWorkbook reads what the sheets of a workbook share.
func OpenWorkbook(b *source.Builder, file source.File) (*Workbook, error) {
	const typeWithin = 200 // An OpenDocument file starts with its type.
	limit := b.Limits.GetMaxMessageBytes()
	w := &Workbook{at: source.Lines(file.Name), decimal: b.Decimal, cellsLeft: maxCells(b), bytesLeft: int(limit)}
	if bytes.Contains(file.Data[:min(len(file.Data), typeWithin)], []byte("opendocument")) {
		return nil, w.at.Errorf(source.Whole, "it is an OpenDocument file; save it as XLSX or CSV")
	}
	err := w.index(file.Data, uint64(limit))
	if err == nil {
		err = w.readContents()
	}
	if err != nil {
		return nil, w.at.Errorf(source.Whole, "it cannot be read as an XLSX workbook: %v", err)
	}
	return w, nil
}

// index lists the parts of the archive. Their stated sizes hold, since reading past one fails.
func (w *Workbook) index(data []byte, limit uint64) error {
	// Real sheets shrink to a tenth or so, since each cell states its place.
	const mostShrunk, alwaysAllowed = 100, 2 << 20
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return errors.New("it is damaged or cut off")
	}
	w.parts = map[string]*zip.File{}
	limit = min(limit, alwaysAllowed+mostShrunk*uint64(len(data)))
	left := limit
	for _, part := range archive.File {
		if part.UncompressedSize64 > left {
			return fmt.Errorf("it unpacks to more than the limit of %d bytes for a file of its size", limit)
		}
		left -= part.UncompressedSize64
		w.parts[partKey(part.Name)] = part
	}
	return nil
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// link leads from one part to another.
type link struct{ id, kind, path string }

// links returns where a part leads. The archive itself is the part "".
func (w *Workbook) links(part string) (links []link, err error) {
	folder, name := path.Split(part)
	err = w.walk(folder+"_rels/"+name+".rels", visitor{open: func(e element) error {
		if target := e.attribute("Target"); e.name == "Relationship" {
			if !path.IsAbs(target) {
				target = path.Join(folder, target)
			}
			links = append(links, link{e.attribute("Id"), path.Base(e.attribute("Type")), partKey(target)})
		}
		return nil
	}})
	return links, err
}

func (w *Workbook) readContents() error {
	top, err := w.links("")
	main := slices.IndexFunc(top, func(l link) bool { return l.kind == "officeDocument" })
	if err != nil || main < 0 {
		return errors.New("it is an archive of something else")
	}
	if strings.HasSuffix(top[main].path, ".bin") {
		return errors.New("it is a binary XLSB workbook; save it as XLSX or CSV")
	}
	links, err := w.links(top[main].path)
	if err != nil {
		return err
	}
	if err := w.readSheetList(top[main].path, links); err != nil {
		return err
	}
	// A second link of a kind would only read a large part again.
	for kind, read := range map[string]func(string) error{"sharedStrings": w.readTexts, "styles": w.readFormats} {
		if i := slices.IndexFunc(links, func(l link) bool { return l.kind == kind }); i >= 0 && w.parts[links[i].path] != nil {
			err = cmp.Or(err, read(links[i].path))
		}
	}
	return err
}

func (w *Workbook) readSheetList(part string, links []link) error {
	const mostSheets = 1000
	byID, taken := map[string]link{}, map[string]bool{}
	for _, l := range links {
		byID[l.id] = l
	}
	w.epoch = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	err := w.walk(part, visitor{open: func(e element) error {
		switch to := byID[e.attribute("id")]; {
		case e.name == "workbookPr" && e.isOn("date1904"):
			w.epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
		case e.name != "sheet" || to.kind != "worksheet" && to.kind != "":
		case len(w.sheets) == mostSheets:
			return fmt.Errorf("it has more sheets than the limit of %d", mostSheets)
		case to.path == "" || taken[to.path]:
			return fmt.Errorf("the sheet %s is missing", text.Quote(e.attribute("name")))
		default:
			taken[to.path] = true
			w.sheets = append(w.sheets, sheetPart{e.attribute("name"), to.path, cmp.Or(e.attribute("state"), "visible") != "visible"})
		}
		return nil
	}})
	if err == nil && len(w.VisibleSheets()) == 0 {
		return errors.New("it has no sheets, or all are hidden")
	}
	return err
}

// readTexts reads the texts that cells refer to by number.
func (w *Workbook) readTexts(part string) error {
	var content richText
	return w.walk(part, visitor{
		open: func(e element) error { content.open(e.name); return nil },
		text: content.add,
		close: func(name string) error {
			if content.close(name); name == "si" {
				w.texts = append(w.texts, content.take())
			}
			if len(w.texts) > w.cellsLeft {
				return errTooManyCells
			}
			return nil
		},
	})
}

// Name returns the name of the file.
func (w *Workbook) Name() string { return w.at.File }

// Sheets returns the titles of all sheets.
func (w *Workbook) Sheets() []string { return w.titles(true) }

// VisibleSheets returns the titles of the sheets that are not hidden. There is at least one.
func (w *Workbook) VisibleSheets() []string { return w.titles(false) }

func (w *Workbook) titles(hiddenToo bool) (titles []string) {
	for _, sheet := range w.sheets {
		if hiddenToo || !sheet.hidden {
			titles = append(titles, sheet.title)
		}
	}
	return titles
}

// firstSheet reads the first sheet of a workbook that is not hidden.
func firstSheet(b *source.Builder, file source.File) (*Table, error) {
	book, err := OpenWorkbook(b, file)
	if err != nil {
		return nil, err
	}
	t, _, err := book.Sheet(book.VisibleSheets()[0], math.MaxInt)
	return t, err
}
