package sheet

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// sexagesimal matches 52°05'30"N, N 52 5.5 and 52.09 N.
var sexagesimal = regexp.MustCompile(`(?i)^([nsew])?\pZ*(-?\d{1,3}(?:\.\d+)?)\pZ*[°º]?(?:\pZ*(?:[°º]|\b)(\d\d?(?:\.\d+)?)\pZ*['′’](?:\pZ*(\d\d?(?:\.\d+)?)\pZ*(?:["″”]|''))?)?\pZ*([nsew])?$`)

func parseDegrees(value string) (float64, error) {
	// Degrees never reach a thousand, so any mark in them is a decimal one.
	pointed := strings.ReplaceAll(value, ",", ".")
	if degrees, err := table.ParseEither(pointed, "."); err == nil {
		return degrees, nil
	}
	match := sexagesimal.FindStringSubmatch(strings.Replace(pointed, "−", "-", 1))
	if match == nil {
		return 0, fmt.Errorf("%s is not a number", text.Quote(value))
	}
	const sixtieth = 1. / 60
	degrees := 0.0
	for _, part := range []string{match[4], match[3], strings.TrimPrefix(match[2], "-")} {
		number, _ := text.ParseNumber(part) // A part that is missing is 0.
		degrees = degrees*sixtieth + number
	}
	if strings.ContainsAny(match[1]+match[5], "sSwW") || strings.HasPrefix(match[2], "-") {
		return -degrees, nil
	}
	return degrees, nil
}

var (
	wellKnownPoint = regexp.MustCompile(`(?i)^(?:srid=4326;)?point\pZ*\(\pZ*(\S+)\pZ+([^\s)]+)\pZ*\)$`)
	mapLink        = regexp.MustCompile(`^(?:https?://.*?(?:@|/place/|[?&](?:q|ll|query|destination)=)|geo:|LatLng\()(-?\d+\.\d+)(?:, ?|%2C)(-?\d+\.\d+)`)
	// pairSeparators are tried in turn, since a comma may be a decimal mark.
	pairSeparators = []string{";", "/", ", ", ",", " "}
)

// splitPosition splits a cell that has both coordinates, and says if its form puts the longitude first.
func splitPosition(value string) (first, second string, lonFirst, ok bool) {
	if match := wellKnownPoint.FindStringSubmatch(value); match != nil {
		return match[1], match[2], true, true
	}
	if match := mapLink.FindStringSubmatch(value); match != nil {
		return match[1], match[2], false, true
	}
	value = strings.Trim(value, "()[] ")
	for _, separator := range pairSeparators {
		first, second, found := strings.Cut(value, separator)
		if first, second = strings.TrimSpace(first), strings.TrimSpace(second); found && isDegrees(first) && isDegrees(second) {
			return first, second, strings.ContainsAny(first, "EW") && strings.ContainsAny(second, "NS"), true
		}
	}
	return "", "", false, false
}

// isPrecisePosition tells coordinates from other pairs of numbers, by their decimals.
func isPrecisePosition(value string) bool {
	const decimals = len(".123")
	first, second, _, ok := splitPosition(value)
	isPrecise := func(number string) bool {
		i := strings.IndexAny(number, ".°")
		return i >= 0 && len(number)-i >= decimals
	}
	return ok && isPrecise(first) && isPrecise(second)
}

// isPlaced reports whether the list has coordinates.
func (l *list) isPlaced() bool { return l.all(roleLat, roleX, roleCoordinates) != nil }

// isOnEarth reports whether the list's coordinates are latitudes and longitudes.
func (l *list) isOnEarth() bool {
	both := l.column(roleCoordinates)
	return l.has(roleLat) || both != nil && !both.phrase.Has("x")
}

// locate gives a stop the location in its row, if there is one.
func (l *list) locate(row table.Row, stop *pb.Customer) {
	if both := l.cell(row, roleCoordinates); !both.isBlank() {
		l.locateByPair(both, stop)
	} else if lat, lon := l.cell(row, roleLat), l.cell(row, roleLon); !lat.isBlank() || !lon.isBlank() {
		stop.Location = source.AtLatLng(lat.degrees(lat.text, pole), lon.degrees(lon.text, dateLine))
	} else if x, y := l.cell(row, roleX), l.cell(row, roleY); !x.isBlank() || !y.isBlank() {
		stop.Location = source.AtPoint(x.coordinate(x.text), y.coordinate(y.text))
	}
}

func (l *list) locateByPair(both cell, stop *pb.Customer) {
	first, second, lonFirst, ok := splitPosition(both.text)
	words := both.phrase.Words
	lonFirst = lonFirst || table.Key(both.header) == "geometry" && strings.HasPrefix(both.text, "[") // as in GeoJSON
	if lon, lat := slices.Index(words, "lon"), slices.Index(words, "lat"); lonFirst || lon >= 0 && (lat < 0 && both.phrase.Per == "lat" || lon < lat) {
		first, second = second, first
	}
	switch {
	case !ok:
		both.fail("%s is not a latitude and a longitude, such as 52.09, 5.12", text.Quote(both.text))
		stop.Location = source.AtLatLng(0, 0)
	case l.isOnEarth():
		stop.Location = source.AtLatLng(both.degrees(first, pole), both.degrees(second, dateLine))
	default:
		stop.Location = source.AtPoint(both.coordinate(first), both.coordinate(second))
	}
}

// The largest latitude and longitude.
const pole, dateLine = 90, 180

var errEmpty = errors.New("it is empty")

func (c cell) degrees(content string, most float64) float64 {
	degrees, err := parseDegrees(content)
	switch {
	case c.isBlank():
		err = errEmpty
	case math.Abs(degrees) > most:
		degrees, err = 0, fmt.Errorf("%s is not from -%[2]v to %[2]v degrees", text.Quote(content), most)
	}
	c.check(err)
	return degrees
}

func (c cell) coordinate(content string) float64 {
	value, err := c.parse(content)
	if c.isBlank() {
		err = errEmpty
	}
	c.check(err)
	return value
}

// spot is a location that can be compared. That of a stop without one is the zero value.
type spot struct {
	first, second float64
	isKnown       bool
}

func spotOf(s source.Site) spot {
	if p := s.GetPoint(); p != nil {
		return spot{p.GetX(), p.GetY(), true}
	}
	return spot{s.GetLatLng().GetLatitude(), s.GetLatLng().GetLongitude(), s.GetLatLng() != nil}
}

// checkLocations refuses the stops that nothing places.
func (r *Reader) checkLocations() {
	if r.Instance.GetCosts() != nil || r.hasCosts || slices.ContainsFunc(r.orders.all(roleIgnore), func(c *column) bool { return c.unsure && c.phrase.Has("lat", "lon", "x", "y") }) {
		return
	}
	if !r.orders.isPlaced() {
		r.orders.fail(r.orders.header.Number, "it has no coordinates, and addresses are not looked up; add columns lat and lon, or x and y, or give a matrix with %s",
			source.Costs.As("FILE"))
		return
	}
	for _, s := range slices.Concat(r.depotLines, r.lines) {
		if !spotOf(s).isKnown {
			r.Fail(s.from.Errorf(s.row.Number, "it has no coordinates; give lat and lon, or x and y, or a matrix with %s", source.Costs))
		}
	}
}
