package main

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
)

// document holds the words that follow each keyword of a file.
type document map[string][]string

func readDocument(path string) document {
	content, err := os.ReadFile(path)
	check(err)
	d, key := document{}, ""
	for line := range strings.Lines(string(content)) {
		words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" =:\r\n", r) })
		if len(words) > 0 && words[0][0] >= 'A' {
			key, words = words[0], words[1:]
		}
		d[key] = append(d[key], words...)
	}
	return d
}

func (d document) word(key string) string { return strings.Join(d[key], " ") }

func (d document) numbers(key string) (numbers []int) {
	for _, word := range d[key] {
		n, err := strconv.Atoi(word)
		check(err)
		numbers = append(numbers, n)
	}
	return numbers
}

func (d document) number(key string) int { return append(d.numbers(key), 0)[0] }

type problem struct {
	parameters                    document
	kind                          string
	dimension, vehicles, capacity int
	// The sections, with the node's number in front of each row but for weights.
	weights, demands, windows, services []int
}

func readProblem(parameterFile string) *problem {
	parameters := readDocument(parameterFile)
	d := readDocument(parameters.word("PROBLEM_FILE"))
	p := &problem{
		parameters: parameters, kind: d.word("TYPE"),
		dimension: d.number("DIMENSION"), vehicles: d.number("VEHICLES"), capacity: d.number("CAPACITY"),
		weights: d.numbers("EDGE_WEIGHT_SECTION"), demands: d.numbers("DEMAND_SECTION"),
		windows: d.numbers("TIME_WINDOW_SECTION"), services: d.numbers("SERVICE_TIME_SECTION"),
	}
	total := 0
	for i := 1; i < len(p.demands); i += 2 {
		total += p.demands[i]
	}
	switch {
	case !slices.Contains([]string{"CVRP", "ACVRP", "CVRPTW", "STTSP"}, p.kind):
		fail("Unknown TYPE: %s", p.kind)
	case p.dimension < 3:
		fail("DIMENSION is too small")
	case p.vehicles < 1 || p.vehicles >= p.dimension || p.vehicles*p.capacity < total:
		fail("the number of vehicles is wrong")
	case max(total, p.capacity) > math.MaxInt32 || slices.Max(p.weights) > math.MaxInt32/2 || slices.Min(p.weights) < 0:
		fail("a number is out of range")
	case parameters.number("SEED") <= 0:
		fail("the seed would come from the clock")
	}
	return p
}

// weight takes nodes counted from 0, with no copies of the depot.
func (p *problem) weight(from, to int) int {
	switch {
	case from == to:
		return 0
	case p.kind != "CVRP":
		return p.weights[from*p.dimension+to]
	}
	row := max(from, to)
	return p.weights[row*(row-1)/2+min(from, to)]
}

// score returns the penalty and the cost of a tour that starts at the depot.
func (p *problem) score(tour []int) (penalty, cost int) {
	at, load, now := 0, 0, 0
	for i := range tour {
		next := tour[(i+1)%len(tour)] - 1
		if next >= p.dimension {
			next = 0
		}
		cost += p.weight(at, next)
		load += p.demands[2*next+1]
		if p.kind == "CVRPTW" {
			now = max(now+p.services[2*at+1]+p.weight(at, next), p.windows[3*next+1])
			penalty += max(0, now-p.windows[3*next+2])
		}
		if at = next; at == 0 {
			penalty += max(0, load-p.capacity)
			load, now = 0, 0
		}
	}
	return penalty, cost
}
