// Package examples holds the built-in examples. Their towns are real, and their
// customers are made up.
package examples

import _ "embed" // for go:embed

// Each is the protobuf JSON of an Instance.
var (
	// Flour is pallets of flour from a mill near Utrecht, on trucks that make one trip.
	//
	//go:embed flour.json
	Flour []byte

	// Day is a builders' merchant near Leicester, whose trucks reload, and have limits
	// on weight, hours and access.
	//
	//go:embed day.json
	Day []byte
)
