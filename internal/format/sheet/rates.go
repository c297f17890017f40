package sheet

import (
	"cmp"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

func (r *Reader) readRates(row table.Row, vehicle *pb.VehicleType) {
	l := r.fleet
	vehicle.FixedCost = l.cell(row, roleFixedCost).money()
	if rate := l.cell(row, roleCostPerDistance); !rate.isBlank() {
		money, per := rate.moneyPer(text.Length)
		vehicle.CostPerDistance = new(r.lengthUnit(per).To(per, money))
	} else if rate.column != nil && len(rate.values) > 0 {
		rate.fail("it is empty, though other vehicles have a rate")
	}
	if rate := l.cell(row, roleCostPerTime); !rate.isBlank() {
		money, per := rate.moneyPer(text.Time)
		if per.Of == "" && rate.phrase.Has("hourly") {
			per = text.Hour
		}
		if vehicle.CostPerTime = text.Minute.To(per, money); per.Of != "" {
			rate.inMinutes()
		} else if r.PerHour {
			rate.askOnce("it may be for an hour or a minute; give %s or %s", l.assign(rate.column, rate.role+":h"), l.assign(rate.column, rate.role+":min"))
		}
	}
}

// moneyPer reads a rate, with the unit that its cell or its header says it is for.
func (c cell) moneyPer(of text.Dimension) (float64, text.Unit) {
	const centsInOne = 100
	written, per := cutPer(c.text, of)
	money := c.read(withoutCurrency(inCents.ReplaceAllString(written, "$1")))
	if c.phrase.Has("cents") || inCents.MatchString(written) {
		money /= centsInOne
	}
	return money, cmp.Or(per, c.unit)
}

// lengthUnit returns the unit of the instance's distances. If nothing has shown it yet, it is
// the one given.
func (r *Reader) lengthUnit(stated text.Unit) text.Unit {
	switch {
	case r.Length.Of != "":
	case r.Roads || source.DistanceUnit(r.Instance, "") != "" && source.Locations(r.Instance) > 0:
		r.Length = text.Kilometre
	case r.orders.has(roleX) && r.Instance.GetCosts() == nil:
		r.Length = cmp.Or(r.orders.column(roleX).unit, stated)
	default:
		r.Length = stated
	}
	return r.Length
}

// readSpeeds gives the instance the speed of its fastest vehicle, unless an option has, and
// each vehicle its share of that.
func (r *Reader) readSpeeds(rows []table.Row) {
	l, speeds := r.fleet, make([]float64, len(rows)+1)
	for i, row := range rows {
		if factor := l.cell(row, roleSpeedFactor); !factor.isBlank() {
			r.Instance.VehicleTypes[i].SpeedFactor = new(factor.read(factor.text))
		}
		stated := l.cell(row, roleSpeed)
		if stated.isBlank() {
			continue
		}
		speed, unit := stated.measured(text.Speed)
		if unit.Of != "" {
			stated.inMinutes()
		}
		if unit.Of == text.Speed {
			unit = map[string]text.Unit{"kmh": text.Kilometre, "mph": text.Mile}[unit.Name]
		} else if per, known := text.UnitNamed(stated.phrase.Per, text.Time); known {
			speed = text.Hour.To(per, speed)
		}
		speeds[i] = unit.To(r.lengthUnit(unit), speed)
	}
	fastest := slices.Max(speeds)
	switch {
	case fastest == 0:
		return
	case r.Instance.GetTravelTimes() != nil || r.Roads:
		r.Notef("%s: the fastest vehicle takes the travel times as they are, and the others longer.", l.Name())
	case r.Speed == nil:
		r.Speed = &fastest
	default:
		fastest = *r.Speed
	}
	for i, vehicle := range r.Instance.GetVehicleTypes() {
		if speeds[i] > 0 && speeds[i] != fastest {
			vehicle.SpeedFactor = new(text.Significant(speeds[i]/fastest*cmp.Or(vehicle.GetSpeedFactor(), 1), text.SheetDigits))
		}
	}
}
