package report

// The formats in which people see a gap, a time and a cost.
const (
	GapFormat  = "%.3f%%"
	TimeFormat = "%.2f s"
	CostFormat = "%.2f"
)

// Gap returns how far a cost is above a reference, in percent.
func Gap(cost, reference float64) float64 {
	if cost == reference {
		return 0 // Also when both are 0.
	}
	return 100 * (cost/reference - 1)
}
