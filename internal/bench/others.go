package bench

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// ReadOthers reads other solvers' results from CSV files. Rows with the same
// solver, suite, name and seed are the better plans of one run, and an empty cost
// is a run without a plan.
func ReadOthers(paths []string) ([]Run, error) {
	var runs []Run
	position := map[[4]string]int{}
	for _, path := range paths {
		err := eachRow(path, []string{"solver", "suite", "name", "seed", "cost", "seconds"}, func(r row) error {
			step, err := readStep(r)
			if err != nil {
				return err
			}
			key := [4]string{r["solver"], r["suite"], r["name"], r["seed"]}
			i, ok := position[key]
			if !ok {
				i, position[key] = len(runs), len(runs)
				runs = append(runs, Run{Solver: key[0], Suite: key[1], Name: key[2], Seed: key[3]})
			}
			if !math.IsNaN(step.Cost) {
				runs[i].Trace = append(runs[i].Trace, step)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	traced := map[string]bool{}
	for i, run := range runs {
		traced[run.Solver] = traced[run.Solver] || len(run.Trace) > 1
		runs[i].Trace = improvements(run.Trace)
	}
	for i, run := range runs {
		runs[i].FinalOnly = !traced[run.Solver]
	}
	return runs, nil
}

func readStep(r row) (step Step, err error) {
	if err := r.require("solver", "suite", "name"); err != nil {
		return step, err
	}
	if r["solver"] == ours {
		return step, fmt.Errorf("solver: %q stands for the runs made here; give these another name", ours)
	}
	if step.Cost, err = r.number("cost"); err != nil || math.IsNaN(step.Cost) {
		return step, err
	}
	if err := r.require("seconds"); err != nil {
		return step, err
	}
	step.Seconds, err = r.number("seconds")
	return step, err
}

// improvements orders steps by time, and keeps those that beat all before them.
func improvements(steps []Step) []Step {
	slices.SortStableFunc(steps, func(a, b Step) int { return cmp.Compare(a.Seconds, b.Seconds) })
	var kept []Step
	for _, step := range steps {
		if len(kept) == 0 || step.Cost < kept[len(kept)-1].Cost {
			kept = append(kept, step)
		}
	}
	return kept
}
