package format

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/splitroute/splitroute/internal/format/sheet"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// setters returns, for each option that names no file, what reads its value.
func setters(o *Options) map[source.Option]func(string) error {
	return map[source.Option]func(string) error{
		source.Rounding:        NewChoice(&o.Rounding, Roundings).Set,
		source.ShortestPaths:   store(&o.ShortestPaths, parseSwitch),
		source.Customers:       Into(&o.Customers, text.ParseCount),
		source.Speed:           Into(&o.Speed, parsePositive),
		source.Unit:            Into(&o.Unit, parsePositive),
		source.UnservedPenalty: Into(&o.UnservedPenalty, text.ParseAmount),
		source.Roads:           store(&o.Roads, parseSwitch),
		source.Vehicles:        Into(&o.Vehicles, parseQuota),
		source.Capacity:        Into(&o.Capacity, parsePositive),
		source.FixedCost:       Into(&o.FixedCost, text.ParseAmount),
		source.MaxDuration:     Into(&o.MaxDuration, parseSpan),
		source.OpenRoutes:      store(&o.OpenRoutes, parseSwitch),
		source.MaxVisits:       Into(&o.MaxVisits, parseQuota),
		source.MinDelivery:     Into(&o.MinDelivery, text.ParseAmount),
		source.Encoding:        store(&o.Encoding, verbatim),
		source.Decimal:         NewChoice(&o.Decimal, DecimalMarks).Set,
		source.Sheet:           store(&o.Sheet, verbatim),
		source.Depot:           add(&o.Depots, verbatim),
		source.DepotAt:         Into(&o.DepotAt, parsePlace),
		source.Table:           add(&o.Tables, parseTable),
		source.Only:            add(&o.Only, verbatim),
		source.Demand:          Into(&o.Demand, parsePositive),
		source.MaxTrips:        Into(&o.MaxTrips, parseTrips),
		source.TimesIn:         func(value string) error { return setTimesIn(o, value) },
		source.Column:          add(&o.Columns, verbatim),
	}
}

// Set gives an option its value, or one more value if it takes several. No option
// that it knows names a file, so the values may come from anyone.
func Set(options *Options, option source.Option, value string) error {
	set := setters(options)[option]
	if set == nil {
		return errors.New("there is no such option")
	}
	return set(value)
}

// ParseOptions reads options by their keys. An empty value is not given.
func ParseOptions(values map[string]string) (Options, error) {
	var options Options
	for _, key := range slices.Sorted(maps.Keys(values)) {
		value := strings.TrimSpace(values[key])
		if value == "" {
			continue
		}
		if err := Set(&options, source.Option(key), value); err != nil {
			return Options{}, source.Say("%s is no value for %s: %v", text.Quote(value), source.Option(key), err)
		}
	}
	return options, nil
}

// Into returns the setter of a flag that may be absent.
func Into[T any](target **T, parse func(string) (T, error)) func(string) error {
	return func(content string) error {
		value, err := parse(content)
		*target = &value
		return err
	}
}

func parsePositive(content string) (float64, error) {
	value, err := text.ParseNumber(content)
	if err == nil && value <= 0 {
		return 0, errors.New("must be above 0")
	}
	return value, err
}

func parseQuota(content string) (source.Quota, error) {
	switch strings.ToLower(content) {
	case "min":
		return source.Fewest, nil
	case "unlimited":
		return source.Unlimited, nil
	}
	count, err := text.ParseCount(content)
	if err != nil || count == 0 {
		return 0, errors.New("must be a whole number above 0, min or unlimited")
	}
	return source.Quota(count), nil
}

func store[T any](target *T, parse func(string) (T, error)) func(string) error {
	return func(value string) (err error) {
		*target, err = parse(value)
		return err
	}
}

func add[T any](list *[]T, parse func(string) (T, error)) func(string) error {
	return func(value string) error {
		parsed, err := parse(value)
		*list = append(*list, parsed)
		return err
	}
}

func verbatim(value string) (string, error) { return value, nil }

func parseSwitch(value string) (bool, error) {
	if on, err := strconv.ParseBool(value); err == nil {
		return on, nil
	}
	return text.ParseYes(value)
}

func parseSpan(value string) (text.Span, error) { return text.ParseSpan(value, text.ParseAmount) }

func parseTrips(value string) (source.Quota, error) {
	trips, err := parseQuota(value)
	if err != nil || trips == source.Fewest {
		return 0, errors.New("must be a whole number above 0, or unlimited")
	}
	return trips, nil
}

func parsePlace(value string) (place [2]float64, _ error) {
	numbers, err := text.ParseNumbers(strings.FieldsFunc(value, func(c rune) bool { return c == ',' || unicode.IsSpace(c) }))
	if err != nil || len(numbers) != len(place) {
		return place, errors.New("must be two numbers, such as 52.09,5.12")
	}
	return [2]float64(numbers), nil
}

func parseTable(value string) (string, error) {
	if kind, name, _ := strings.Cut(value, "="); name == "" || !slices.Contains(sheet.Kinds, sheet.Kind(strings.ToLower(kind))) {
		return "", fmt.Errorf("must be KIND=NAME, with one of the kinds %v", sheet.Kinds)
	}
	return value, nil
}

func setTimesIn(o *Options, value string) error {
	unit, known := text.UnitNamed(strings.ToLower(value), text.Time)
	if o.TimeUnit, o.BareClock = unit, strings.EqualFold(value, "clock"); !known && !o.BareClock {
		return errors.New("must be one of ms, seconds, minutes, hours, days, clock")
	}
	return nil
}
