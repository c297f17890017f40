package chart

import "math"

// Heat is a grid of cells that darken as their values rise.
type Heat struct {
	Title          string
	XLabel, YLabel string
	// Columns run from left to right, and Rows from the bottom up.
	Columns, Rows []string
	// Cells is indexed by row, then column.
	Cells [][]Cell
	// LogAbove spreads the colours as it does the values of an [Axis].
	LogAbove float64
}

// Cell is one field of a heat map.
type Cell struct {
	// Value is NaN where there is none.
	Value float64
	// Text is written in the cell, and Tip shown when the pointer rests on it.
	Text, Tip string
	// Marked draws a ring around the cell.
	Marked bool
}

// SVG draws the heat map.
func (h Heat) SVG() string {
	var values []float64
	for _, row := range h.Cells {
		for _, cell := range row {
			if !math.IsNaN(cell.Value) {
				values = append(values, cell.Value)
			}
		}
	}
	colors := Axis{LogAbove: h.LogAbove}.fit(values)
	const height = 24.0
	f := frame{top: 42}
	for _, name := range h.Rows {
		f.left = max(f.left, 44+TextWidth(name))
	}
	width := max(38, (376-f.left)/float64(len(h.Columns)))
	f.right, f.bottom = f.left+width*float64(len(h.Columns)), f.top+height*float64(len(h.Rows))

	s := NewSVG(f.right+16, f.bottom+48, h.Title)
	f.drawLabels(s, h.XLabel, h.YLabel)
	for c, name := range h.Columns {
		s.Add(`<text class="faint" x="%v" y="%v" text-anchor="middle">%v</text>`, f.left+width*(float64(c)+0.5), f.bottom+16, name)
	}
	for r, row := range h.Cells {
		y := f.bottom - height*float64(r+1)
		s.Add(`<text class="faint" x="%v" y="%v" text-anchor="end">%v</text>`, f.left-7, y+16, h.Rows[r])
		for c, cell := range row {
			cell.draw(s, colors, f.left+width*float64(c), y, width, height)
		}
	}
	return s.String()
}

func (c Cell) draw(s *SVG, colors scale, x, y, width, height float64) {
	box, text, fill, ink := "well", "faint", "none", "none"
	if !math.IsNaN(c.Value) {
		box, text = "", ""
		fill, ink = shade(colors.share(c.Value))
	}
	s.Add(`<g><title>%v</title><rect class="%v" x="%v" y="%v" width="%v" height="%v" rx="3" fill="%v"/>`,
		c.Tip, box, x+1, y+1, width-2, height-2, fill)
	if c.Marked {
		s.Add(`<rect x="%v" y="%v" width="%v" height="%v" rx="3" fill="none" stroke="%v" stroke-width="2"/>`,
			x+2, y+2, width-4, height-4, Color(1))
	}
	s.Add(`<text class="%v" x="%v" y="%v" font-size="11" text-anchor="middle" fill="%v">%v</text></g>`,
		text, x+width/2, y+16, ink, c.Text)
}
