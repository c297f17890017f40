//go:build browser

package monitor_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/xuri/excelize/v2"
)

// oddWorkbook has orders whose amounts stand under a header that says nothing, a fleet, and no depot.
func oddWorkbook(t *testing.T, name string, firstAmount int) string {
	t.Helper()
	book := excelize.NewFile()
	for title, rows := range map[string][][]any{
		"Sheet1": {
			{"Customer", "Latitude", "Longitude", "Zorgs", "Window", "Phone"},
			{markup, 52.2, 5.0, firstAmount, "08:00-16:00", "0123 456"},
			{"Hill Stores", 52.0, 5.2, 6, "09:00-15:00", "0123 457"},
		},
		"Fleet": {{"Type", "Count", "Capacity", "Max trips", "Speed (km/h)"}, {"truck", 1, 10, 3, 50}},
	} {
		if _, err := book.NewSheet(title); err != nil {
			t.Fatal(err)
		}
		for i, row := range rows {
			if err := book.SetSheetRow(title, "A"+strconv.Itoa(i+1), &row); err != nil {
				t.Fatal(err)
			}
		}
	}
	path := filepath.Join(t.TempDir(), name)
	if err := book.SaveAs(path); err != nil {
		t.Fatal(err)
	}
	return path
}

const depotField = `document.querySelector("[name=depot-at]").value`

func TestAnOddWorkbookIsCorrectedSolvedAndPrinted(t *testing.T) {
	address, _ := serve(t, "127.0.0.1:0", t.TempDir())
	tab, monday := open(t, address), oddWorkbook(t, "monday.xlsx", 14)
	tab.do(chromedp.SetUploadFiles(chromedp.ID("file"), []string{monday}))
	tab.see("questions", "no column is the demand")
	tab.see("tables", markup)
	tab.choose("Role of Zorgs", "Demand")
	tab.see("chosen-detail", "2 orders · 20 ")

	tab.see("picker-hint", "Click where the depot is")
	tab.do(chromedp.MouseClickXY(tab.centre("picker")))
	tab.see("chosen-detail", "1 depot")
	tab.await(depotField + `.split(",").map((degrees) => Number(degrees).toFixed(2)).join() === "52.10,5.10"`)
	depot := evaluate[string](tab, depotField)

	tab.do(chromedp.SetValue(chromedp.ID("seconds"), "0.3"))
	tab.click("solve")
	tab.see("job-state", "Done")
	tab.see("loads", "Trip 2")
	out, err := exec.Command(program, "check", monday, download(tab, "xlsx"), "--column", "demand=Zorgs", "--depot-at", depot).CombinedOutput()
	if shown := fmt.Sprint(evaluate[float64](tab, cost)); err != nil || !bytes.Contains(out, []byte(shown)) {
		t.Errorf("check of the workbook of cost %s: %v: %s", shown, err, out)
	}

	// The frame that is printed has the sheets, and their style.
	const printed = `document.getElementById("printed")?.contentDocument`
	tab.click("print")
	tab.await(`[%q, "0123 456", "of 14, the rest on trip"].every((text) => %s?.body?.textContent.includes(text))`, markup, printed)
	tab.await(`getComputedStyle(%s.querySelector("header")).display === "flex"`, printed)
	sheets := download(tab, "html")

	// Tomorrow's file has the same headers, and needs nothing more.
	tab.do(chromedp.Navigate("http://"+address), chromedp.SetUploadFiles(chromedp.ID("file"), []string{oddWorkbook(t, "tuesday.xlsx", 9)}))
	tab.see("recalled", "earlier choices")
	tab.see("chosen-detail", "2 orders · 15 ")
	tab.await(`%s === %q && !document.getElementById("solve").disabled`, depotField, depot)
	tab.press("Forget them")
	tab.see("questions", "no column is the demand")

	if pages := tab.pagesOf(sheets); pages != 1 {
		t.Errorf("one vehicle takes %d pages", pages)
	}
}

// pagesOf prints a file of HTML, and counts its pages.
func (t tab) pagesOf(path string) int {
	t.Helper()
	if err := os.Rename(path, path+".html"); err != nil {
		t.Fatal(err)
	}
	t.do(chromedp.Navigate("file://" + path + ".html"))
	pdf, err := chromedp.Call(t.ctx, page.PrintToPDF, page.PrintToPDFParams{})
	if err != nil {
		t.Fatal(err)
	}
	return len(regexp.MustCompile(`/Type /Page\b`).FindAll(pdf.Data, -1))
}

func TestEachVehiclePrintsOnItsOwnPage(t *testing.T) {
	address, _ := serve(t, "127.0.0.1:0", t.TempDir())
	tab := open(t, address)
	tab.showAs(doneDay(t))
	tab.see("job-state", "Done")
	if pages := tab.pagesOf(download(tab, "html")); pages != 3 {
		t.Errorf("two vehicles and the orders left take %d pages", pages)
	}
}

func TestFilesAreDroppedTogetherOrInTurn(t *testing.T) {
	address, _ := serve(t, "127.0.0.1:0", t.TempDir())
	tab := open(t, address)
	const (
		orders = "id,demand\ndepot,\nP,25\n"
		files  = `[...document.querySelectorAll("#chosen bdi")].map((name) => name.innerText).sort().join()`
	)
	tab.drop(map[string]string{"a.csv": ",depot,P\ndepot,0,5\nP,5,0\n", "b.csv": orders})
	tab.see("questions", `the field "Capacity"`)
	tab.do(chromedp.SendKeys(chromedp.CSS("[name=capacity]"), "99"))
	tab.see("chosen-detail", "capacity 99")

	// A fleet joins them, and is not overridden by what was typed before it came.
	tab.drop(map[string]string{"c.csv": "type,capacity,count\nvan,10,3\n"})
	tab.see("chosen-detail", "3 vehicles of capacity 10")
	// Newer orders take the place of the old.
	tab.drop(map[string]string{"d.csv": "id,demand\ndepot,\nP,15\n"})
	tab.await(files + ` === "a.csv,c.csv,d.csv"`)
	tab.do(chromedp.SetValue(chromedp.ID("seconds"), "0.1"))
	tab.click("solve")
	tab.await(cost + " === 20")

	tab.do(chromedp.Navigate("http://" + address))
	tab.do(chromedp.SetUploadFiles(chromedp.ID("file"), []string{saved(tab, "template")}))
	tab.see("chosen-detail", "1 depot")
}
