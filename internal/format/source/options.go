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
	OpenRoutes  bool

	MaxVisits   *Quota
	MinDelivery *float64

	Encoding string
	Decimal  rune
	Sheet    string
	Depots   []string
	Columns  []string

	// Fleet, Costs and TravelTimes are spreadsheets that replace those parts.
	Fleet, Costs, TravelTimes *File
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
