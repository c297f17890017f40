package format

import (
	"fmt"
	"math"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// finest is the most decimals that an amount keeps.
const finest = 6

// fitUnit gives decimal demands the largest power of ten that divides them all. Bulk, such
// as a weight, gets a finer one if the capacities need it.
func fitUnit(b *source.Builder, isBulk bool) error {
	in := b.Instance
	if b.Literal || in.Unit != nil {
		return nil
	}
	decimals, rounded := 0, false
	for _, customer := range in.GetCustomers() {
		if decimalsOf(customer.GetDemand()) > finest {
			if b.RowOrder == nil {
				return fmt.Errorf("the demand of %s is %s; round it to at most %d decimals",
					text.Quote(customer.GetId()), text.Exact(customer.GetDemand()), finest)
			}
			// A computed cell has more digits than it shows.
			customer.Demand, rounded = max(1, math.Round(customer.GetDemand()*math.Pow10(finest)))/math.Pow10(finest), true
		}
		decimals = max(decimals, decimalsOf(customer.GetDemand()))
	}
	if rounded {
		b.Notef("Demands were rounded to %d decimals.", finest)
	}
	what := "Demands"
	const noticeable = 0.001
	for isBulk && decimals < finest && unusedShare(in, decimals) > noticeable {
		what, decimals = "Capacities", decimals+1
	}
	if decimals > 0 {
		in.Unit = new(math.Pow10(-decimals))
		b.Notef("%s have decimals, so orders are split in steps of %s. %s changes that.", what, text.Exact(in.GetUnit()), source.Unit)
	}
	if unusedShare(in, decimals) > noticeable {
		b.Notef("Orders are split in steps of %s, so a part of the capacity goes unused. %s changes that.", text.Exact(math.Pow10(-decimals)), source.Unit)
	}
	return nil
}

func decimalsOf(amount float64) int {
	_, fraction, _ := strings.Cut(text.Exact(amount), ".")
	return len(fraction)
}

// unusedShare returns the largest share of a capacity that amounts with so many decimals cannot fill.
func unusedShare(in *pb.Instance, decimals int) (share float64) {
	for _, vehicle := range in.GetVehicleTypes() {
		if steps := text.Significant(vehicle.GetCapacity()*math.Pow10(decimals), text.SheetDigits); steps > 0 {
			share = max(share, 1-math.Floor(steps)/steps)
		}
	}
	return share
}

// units measures an amount in the instance's unit, without the noise of a
// floating-point quotient.
func units(in *pb.Instance, amount float64) float64 {
	if unit := in.GetUnit(); unit != 0 && unit != 1 {
		return text.Significant(amount/unit, text.SheetDigits)
	}
	return amount
}
