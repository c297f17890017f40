package render

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/sheet"
)

// contact is an order's details, as a driver's sheet sets them out.
type contact struct {
	Address, Phone string
	// Notes has the notes, and then each other detail after its name.
	Notes string
}

func contactOf(order *pb.Customer) contact {
	parts, details := map[sheet.Detail][]string{}, order.GetDetails()
	for _, name := range slices.Sorted(maps.Keys(details)) {
		value, kind := details[name], sheet.DetailOf(name)
		switch {
		case value == "":
		case kind == sheet.OtherDetail, kind == sheet.Phone && !strings.ContainsFunc(value, unicode.IsDigit):
			parts[sheet.OtherDetail] = append(parts[sheet.OtherDetail], name+": "+value)
		default:
			parts[kind] = append(parts[kind], value)
		}
	}
	return contact{
		Address: strings.Join(append(parts[sheet.Street], parts[sheet.Town]...), ", "),
		Phone:   strings.Join(parts[sheet.Phone], ", "),
		Notes:   strings.Join(append(parts[sheet.Remark], parts[sheet.OtherDetail]...), "; "),
	}
}
