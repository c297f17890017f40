package plan

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/splitroute/splitroute/internal/format/text"
)

// spellings leads back to an id from each cell that may stand for it: what [text.Cell]
// wrote, or what a spreadsheet or another system has made of that.
type spellings map[string]string

func spellingsOf[T interface{ GetId() string }](list []T) spellings {
	ids := spellings{}
	for _, spell := range []func(string) string{asInXML, norm.NFC.String, norm.NFD.String, strings.TrimSpace, func(id string) string { return strings.TrimSpace(text.Cell(id)) }, text.Cell} {
		for _, item := range list {
			ids[spell(item.GetId())] = item.GetId()
		}
	}
	return ids
}

// id returns the cell itself if it stands for no known id.
func (s spellings) id(cell string) string { return cmp.Or(s[cell], cell) }

// asInXML replaces the control characters that a workbook cannot hold.
func asInXML(id string) string {
	return strings.Map(func(c rune) rune {
		if c < ' ' && !strings.ContainsRune("\t\n\r", c) {
			return utf8.RuneError
		}
		return c
	}, id)
}
