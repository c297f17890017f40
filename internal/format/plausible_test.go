package format

import (
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func wantRefusal(t *testing.T, text string, options Options, cause string) {
	t.Helper()
	if _, err := Read(file(text), options); err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want a refusal with %q", err, cause)
	}
}

func TestAmountsAreInOneUnit(t *testing.T) {
	stops := func(header string) string { return "name,x,y," + header + "\ndepot,0,0,,\na,1,1,4,1\n" }
	fleet := func(header string) Options { return Options{Fleet: new(file("type," + header + "\nvan,1000\n"))} }
	wantRefusal(t, stops("Weight (t),Notes"), fleet("Capacity (kg)"), `"Capacity (kg)" and "Weight (t)" are in different units`)
	wantRefusal(t, stops("Pallets,Notes"), fleet("capacity_kg"), "different units")
	wantRefusal(t, stops("Qty (t),Min delivery (kg)"), fleet("Capacity"), "different units")
	mustRead(t, stops("Weight (t),Min delivery"), fleet("Capacity in tonnes"))
	mustRead(t, stops("Qty (today),Notes"), fleet("Capacity (kg)"))
}

func TestStopsFarFromAllOthersAreNamed(t *testing.T) {
	const near = "name,lat,lon,qty\ndepot,52.1,5.1,\na,52.4,4.9,1\nb,51.9,4.5,1\nc,50.8,4.4,1\n"
	wantNote(t, mustRead(t, near+"lost,0,0,1\nswapped,5.2,52.2,1\n", flags(t, "capacity=9")), `others: "lost", "swapped".`)
	if notes := mustRead(t, near, flags(t, "capacity=9")).Notes; notes != nil {
		t.Errorf("got the notes %q", notes)
	}
}

func TestTheWrongKindOfFileIsCalledSo(t *testing.T) {
	wantRefusal(t, `{"instance": {}}`, Options{}, "it is a request")
	mustRead(t, "Route 1: 12 stops\nname,x,y,qty\ndepot,0,0,\n", flags(t, "capacity=9"))
	in := mustRead(t, dimacsSample, Options{}).Instance
	plan := &pb.Result{Solution: &pb.Solution{Routes: []*pb.Route{{Visits: []*pb.Visit{{CustomerId: "1", Quantity: 1}}}}}}
	for _, output := range []string{"json", "csv", "sol"} {
		var text strings.Builder
		if err := WriteResult(&text, output, in, plan); err != nil {
			t.Fatal(err)
		}
		wantRefusal(t, text.String(), Options{}, "it is a plan")
	}
}

func TestAFormulaNeedsItsResult(t *testing.T) {
	rows := [][]any{{"name", "x", "y", "qty", "note"}, {"depot", 0, 0, 0, formula("1+1")}, {"a", 1, 1, 4}}
	mustRead(t, workbookOf(t, testSheet{"Stops", rows}), flags(t, "capacity=9"))
	rows[2][3] = formula("2+2")
	wantRefusal(t, workbookOf(t, testSheet{"Stops", rows}), flags(t, "capacity=9"), `row 4: column "qty": its formula has no stored result`)

	for markup, want := range map[string]int{
		`<c r="B2"><f>2+2</f><v></v></c><c r="B3" s="1"><f t="shared" si="0"/><v /></c>`:    2,
		`<c r="B2"><f>2+2</f><v>4</v></c><c r="B3" t="str"><f>""</f><v></v></c><c r="B4"/>`: 0,
	} {
		if got := uncomputed([]byte(markup)); len(got) != want {
			t.Errorf("got %v in %s", got, markup)
		}
	}
}

func TestANullDemandIsNoZero(t *testing.T) {
	wantRefusal(t, strings.Replace(jsonSample, `"demand": 7`, `"demand": null`, 1), Options{}, "line 4: demand is null")
}
