package bench

import (
	"fmt"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func TestManifestAsASpreadsheetSavesIt(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "a.sd", "2 10\n25 5\n0 0\n3 4\n1 1\n")
	cases, err := ReadManifest(write(t, folder, "m.csv",
		"\ufeffSuite;Name;File;Rounding;Shortest_Paths;Vehicles;Capacity;Customers;Best_Known;Paper\r\n;;\r\ns; a ;a.sd;trunc1;yes;min;5;1;50;51.5\r\n"), "Paper")
	if err != nil || len(cases) != 1 || cases[0].String() != "s/a" || cases[0].Reference != 51.5 {
		t.Fatalf("cases %v, error %v", cases, err)
	}
	source, err := cases[0].load(Config{})
	if err != nil {
		t.Fatal(err)
	}
	if in := source.Instance; in.GetRounding() != pb.Rounding_ROUNDING_TRUNC1 || !in.GetShortestPaths() || len(in.GetCustomers()) != 1 || in.GetVehicleTypes()[0].GetCount() != 5 {
		t.Errorf("the row's options are not all applied: %v", in)
	}
}

func TestBadTablesNameTheirFault(t *testing.T) {
	const manifest, results = "suite,name,file,vehicles,best_known\n", "solver,suite,name,seed,cost,seconds\n"
	for content, want := range map[string]string{
		manifest:                             "no rows",
		"suite,name\ns,a\n":                  `no column "file"`,
		"suite,name,file,name\ns,a,f,b\n":    `two columns "name"`,
		manifest + "\ns,,f,,1\n":             "line 3: name is empty",
		manifest + "s,a,f,,1\ns,A,f,,1\n":    `line 3: "s/A" is listed twice`,
		manifest + "s,a,f,,NaN\n":            `line 2: best_known: "NaN"`,
		manifest + "s,a,f,,0\n":              "best_known is 0",
		manifest + "s,a,f,,524,61\n":         "more cells than the header",
		manifest + "s,a,f,few,1\n":           "vehicles",
		results + "x,s,a,1,5,\n":             "line 2: seconds is empty",
		results + "x,s,a,1,-5,1\n":           `cost: "-5"`,
		results + "splitroute,s,a,1,5,0.5\n": "another name",
	} {
		path := write(t, t.TempDir(), "t.csv", content)
		_, err := ReadManifest(path, "")
		if strings.HasPrefix(content, results) {
			_, err = ReadOthers([]string{path})
		}
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "t.csv") {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestSelect(t *testing.T) {
	cases := []Case{{Suite: "s", Name: "a1"}, {Suite: "s", Name: "a2"}, {Suite: "s", Name: "b["}, {Suite: "t", Name: "a1"}}
	for _, c := range []struct {
		suites, names []string
		want          string
	}{
		{nil, nil, "[s/a1 s/a2 s/b[ t/a1] <nil>"},
		{nil, []string{"a1", "b["}, "[s/a1 s/b[ t/a1] <nil>"},
		{[]string{"s"}, []string{"a*"}, "[s/a1 s/a2] <nil>"},
		{[]string{"s", "u"}, nil, `[] no suite matches "u"; there are s, t`},
		{[]string{"t"}, []string{"a2"}, `[] no instance matches "a2"; there are a1`},
	} {
		if got := fmt.Sprint(Select(cases, c.suites, c.names)); got != c.want {
			t.Errorf("%v %v: got %s, want %s", c.suites, c.names, got, c.want)
		}
	}
}
