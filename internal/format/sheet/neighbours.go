package sheet

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Some headers mean one thing or another by the columns beside them, or by their values.

// tellMinimumFromMinutes reads "tw_min" as the start of a window where "tw_max" is its end.
func (l *list) tellMinimumFromMinutes() {
	keys := map[string]bool{}
	for _, c := range l.columns {
		keys[table.Key(c.header)] = true
	}
	for _, c := range l.columns {
		if stem, isMin := strings.CutSuffix(table.Key(c.header), "min"); isMin && keys[stem+"max"] {
			c.phrase = readHeader(stem + " minimum")
		}
	}
}

// tellSpacesTaken reads an order's "Pallet spaces" as those that it takes, and not as a capacity.
func (l *list) tellSpacesTaken() {
	for _, c := range l.columns {
		if l.kind == Orders && c.phrase.Has("goods") && len(c.phrase.Words) == 2 && spaces.MatchString(c.header) {
			c.phrase.Words = []string{"goods"}
		}
	}
}

var spaces = regexp.MustCompile(`(?i)(?:spaces|positions)$`)

// endPairs are words for "from" and "to" that mean other things on their own.
var endPairs = map[string]string{"van": "tot", "od": "do", "de": "a", "da": "a", "с": "до", "lb": "ub", "et": "lt"}

var lastWord = regexp.MustCompile(`^(.*?)([\pL\pM]+)\PL*$`)

// tellEnds finds the start and the end of a window by such a pair, side by side.
func (l *list) tellEnds() {
	for i := 1; i < len(l.columns); i++ {
		from, to := l.columns[i-1], l.columns[i]
		first, second := lastWord.FindStringSubmatch(from.header), lastWord.FindStringSubmatch(to.header)
		if first == nil || second == nil || first[1] != second[1] || endPairs[table.Key(first[2])] != table.Key(second[2]) {
			continue
		}
		if from.fitsMostly(isClock) && to.fitsMostly(isClock) || from.phrase.Has("window", "time") || table.Key(from.header) == "et" {
			from.phrase, to.phrase = readHeader(first[1]+" start"), readHeader(first[1]+" end")
		}
	}
}

// numberSecondCopies reads "From.1" beside "From" as the second window, as programs rename a
// header that comes twice.
func (l *list) numberSecondCopies() {
	for _, c := range l.all(numberedRoles...) {
		mark := strings.LastIndexAny(c.header, "._")
		if !c.chosen && mark > 0 && c.phrase.Number > 0 && l.find(c.header[:mark]) != nil && l.find(c.header[:mark+1]+"1") != nil {
			c.number++
		}
	}
}

// pairLoneEnds makes one window of "Opens (am)" and "Closes (pm)".
func (l *list) pairLoneEnds() {
	if starts, ends := l.all(roleStart), l.all(roleEnd); len(starts) == 1 && len(ends) == 1 {
		ends[0].number = starts[0].number
	}
}

// askAboutAvailability asks whose "Available from" it is, unless "Available to" makes a window of it.
func (l *list) askAboutAvailability() {
	isAvailability := func(c *column) bool { return !c.chosen && c.phrase.Has("available") }
	if starts := where(l.all(roleStart), isAvailability); l.kind == Orders && len(starts) > 0 && len(where(l.all(roleEnd), isAvailability)) == 0 {
		c := starts[0]
		l.ask(c, "it may say when the goods can be loaded, or when the customer takes them; give %s or %s", l.assign(c, roleRelease), l.assign(c, roleStart))
		c.role = roleRelease
	}
}

// tellDepotsFromShifts takes a fleet's Start and End for depots if they are the same in each row.
func (l *list) tellDepotsFromShifts() {
	start, end := l.column(roleStart), l.column(roleEnd)
	if start != nil && end != nil && !start.chosen && len(start.values) > 0 && slices.Equal(start.values, end.values) && start.fitsMostly(isNumber) {
		start.role, end.role = roleHome, roleEndDepot
	}
}

// tellCountsFromNames settles a fleet's "No" or "Nombre", which may count vehicles or name them.
func (l *list) tellCountsFromNames() {
	const manyVehicles, manyRows = 100, 3
	for _, c := range l.all(roleCount, roleVehicle) {
		if c.chosen || !c.isBare() || !c.fitsAll(isNumber) {
			continue
		}
		first, _ := strconv.Atoi(c.values[0])
		runsOn := len(c.values) > 1
		for i, value := range c.values {
			runsOn = runsOn && value == strconv.Itoa(first+i)
		}
		switch {
		case table.Key(c.header) == "nombre" && !runsOn:
			c.role = roleCount
		case !c.phrase.Has("no") || c.role != roleCount:
		case c.index == 0 && (runsOn || first >= manyVehicles):
			c.role = roleVehicle
		case runsOn && (len(c.values) >= manyRows || first >= manyVehicles):
			l.ask(c, "it may count the vehicles or number them; give %s or %s", l.assign(c, roleVehicle), l.assign(c, roleCount))
		}
	}
}

// tellPayloadFromOwnWeight takes "Vehicle weight" for no limit.
func (l *list) tellPayloadFromOwnWeight() {
	for _, c := range l.all(roleLoadLimit) {
		if !c.chosen && c.phrase.Has("vehicle") && c.phrase.Has("weight") && !c.phrase.Has("max", "capacity", "payload", "amount") {
			c.role, c.phrase.Words = "", append(c.phrase.Words, "tare")
		}
	}
}

// tellLatitudes exchanges the columns of latitudes and longitudes if all of the first lie beyond the poles.
func (l *list) tellLatitudes() {
	within := func(least, most float64) func(string) bool {
		return func(value string) bool {
			degrees, err := parseDegrees(value)
			return err == nil && degrees != math.Trunc(degrees) && least < math.Abs(degrees) && math.Abs(degrees) <= most
		}
	}
	lat, lon := l.column(roleLat), l.column(roleLon)
	if lat != nil && lon != nil && !lat.chosen && len(lat.values) > 1 && lat.fitsAll(within(pole, dateLine)) && lon.fitsAll(within(0, pole)) {
		lat.role, lon.role, lat.loose, lon.loose = roleLon, roleLat, true, true
	}
}

// tellPlaneFromEarth takes pairs of whole numbers that lie far apart for x and y.
func (l *list) tellPlaneFromEarth() {
	const widestInDegrees = 10
	c := l.column(roleCoordinates)
	if c == nil || len(c.values) == 0 || c.phrase.Has("lat", "lon", "x") {
		return
	}
	var xs, ys []float64
	for _, value := range c.values {
		first, second, _, _ := splitPosition(value)
		x, err := parseLoosely(first)
		y, _ := parseLoosely(second)
		if xs, ys = append(xs, x), append(ys, y); err != nil || x != math.Trunc(x) || y != math.Trunc(y) {
			return
		}
	}
	if max(slices.Max(xs)-slices.Min(xs), slices.Max(ys)-slices.Min(ys)) > widestInDegrees {
		c.phrase.Words = append(c.phrase.Words, "x")
		l.reader.Notef("%s: %s has whole numbers far apart, so they were taken for x and y.", l.Name(), text.Quote(c.header))
	}
}
