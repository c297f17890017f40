// Package vroom reads the JSON problems of the VROOM solver.
package vroom

import (
	"github.com/splitroute/splitroute/internal/format/jsondoc"
	"github.com/splitroute/splitroute/internal/format/source"
)

type (
	number = jsondoc.Number
	whole  = jsondoc.Whole
)

// problem is a file as VROOM 1.15 knows it. Times are seconds, and distances metres.
type problem struct {
	source.Origin
	jobs     []*job
	vehicles []*vehicle
	// The matrices are those of the vehicles' profile.
	durations, distances, costs jsondoc.Grid
	// lacking has each feature that has no counterpart, with where it is first used.
	lacking []lack
}

type lack struct {
	feature string
	line    int
}

type job struct {
	ID             *whole            `json:"id"`
	Description    string            `json:"description"`
	Location       []number          `json:"location"`
	LocationIndex  *whole            `json:"location_index"`
	Setup          number            `json:"setup"`
	Service        number            `json:"service"`
	SetupPerType   map[string]number `json:"setup_per_type"`
	ServicePerType map[string]number `json:"service_per_type"`
	Amount         []number          `json:"amount"` // the old name of delivery
	Delivery       []number          `json:"delivery"`
	Pickup         []number          `json:"pickup"`
	Skills         []whole           `json:"skills"`
	Priority       number            `json:"priority"`
	TimeWindows    [][]number        `json:"time_windows"`

	in jsondoc.Value
}

type vehicle struct {
	ID            *whole   `json:"id"`
	Profile       string   `json:"profile"`
	Description   string   `json:"description"`
	Type          string   `json:"type"`
	Start         []number `json:"start"`
	StartIndex    *whole   `json:"start_index"`
	End           []number `json:"end"`
	EndIndex      *whole   `json:"end_index"`
	Capacity      []number `json:"capacity"`
	Costs         rates    `json:"costs"`
	Skills        []whole  `json:"skills"`
	TimeWindow    []number `json:"time_window"`
	Breaks        []rest   `json:"breaks"`
	SpeedFactor   number   `json:"speed_factor"`
	MaxTasks      *whole   `json:"max_tasks"`
	MaxTravelTime *number  `json:"max_travel_time"`
	MaxDistance   *number  `json:"max_distance"`
	Steps         []any    `json:"steps"`

	in jsondoc.Value
}

type rates struct {
	Fixed       number `json:"fixed"`
	PerHour     number `json:"per_hour"`
	PerTaskHour number `json:"per_task_hour"`
	PerKm       number `json:"per_km"`
}

type rest struct {
	ID          whole      `json:"id"`
	Description string     `json:"description"`
	TimeWindows [][]number `json:"time_windows"`
	Service     number     `json:"service"`
	MaxLoad     []number   `json:"max_load"`
}

const (
	defaultProfile = "car"
	secondsPerHour = 3600
	metresPerKm    = 1000
)
