// Package examples holds the built-in examples. Their towns are real, and their
// customers are made up.
package examples

import _ "embed" // for go:embed

// Name is the file name of [Instance].
const Name = "flour.json"

// Instance is a day's orders for pallets of flour from a mill near Utrecht, on trucks
// that make one trip, as the protobuf JSON of an Instance.
//
//go:embed flour.json
var Instance []byte

// Day is the orders of a builders' merchant near Leicester, in the same form. Its
// trucks reload, and have limits on weight, hours and access.
//
//go:embed day.json
var Day []byte
