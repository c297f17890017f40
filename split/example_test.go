package split_test

import (
	"fmt"
	"log"

	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

func ExampleLossless() {
	pieces := split.Lossless(9, 3)
	owners, _ := split.Coalesce(pieces, []int64{4, 3, 2})
	fmt.Println(pieces, owners)
	// Output: [3 2 2 1 1] [0 1 2 0 1]
}

func ExampleCover() {
	fmt.Printf("%.2f\n", split.Cover([]int64{4, 2, 1}, 3).Share)
	// Output: 0.62
}

func ExampleExpand() {
	in := &vrp.Instance{
		Depots:       []vrp.Site{{ID: "mill"}},
		Customers:    []vrp.Customer{{Site: vrp.Site{ID: "bakery", X: 3, Y: 4}, Demand: 14}},
		VehicleTypes: []vrp.VehicleType{{Capacity: 10}},
	}
	expansion, err := split.Expand(in, split.Options{Rule: split.LosslessRule})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(expansion.Report.Lossless())
	for _, piece := range expansion.Unsplit().Customers {
		fmt.Println(piece.ID, piece.Demand)
	}
	// Output:
	// true
	// bakery#1 7
	// bakery#2 4
	// bakery#3 2
	// bakery#4 1
}
