package wire

import "math"

// measure turns the caller's amounts into whole numbers of a unit.
type measure struct {
	unit float64
	// most is the largest amount that turns into a quantity and back unchanged.
	most float64
	// noise is the relative error of dividing an amount by the unit.
	noise float64
}

func newMeasure(unit float64) measure {
	if unit == math.Trunc(unit) {
		return measure{unit: unit, most: largest}
	}
	// vrp.Instance.Amount keeps 15 digits of a fractional amount.
	return measure{unit: unit, most: min(largest, 1e13*unit), noise: 6e-15}
}

// units returns amount as a number of units, whole if only noise keeps it from being so.
func (m measure) units(s scope, name string, amount float64) float64 {
	if amount > m.most && !math.IsInf(amount, 1) {
		s.fault(name, "%v is too large to count exactly with a `unit` of %v: the most is %v", amount, m.unit, m.most)
		return 0
	}
	units := s.number(name, amount) / m.unit
	if whole := math.Round(units); whole > 0 && math.Abs(units-whole) <= max(1e-9, whole*m.noise) {
		return whole
	}
	return units
}

// exactly reads an amount that must be a whole number of units.
func (m measure) exactly(s scope, name string, amount float64) int64 {
	units := m.units(s, name, amount)
	if units != math.Trunc(units) {
		s.fault(name, "%v is not a whole multiple of `unit`, which is %v: set `unit` to the smallest amount that can be delivered", amount, m.unit)
	}
	return int64(units)
}
