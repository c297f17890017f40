package chart

import (
	"fmt"
	"math"
)

// palette reads on both the light and the dark theme.
var palette = [...]string{
	"#3572e8", "#e8710a", "#12a187", "#d6418e", "#8a5cf0", "#b8960c",
	"#1ba3d1", "#dc4446", "#62a422", "#a9683c", "#c05ad6", "#64789b",
}

// Colors is the number of colours, after which they repeat.
const Colors = len(palette)

// Color returns the colour of the i-th series.
func Color(i int) string { return palette[i%Colors] }

// ramp darkens steadily, so that it reads in grey and to the colour-blind.
var ramp = [][3]float64{{246, 250, 214}, {170, 221, 184}, {68, 176, 192}, {38, 104, 175}, {26, 39, 104}}

// shade returns the ramp's colour at a share from 0 to 1, and one for text on it.
func shade(share float64) (fill, ink string) {
	position := share * float64(len(ramp)-1)
	i := min(int(position), len(ramp)-2)
	fill = "#"
	for c, from := range ramp[i] {
		fill += fmt.Sprintf("%02x", int(math.Round(from+(ramp[i+1][c]-from)*(position-float64(i)))))
	}
	if share > 0.57 {
		return fill, "#fff"
	}
	return fill, "#10202e"
}
