package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/table"
)

// Detail is what an order's detail tells the driver.
type Detail int

// The details that a driver's sheet has a place for.
const (
	OtherDetail Detail = iota
	Street
	Town
	Phone
	Remark
)

var streetHeader = regexp.MustCompile(`add?res|addr|street|strasse|straße|direccion|endereco|indirizzo`)

// DetailOf tells from its name what a detail is.
func DetailOf(name string) Detail {
	p := readHeader(name)
	says := func(word string, beside ...string) bool {
		return p.Has(word) && !slices.ContainsFunc(p.Words, func(other string) bool { return other != word && !slices.Contains(beside, other) })
	}
	isAddress := says("address", "customer", "place", "delivery", "to", "code", "line")
	switch {
	case isAddress && streetHeader.MatchString(table.Key(name)):
		return Street
	case isAddress:
		return Town
	case says("phone", "customer", "place", "no"):
		return Phone
	case says("note", "driver", "customer", "order"):
		return Remark
	default:
		return OtherDetail
	}
}

// What the API takes.
const longestName, longestDetail, mostDetails = 256, 2000, 32

func (l *list) details(row table.Row) (details map[string]string) {
	for _, c := range l.columns {
		if value := row.Cell(c.index); c.role == roleDetail && !table.IsBlank(value) && len(details) < mostDetails {
			if details == nil {
				details = map[string]string{}
			}
			key := clip(c.header, longestName)
			if _, taken := details[key]; taken || key == "" {
				key = l.address(c)
			}
			details[key] = clip(value, longestDetail)
		}
	}
	return details
}

// clip cuts a text for people to so many bytes.
func clip(content string, most int) string {
	if len(content) <= most {
		return content
	}
	return strings.ToValidUTF8(content[:most-len("…")], "") + "…"
}
