package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const promisedFile = "testdata/promised.list"

var promise = flag.Bool("promise", false, "write today's commands, flags and outputs to "+promisedFile)

// promisedOutputs are scripts that print CSV, or JSON that is not a message of the API.
// They run in order, in a folder with the examples and forcedDay.
var promisedOutputs = []struct{ name, script string }{
	{"plan.csv", "splitroute solve flour.json --iterations 1 --output csv"},
	{"plan.geojson", "splitroute solve flour.json --iterations 1 --output geojson"},
	{"day.csv", "splitroute solve forced.json --iterations 100 --output csv"},
	{"day.geojson", "splitroute solve forced.json --iterations 100 --output geojson"},
	{"compare.json", "splitroute compare flour.json --iterations 1 --output json"},
	{"summary.csv", `printf 'suite,name,file\ns,n,flour.json\n' > manifest.csv; splitroute bench manifest.csv --iterations 1 >&2; cat bench-results/summary.csv`},
	{"instances.csv", "cat bench-results/instances.csv"},
	{"runs.csv", "cat bench-results/runs.csv"},
	{"trace.json", "cat bench-results/traces/s/n.seed1.json"},
	{"sweep.csv", "splitroute sweep flour.json --max-trucks 2 --threshold 1 --iterations 1 >&2; cat sweep-results/sweep.csv"},
}

// forcedDay has two trips, a break and an order that is left, whatever the engine does.
const forcedDay = `{"clockTimes": true, "speed": 1,
	"depots": [{"id": "yard", "latLng": {"latitude": 52, "longitude": 5}, "loadingTime": 20}],
	"customers": [
		{"id": "mill", "name": "Mill", "latLng": {"latitude": 52.3, "longitude": 5}, "demand": 16, "loads": {"kg": 800},
			"windows": [{"start": 480, "end": 540}, {"start": 600, "end": 900}]},
		{"id": "tower", "name": "Tower", "latLng": {"latitude": 52, "longitude": 5.1}, "demand": 4, "skills": ["crane"], "unservedPenalty": 10}],
	"vehicleTypes": [{"id": "truck", "count": 1, "capacity": 10, "loadLimits": {"kg": 400}, "maxTrips": 2,
		"shift": {"start": 480}, "breaks": [{"window": {"start": 550, "end": 560}, "duration": 5}]}]}`

// promises is a set of statements about the command line that a script may rely on.
type promises map[string]bool

func (p promises) add(words ...any) { p[strings.TrimSpace(fmt.Sprintln(words...))] = true }

func TestReleasedFlagsAndOutputsStay(t *testing.T) {
	t.Parallel()
	today := promises{}
	commandTree.Lock()
	today.addCommand(newRootCommand())
	commandTree.Unlock()
	today.addOutputs(t)

	if *promise {
		if err := os.WriteFile(promisedFile, []byte(strings.Join(slices.Sorted(maps.Keys(today)), "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	promised, err := os.ReadFile(promisedFile)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(promised)) {
		if fact := strings.TrimSpace(line); !today[fact] {
			t.Errorf("a release promised %q, and scripts that rely on it would break", fact)
		}
	}
}

func (p promises) addCommand(cmd *cobra.Command) {
	p.add(cmd.CommandPath())
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		name := cmd.CommandPath() + " --" + flag.Name
		if flag.NoOptDefVal == "" {
			p.add(name, "takes a value")
		} else {
			p.add(name, "needs no value")
		}
		if !slices.Contains([]string{"", "0", "0s", "false", "[]"}, flag.DefValue) && !defaultsByMachine[flag.Name] {
			p.add(name, "defaults to", flag.DefValue)
		}
		if flag.Shorthand != "" {
			p.add(name, "is also", "-"+flag.Shorthand)
		}
		for _, variable := range flag.Annotations[envAnnotation] {
			p.add(name, "is also", "$"+variable)
		}
		if choice, ok := flag.Value.(interface{ Names() []string }); ok {
			for _, value := range choice.Names() {
				p.add(name, "takes", value)
			}
		}
	})
	for _, sub := range cmd.Commands() {
		p.addCommand(sub)
	}
}

var defaultsByMachine = map[string]bool{"cores": true, "data": true}

func (p promises) addOutputs(t *testing.T) {
	shell := &docShell{t: t, dir: t.TempDir()}
	examples := os.DirFS(filepath.Join(projectRoot, "examples"))
	if err := errors.Join(os.CopyFS(shell.dir, examples), os.WriteFile(filepath.Join(shell.dir, "forced.json"), []byte(forcedDay), 0o600)); err != nil {
		t.Fatal(err)
	}
	for _, output := range promisedOutputs {
		var complaints bytes.Buffer
		cmd := exec.CommandContext(t.Context(), "sh", "-ec", output.script)
		cmd.Dir, cmd.Env, cmd.Stderr = shell.dir, shell.environment(), &complaints
		printed, err := cmd.Output()
		if err == nil {
			err = p.addOutput(output.name, printed)
		}
		if err != nil {
			t.Errorf("%s: %v\n%s", output.script, err, &complaints)
		}
	}
}

func (p promises) addOutput(name string, printed []byte) error {
	if filepath.Ext(name) == ".csv" {
		printed, marked := bytes.CutPrefix(printed, []byte("\ufeff"))
		p.add(name, "starts with a byte order mark:", marked)
		header, err := csv.NewReader(bytes.NewReader(printed)).Read()
		for i, column := range header {
			p.add(name, "has", column, "in column", i+1)
		}
		return err
	}
	var value any
	err := json.Unmarshal(printed, &value)
	p.addJSON(name, "", value)
	return err
}

// resultsWithin are the members that hold the API's Result, which buf guards.
var resultsWithin = map[string]bool{"compare.json.split": true, "compare.json.unsplit": true}

func (p promises) addJSON(name, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		if resultsWithin[name+path] {
			p.add(name, "has a Result at", path)
			return
		}
		// GeoJSON's properties differ by the kind of feature.
		if kind, ok := value["kind"].(string); ok {
			path += "(" + kind + ")"
		}
		for key, member := range value {
			p.addJSON(name, path+"."+key, member)
		}
	case []any:
		for _, element := range value {
			p.addJSON(name, path+"[]", element)
		}
	default:
		p.add(name, fmt.Sprintf("has a %T at", value), path)
	}
}
