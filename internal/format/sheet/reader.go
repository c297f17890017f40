// Package sheet reads orders, depots, vehicles and matrices from tables.
//
// A column gets its role from the words and the unit of its header, if its values bear that
// out. One that looks like a rule is honoured or raises a question. Reading goes on after a
// fault, so that the builder has them all at once.
package sheet

import (
	"cmp"
	"slices"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Reader reads the tables of one instance: open the file of orders, if that is a
// spreadsheet, then call Read, apply the options, and call Finish.
type Reader struct {
	*source.Builder
	choices []*choice
	tables  map[Kind]*table.Table
	// passed has the tables that are no lists.
	passed []Preview
	// maybeDepots is the title of a sheet that was passed over though it has places, or "".
	maybeDepots string
	hasCosts    bool

	// orders, depots and fleet are nil where there is no such table.
	orders, depots, fleet *list
	demand                measure
	loads                 []measure
	mentioned             mentions

	lines, depotLines []*line
	repeats           int
	times             times
	// skills has the spelling of each by its key, and flags the skill of each column of yes and no.
	skills map[string]string
	flags  map[*column]string
	// vehicleNames has the indices of the vehicle types by the keys of their names and types.
	vehicleNames map[string][]int
	vehicleIDs   map[string]bool
	// homes has the depot for each row of the fleet that has a place.
	homes map[int]string
}

// NewReader returns a reader that adds to a builder.
func NewReader(b *source.Builder) *Reader {
	r := &Reader{
		Builder: b, tables: map[Kind]*table.Table{}, skills: map[string]string{}, flags: map[*column]string{},
		vehicleNames: map[string][]int{}, vehicleIDs: map[string]bool{},
	}
	r.parseChoices()
	return r
}

// Read reads the tables that were opened, and the files that the options name. It reports false
// if there is nothing to go on with.
func (r *Reader) Read() bool {
	if !r.settleColumns() {
		return false
	}
	if r.orders != nil {
		r.RowOrder, r.PerHour = []string{}, r.orders.isOnEarth()
		r.findBareClock()
		if r.depots != nil {
			r.readDepots()
		}
		r.readOrders()
		r.placeDepots()
		r.readCommonVehicle()
	}
	r.readMatrices()
	if r.fleet != nil {
		r.readFleet()
	}
	r.checkTimes()
	if r.orders != nil {
		r.checkLocations()
		r.checkSkills()
		r.groupSites()
	}
	return true
}

// settleColumns gives every column of the lists its role. It reports false if the file of
// orders is no such thing.
func (r *Reader) settleColumns() bool {
	for _, of := range []struct {
		kind Kind
		list **list
	}{{Orders, &r.orders}, {Fleet, &r.fleet}, {Depots, &r.depots}} {
		if t := r.open(of.kind); t != nil {
			*of.list = r.newList(t, of.kind)
		}
	}
	if r.orders != nil {
		r.orders.keepChosenRows(r.Only)
	}
	for _, l := range r.lists() {
		if l.runsDownwards() {
			l.fail(source.Whole, "its headers run down its first column; put them in a row, with the values below")
			return false
		}
		l.classify()
	}
	if r.orders != nil && len(r.orders.columns)-len(r.orders.all("")) < 2 && !r.orders.isPlaced() {
		r.orders.fail(source.Whole, "it is not JSON, VRPLIB, Solomon or DIMACS, nor a spreadsheet "+
			"with a header such as: name, lat, lon, demand. %s names other headers", source.Column.As("ROLE=HEADER"))
		return false
	}
	r.refuseUnusedChoices()
	r.linkOwnMeasures()
	r.findMentions()
	for _, l := range r.lists() {
		l.settleOthers()
	}
	if r.orders != nil || r.fleet != nil {
		r.settleMeasures()
	}
	return true
}

func (r *Reader) lists() []*list {
	return slices.DeleteFunc([]*list{r.orders, r.fleet, r.depots}, func(l *list) bool { return l == nil })
}

// IsOpen reports whether the orders are in a table.
func (r *Reader) IsOpen() bool { return r.tables[Orders] != nil }

// LacksMatrix reports whether one was given and could not be read.
func (r *Reader) LacksMatrix() bool {
	return r.hasCosts && r.Instance.GetCosts() == nil || (r.TravelTimes != nil || r.tables[TravelTimes] != nil) && r.Instance.GetTravelTimes() == nil
}

// HasFleet reports whether a table or a file is meant to list the vehicles.
func (r *Reader) HasFleet() bool { return r.fleet != nil || r.Fleet != nil }

// Finish does what needs the vehicles that the options may have added.
func (r *Reader) Finish() {
	r.restrictAccess()
	r.checkLimitsPerTrip()
	for _, l := range r.lists() {
		l.noteIgnored()
	}
	if r.orders != nil && r.demand.amount != nil && r.demand.amount.faults == nil {
		r.NoteZeroDemands()
	}
	if r.orders != nil {
		if r.Demand != nil && r.demand.amount != nil {
			r.orders.ask(r.demand.amount, "it is the demand, so %s cannot be; give %s to use that", source.Demand, r.orders.assign(r.demand.amount, roleDetail))
		}
		r.orders.noteRulesInProse()
		r.noteStrays()
		r.noteDegrees()
	}
}

// DemandIsBulk reports whether the demand is a weight or a volume, and so can be split anywhere.
func (r *Reader) DemandIsBulk() bool {
	return r.demand.amount != nil && slices.Contains([]text.Dimension{text.Weight, text.Volume}, r.demand.amount.dimension())
}

// DemandName returns the header of the demand, or "demand".
func (r *Reader) DemandName() string {
	if r.demand.amount == nil {
		return string(roleDemand)
	}
	return cmp.Or(r.demand.amount.unit.Name, r.demand.amount.header)
}
