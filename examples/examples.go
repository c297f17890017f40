// Package examples holds the built-in example: a day's orders for pallets of flour
// from a mill near Utrecht. The towns are real and the customers are made up.
package examples

import _ "embed" // for go:embed

// Name is the file name of [Instance].
const Name = "flour.json"

// Instance is the example as the protobuf JSON of an Instance.
//
//go:embed flour.json
var Instance []byte
