package source

import (
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Options say how to read an instance, and what to change in it. The zero value
// changes nothing.
type Options struct {
	Rounding        pb.Rounding
	ShortestPaths   bool
	Customers       *int
	Speed           *float64
	Unit            *float64
	UnservedPenalty *float64
	// Roads says that a road service will give the travel times, in minutes.
	Roads bool

	Vehicles    *Quota
	Capacity    *float64
	FixedCost   *float64
	MaxDuration *text.Span
	MaxTrips    *Quota
	OpenRoutes  bool

	MaxVisits   *Quota
	MinDelivery *float64

	Encoding string
	Decimal  rune
	Sheet    string
	// Depots has the ids of the rows that are depots.
	Depots []string
	// DepotAt is the place of the one depot: its latitude and longitude, or x and y.
	DepotAt *[2]float64
	// Columns has roles as [TABLE.]ROLE[:UNIT]=HEADER, and Tables kinds as KIND=NAME.
	Columns, Tables []string
	// Only has conditions on the rows of orders, as HEADER=VALUE.
	Only []string
	// Demand is that of each order in a spreadsheet that has no column for it.
	Demand *float64
	// TimeUnit is that of a spreadsheet's times which state none. With BareClock, such a
	// time as 830 or 8.30 is a clock time instead.
	TimeUnit  text.Unit
	BareClock bool

	// DepotFile, Fleet, Costs and TravelTimes are spreadsheets that replace those parts.
	DepotFile, Fleet, Costs, TravelTimes *File
	// Limits bound what is read. Nil means the default limits.
	Limits *pb.Limits
}

// Quota is a number of vehicles or visits, or one of two special values.
type Quota int

const (
	// Fewest is as few as the demand needs.
	Fewest Quota = -1
	// Unlimited lifts the limit.
	Unlimited Quota = -2
)
