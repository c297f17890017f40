package text

import (
	"strings"

	"github.com/rivo/uniseg"
)

// Align lays out rows of cells as lines of a table for a terminal, with every cell
// made printable. The layout has an "l" or an "r" for each column, for the side
// that its cells keep to. Columns that are empty throughout take no room.
func Align(layout string, rows [][]string) []string {
	// One long name should not push every other row across the screen.
	const widest = 40
	widths := make([]int, len(layout))
	for _, cells := range rows {
		for i, cell := range cells {
			widths[i] = max(widths[i], min(widest, uniseg.StringWidth(Printable(cell))))
		}
	}
	laidOut := make([]string, len(rows))
	for r, cells := range rows {
		var padded []string
		for i, cell := range cells {
			cell = Printable(cell)
			switch padding := strings.Repeat(" ", max(0, widths[i]-uniseg.StringWidth(cell))); {
			case widths[i] == 0:
			case layout[i] == 'r':
				padded = append(padded, padding+cell)
			default:
				padded = append(padded, cell+padding)
			}
		}
		laidOut[r] = strings.TrimRight(strings.Join(padded, "  "), " ")
	}
	return laidOut
}
