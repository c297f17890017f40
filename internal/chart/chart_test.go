package chart

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		name   string
		axis   Axis
		values []float64
		want   string
	}{
		{"whole", Axis{}, []float64{3, 97}, "20 40 60 80"},
		{"tenths print short", Axis{Unit: " s"}, []float64{0, 0.5}, "0 s 0.1 s 0.2 s 0.3 s 0.4 s 0.5 s"},
		{"across zero", Axis{}, []float64{-1.5, 1}, "-1.5 -1 -0.5 0 0.5 1"},
		{"one value", Axis{}, []float64{100}, "90 95 100 105 110"},
		{"no values", Axis{}, nil, "0 0.2 0.4 0.6 0.8 1"},
		{"decades", Axis{LogAbove: 0.001}, []float64{0.01, 10}, "0.01 0.1 1 10"},
		{"signed decades", Axis{LogAbove: 0.1}, []float64{-1.2, 10}, "-1 -0.1 0 0.1 1 10"},
		{"under a decade", Axis{LogAbove: 1}, []float64{50, 90}, "50 60 70 80 90"},
	} {
		s := c.axis.fit(c.values)
		var got []string
		for _, tick := range s.ticks(6) {
			got = append(got, s.text(tick))
		}
		if got := strings.Join(got, " "); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestDrawingsAreWellFormedAndKeepText(t *testing.T) {
	const name = `<script>"&'%d`
	flat := []Point{{X: 1, Y: 0, Tip: name + "\x00"}, {X: 1, Y: 0}}
	for kind, drawing := range map[string]string{
		"empty": XY{Title: name, Width: 400, Height: 300}.SVG(),
		"flat": XY{Title: name, Width: 400, Height: 300, Y: Axis{LogAbove: 0.1}, Series: []Series{
			{Name: name, Shape: Stairs, Points: flat}, {Shape: Diamonds, Points: flat},
		}}.SVG(),
		"heat": Heat{Title: name, Columns: []string{name, "b"}, Rows: []string{name}, Cells: [][]Cell{
			{{Value: 1, Text: name, Marked: true}, {Value: math.NaN(), Tip: name}},
		}}.SVG(),
	} {
		var parsed struct {
			Texts []string `xml:"text"`
		}
		if err := xml.Unmarshal([]byte(drawing), &parsed); err != nil {
			t.Errorf("%s: %v", kind, err)
		}
		if !slices.Contains(parsed.Texts, name) {
			t.Errorf("%s: the title is not among the texts %q", kind, parsed.Texts)
		}
		for _, bad := range []string{"<script", "NaN", "Inf", "%!"} {
			if strings.Contains(drawing, bad) {
				t.Errorf("%s contains %q:\n%s", kind, bad, drawing)
			}
		}
	}
}

func TestShadeSpansTheRamp(t *testing.T) {
	if fill, ink := shade(0); fill != "#f6fad6" || ink == "#fff" {
		t.Errorf("shade(0) = %s, %s", fill, ink)
	}
	if fill, ink := shade(1); fill != "#1a2768" || ink != "#fff" {
		t.Errorf("shade(1) = %s, %s", fill, ink)
	}
}
