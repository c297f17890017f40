package render

import (
	"maps"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// contact is an order's details, as a driver's sheet sets them out.
type contact struct {
	Address, Phone string
	// Notes has the notes, and then each other detail after its name.
	Notes string
}

func contactOf(order *pb.Customer) contact {
	var address, phone, notes, others []string
	details := order.GetDetails()
	for _, name := range slices.Sorted(maps.Keys(details)) {
		switch value, key := details[name], strings.ToLower(name); {
		case value == "":
		case key == "address":
			address = append(address, value)
		case key == "phone":
			phone = append(phone, value)
		case key == "notes":
			notes = append(notes, value)
		default:
			others = append(others, name+": "+value)
		}
	}
	return contact{strings.Join(address, ", "), strings.Join(phone, ", "), strings.Join(append(notes, others...), "; ")}
}
