package render

import (
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func TestDetailsFindTheirPlacesUnderAFirmsHeaders(t *testing.T) {
	got := contactOf(&pb.Customer{Details: map[string]string{
		"Street": "1 High St", "City": "Ely", "Tel.": "0123", "Contact": "Ann", "Driver notes": "Ring", "Billing address": "PO Box 2",
	}})
	if want := (contact{"1 High St, Ely", "0123", "Ring; Billing address: PO Box 2; Contact: Ann"}); got != want {
		t.Errorf("got %q", got)
	}
}
