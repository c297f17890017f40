package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
)

func (p *problem) firstTour() (tour []int) {
	if name := p.parameters.word("INITIAL_TOUR_FILE"); name != "" {
		tour = readDocument(name).numbers("TOUR_SECTION")
		return tour[:len(tour)-1]
	}
	for node := 1; node < p.dimension+p.vehicles; node++ {
		tour = append(tour, node)
	}
	return tour
}

// search moves stretches and swaps nodes at random, keeps what is no worse, and now
// and then takes a step back.
func (p *problem) search(tour []int) {
	random := rand.New(rand.NewPCG(uint64(p.parameters.number("SEED")), 0))
	var best []int
	penalty, cost, least := math.MaxInt, 0, math.MaxInt
	next := slices.Clone(tour)
	for step := range min(300*p.parameters.number("MAX_TRIALS"), 20_000) {
		if newPenalty, newCost := p.score(next); newPenalty < penalty || newPenalty == penalty && newCost <= cost || step%500 == 0 {
			penalty, cost = newPenalty, newCost
			copy(tour, next)
		}
		if penalty == 0 && cost < least {
			best, least = slices.Clone(tour), cost
			p.report("OUTPUT_TOUR_FILE", best, "-1\nEOF\n")
		}
		copy(next, tour)
		a, b := 1+random.IntN(len(next)-1), 1+random.IntN(len(next)-1)
		if stretch := next[min(a, b) : max(a, b)+1]; step%2 == 0 {
			cut := random.IntN(len(stretch))
			slices.Reverse(stretch[:cut])
			slices.Reverse(stretch[cut:])
			slices.Reverse(stretch)
		} else {
			next[a], next[b] = next[b], next[a]
		}
	}
	if best != nil {
		p.report("TOUR_FILE", best, "-1\nEOF\n")
	}
}

// report writes a tour to the file that a parameter names, if it names one.
func (p *problem) report(parameter string, tour []int, ending string) {
	_, cost := p.score(tour)
	name := strings.ReplaceAll(p.parameters.word(parameter), "$", strconv.Itoa(cost))
	if name == "" {
		return
	}
	var text strings.Builder
	for _, node := range tour {
		fmt.Fprintln(&text, node)
	}
	check(os.WriteFile(name, []byte("TYPE : TOUR\nTOUR_SECTION\n"+text.String()+ending), 0o600))
	if p.parameters.number("TRACE_LEVEL") > 0 {
		fmt.Printf("Writing %s: %q ... done\n", parameter, name)
	}
}
