package text

import (
	"slices"
	"strings"
)

// Dimension is what a unit measures. Each kind of thing that is counted, such as
// pallets, is a dimension of its own.
type Dimension string

// The dimensions that have several units.
const (
	Time   Dimension = "time"
	Length Dimension = "distance"
	Speed  Dimension = "speed"
	Weight Dimension = "weight"
	Volume Dimension = "volume"
)

// IsGoods reports whether orders can be measured in the dimension.
func (d Dimension) IsGoods() bool { return d != Time && d != Length && d != Speed }

// Unit is a unit of measure. The zero value stands for one that is not stated.
type Unit struct {
	Name string
	Of   Dimension
	// size is in the dimension's unit of size 1.
	size float64
}

// The units that instances are in.
var (
	Minute    = Unit{"min", Time, 1}
	Hour      = Unit{"h", Time, MinutesPerHour}
	Second    = Unit{"s", Time, 1. / 60}
	Kilometre = Unit{"km", Length, 1}
	Metre     = Unit{"m", Length, 0.001}
	Mile      = Unit{"mi", Length, kilometresPerMile}
)

const kilometresPerMile = 1.609344

func counted(name string) Unit { return Unit{name, Dimension(name), 1} }

// IsCounted reports whether the unit counts things, such as pallets.
func (u Unit) IsCounted() bool { return u.Name != "" && u.Name == string(u.Of) }

// units is the one table of units, each with its other spellings.
//
//nolint:misspell // Several languages.
var units = []struct {
	Unit
	spellings string
}{
	{Minute, "m mn mins minute minutes minuten minutos minuti minut minuter menit dakika мин минуты 分钟 分"},
	{Hour, "hr hrs hour hours std stunde stunden uur uren heure heures horas ore godz 小时"},
	{Second, "sec secs second seconds sek sekunden seconden secondes segundos seg сек секунды 秒"},
	{Unit{"ms", Time, 1. / 60_000}, "millis millisecond milliseconds"},
	{Unit{"days", Time, MinutesPerDay}, "tage dagen jours dias"},

	{Kilometre, "kms kilometre kilometres kilometer kilometers kilometros км 公里"},
	{Metre, "metre metres meter meters metros"},
	{Mile, "mile miles"},
	{Unit{"kmh", Speed, 1}, "kph kmph"},
	{Unit{"mph", Speed, kilometresPerMile}, ""},

	{Unit{"kg", Weight, 1}, "kgs kilo kilos kilogram kilograms kilogramm кг 千克 公斤"},
	{Unit{"g", Weight, 0.001}, "gram grams gramm"},
	{Unit{"t", Weight, 1000}, "ton tons tonne tonnes tonnen tonnage tonelada toneladas tonnellate mt т тонн 吨"},
	{Unit{"shortton", Weight, 907.18474}, "shorttons ustons"},
	{Unit{"lb", Weight, 0.45359237}, "lbs pound pounds"},
	{Unit{"oz", Weight, 0.028349523125}, "ounce ounces"},

	{Unit{"m3", Volume, 1}, "cbm cum mc м3 立方米"},
	{Unit{"l", Volume, 0.001}, "lt ltr ltrs litre litres liter liters litros litri dm3 л"},
	{Unit{"hl", Volume, 0.1}, "hectolitres hectoliters"},
	{Unit{"kl", Volume, 1}, "kilolitres kiloliters"},
	{Unit{"cm3", Volume, 1e-6}, "ml"},
	{Unit{"ft3", Volume, 0.028316846592}, "cuft cft cbf"},
	{Unit{"yd3", Volume, 0.764554857984}, "cuyd"},
	// American and British gallons differ by a fifth, so neither converts.
	{Unit{"gal", "gallons", 1}, "gallon gallons"},

	{counted("pallets"), "pallet pal plt plts palette palettes paletten palet palets paletes pallette skid skids bancali stellplatze palletplaatsen palety pallar paller паллеты"},
	{counted("boxes"), "box carton cartons ctn ctns karton kartons caja cajas caixas"},
	{counted("cases"), "case"},
	{counted("crates"), "crate kiste kisten kratten caisses"},
	{counted("parcels"), "parcel package packages pkgs colli colis pakete bultos paquetes"},
	{counted("cages"), "cage rollcages trolley trolleys rollcontainer rollcontainers"},
	{counted("bags"), "bag sack sacks"},
	{counted("kegs"), "keg"},
	{counted("drums"), "drum barrel barrels"},
	{counted("totes"), "tote"},
	{counted("bottles"), "bottle"},
	{counted("cylinders"), "cylinder"},
	{counted("pieces"), "piece pcs pc items stuck stk stuks piezas"},
	{Unit{"ldm", "loading metres", 1}, "lademeter laadmeter loadingmetres loadingmeters"},
}

var unitsBySpelling = func() map[string][]Unit {
	index := map[string][]Unit{}
	for _, u := range units {
		for spelling := range strings.FieldsSeq(u.Name + " " + u.spellings) {
			index[spelling] = append(index[spelling], u.Unit)
		}
	}
	return index
}()

// UnitNamed returns the unit that a word in lower case spells, if it is of one of the
// dimensions or none are given. An "m" is a minute or a metre by its dimension.
func UnitNamed(word string, of ...Dimension) (Unit, bool) {
	for _, unit := range unitsBySpelling[word] {
		if of == nil || slices.Contains(of, unit.Of) {
			return unit, true
		}
	}
	return Unit{}, false
}

// To converts a value to another unit of the same dimension. It leaves the value as
// it is if either unit is not stated.
func (u Unit) To(other Unit, value float64) float64 {
	if u.size == 0 || other.size == 0 || u == other {
		return value
	}
	return Significant(value*u.size/other.size, SheetDigits)
}

// SheetDigits is how many digits a spreadsheet keeps. Any after them are noise.
const SheetDigits = 15
