package chart

// XY is a chart of lines and points over two axes.
type XY struct {
	Title         string
	Width, Height float64
	X, Y          Axis
	Series        []Series
}

// Series is a set of points in one colour.
type Series struct {
	// Name is shown in the legend.
	Name   string
	Color  string
	Shape  Shape
	Points []Point
}

// Shape is how a series is drawn.
type Shape int

// The shapes of a series.
const (
	Line     Shape = iota // straight from point to point
	Stairs                // dots, each level held until the next
	Dots                  // faint dots
	Diamonds              // marks that stand out
)

// Point is one pair of finite values.
type Point struct {
	X, Y float64
	// Tip is shown when the pointer rests on a dot or diamond.
	Tip string
}

// frame is the part of an XY chart in which points are drawn.
type frame struct {
	x, y                     scale
	left, right, top, bottom float64
}

// inset keeps the outermost points clear of the frame's edges.
const inset = 10

func (f frame) across(x float64) float64 {
	return f.left + inset + f.x.share(x)*(f.right-f.left-2*inset)
}

func (f frame) down(y float64) float64 {
	return f.bottom - inset - f.y.share(y)*(f.bottom-f.top-2*inset)
}

// SVG draws the chart.
func (c XY) SVG() string {
	var xs, ys []float64
	for _, series := range c.Series {
		for _, p := range series.Points {
			xs, ys = append(xs, p.X), append(ys, p.Y)
		}
	}
	s := NewSVG(c.Width, c.Height, c.Title)
	f := frame{x: c.X.fit(xs), y: c.Y.fit(ys), right: c.Width - 20, top: c.drawLegend(s) + 14, bottom: c.Height - 48}
	f.drawAxes(s)
	for _, series := range c.Series {
		f.drawSeries(s, series)
	}
	return s.String()
}

// drawLegend returns the height at which the legend ends.
func (c XY) drawLegend(s *SVG) float64 {
	x, y := 16.0, 48.0
	for _, series := range c.Series {
		name := Shorten(series.Name, 32)
		width := 38 + TextWidth(name)
		if x+width > c.Width {
			x, y = 16, y+18
		}
		if series.Shape == Line || series.Shape == Stairs {
			s.Add(`<path d="M%v %vh16" stroke="%v" stroke-width="2.5" stroke-linecap="round"/>`, x, y-4, series.Color)
		}
		series.drawMark(s, x+8, y-4, name)
		s.Add(`<text class="faint" x="%v" y="%v">%v</text>`, x+22, y, name)
		x += width
	}
	return y
}

// drawAxes also sets the frame's left edge, which depends on the ticks' text.
func (f *frame) drawAxes(s *SVG) {
	ticks := f.y.ticks(int((f.bottom - f.top) / 28))
	for _, tick := range ticks {
		f.left = max(f.left, 44+TextWidth(f.y.text(tick)))
	}
	for _, tick := range ticks {
		class := "grid"
		if tick == 0 {
			class = "rule"
		}
		s.Add(`<path class="%v" d="M%v %vH%v"/>`, class, f.left, f.down(tick), f.right)
		s.Add(`<text class="faint" x="%v" y="%v" text-anchor="end">%v</text>`, f.left-7, f.down(tick)+4, f.y.text(tick))
	}
	for _, tick := range f.x.ticks(int((f.right - f.left) / 60)) {
		s.Add(`<path class="grid" d="M%v %vV%v"/>`, f.across(tick), f.top, f.bottom)
		s.Add(`<text class="faint" x="%v" y="%v" text-anchor="middle">%v</text>`, f.across(tick), f.bottom+16, f.x.text(tick))
	}
	f.drawLabels(s, f.x.Label, f.y.Label)
}

func (f frame) drawLabels(s *SVG, x, y string) {
	s.Add(`<text class="faint" x="%v" y="%v" text-anchor="middle">%v</text>`, (f.left+f.right)/2, f.bottom+36, x)
	s.Add(`<text class="faint" transform="translate(24 %v)rotate(-90)" text-anchor="middle">%v</text>`, (f.top+f.bottom)/2, y)
}

func (f frame) drawSeries(s *SVG, series Series) {
	if series.Shape == Line || series.Shape == Stairs {
		var path Path
		for i, p := range series.Points {
			if series.Shape == Stairs && i > 0 {
				path.To(f.across(p.X), f.down(series.Points[i-1].Y))
			}
			path.To(f.across(p.X), f.down(p.Y))
		}
		s.Add(`<path d="%v" fill="none" stroke="%v" stroke-width="2" stroke-linejoin="round"/>`, path.String(), series.Color)
	}
	for _, p := range series.Points {
		series.drawMark(s, f.across(p.X), f.down(p.Y), p.Tip)
	}
}

func (series Series) drawMark(s *SVG, x, y float64, tip string) {
	switch series.Shape {
	case Line:
	case Stairs:
		s.Add(`<circle class="halo" cx="%v" cy="%v" r="4.5" fill="%v"><title>%v</title></circle>`, x, y, series.Color, tip)
	case Dots:
		s.Add(`<circle cx="%v" cy="%v" r="3.5" fill="%v" opacity=".5"><title>%v</title></circle>`, x, y, series.Color, tip)
	case Diamonds:
		s.Add(`<path class="halo" d="M%v %vl7 7-7 7-7-7z" fill="%v"><title>%v</title></path>`, x, y-7, series.Color, tip)
	}
}
