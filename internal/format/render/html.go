package render

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	_ "embed" // for go:embed
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/roster"
)

var (
	//go:embed sheets.html
	sheetsMarkup string
	//go:embed sheets.css
	sheetsStyle string
)

// StyleSource is what a content security policy must list under style-src for the
// "html" output to keep its looks.
func StyleSource() string {
	digest := sha256.Sum256([]byte(style()))
	return "'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'"
}

// style has the line ends that a browser hashes, however the file was checked out.
func style() string { return strings.ReplaceAll(sheetsStyle, "\r\n", "\n") }

// writeHTML writes drivers' sheets to print: a page for each vehicle, and one for
// what is not delivered.
func writeHTML(w io.Writer, v *view) error {
	sheets, err := template.New("sheets").Funcs(template.FuncMap{
		"aboard": aboard, "certainty": certainty, "contact": contactOf, "errand": errand, "outOf": outOf,
		"exact": text.Exact, "label": roster.Label, "name": nameBeside, "join": strings.Join,
		"dayFacts": v.dayFacts, "distance": v.distance, "leg": v.leg, "moment": v.moment, "remainder": v.remainder, "windows": v.windowsOf,
		"carries": v.carries, "loadingOrder": loadingOrder, "needsSmallPrint": needsSmallPrint,
	}).Parse(sheetsMarkup)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(w) // A template writes each word apart.
	err = sheets.Execute(buffered, map[string]any{
		"Title":  cmp.Or(v.Instance.GetName(), "Delivery plan"),
		"Style":  template.CSS(style()),
		"Policy": "default-src 'none'; style-src " + StyleSource(),
		"Roster": v.Roster, "Summary": v.summary(), "Timed": v.timed, "Unit": cmp.Or(v.unit, "Distance"),
	})
	return cmp.Or(err, buffered.Flush())
}

// needsSmallPrint estimates whether a day would overflow its page, but fit in smaller type.
func needsSmallPrint(vehicle *roster.Vehicle) bool {
	const (
		linesPerTrip, linesPerDrop  = 4, 3 // With the drop's line in the loading list.
		linesOnPage, linesWhenSmall = 54, 88
	)
	lines := 0
	for _, trip := range vehicle.Trips {
		lines += linesPerTrip + len(trip.GetBreaks())
		for _, drop := range trip.Drops {
			lines += linesPerDrop
			if contactOf(drop.Order).Notes != "" {
				lines++
			}
		}
	}
	return linesOnPage < lines && lines <= linesWhenSmall
}

// loadingOrder puts the last stop first, so that the first is at the doors.
func loadingOrder(trip *roster.Trip) []*roster.Drop {
	drops := slices.Clone(trip.Drops)
	slices.Reverse(drops)
	return drops
}

// carries lists a drop's further measures: "900 kg, 2 m3".
func (v *view) carries(drop *roster.Drop) string {
	var amounts []string
	for _, measure := range v.Measures {
		if amount := drop.Carries(measure); amount != 0 {
			amounts = append(amounts, text.Rounded(amount)+" "+measure)
		}
	}
	return strings.Join(amounts, ", ")
}
