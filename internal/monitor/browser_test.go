//go:build browser

package monitor_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const (
	markup = "<img src=x onerror=alert(1)>"
	// cost is the figure on the page, or NaN.
	cost = `parseFloat(document.getElementById("cost").innerText.replaceAll(",", ""))`
	// picture is the map's content.
	picture = `document.getElementById("map").toDataURL()`
)

// orders is an instance that keeps improving for many seconds. Its name and that
// of its first customer, whose order must be shared, are markup.
func orders(t *testing.T) string {
	random := rand.New(rand.NewPCG(1, 2))
	customers := []string{fmt.Sprintf(`{"id": %q, "point": {"x": 9, "y": 9}, "demand": 150, "window": {"end": 900}}`, markup)}
	for i := range 1500 {
		customers = append(customers, fmt.Sprintf(`{"id": "c%d", "point": {"x": %d, "y": %d}, "demand": %d}`,
			i, random.IntN(1000), random.IntN(1000), 1+random.IntN(30)))
	}
	return save(t, "orders.json", fmt.Sprintf(`{"name": %q, "depots": [{"id": "depot", "point": {"x": 500, "y": 500}}],
		"vehicleTypes": [{"capacity": 100}], "customers": [%s]}`, markup, strings.Join(customers, ",")))
}

func TestUploadWatchCancelDownload(t *testing.T) {
	address, _ := serve(t, "127.0.0.1:0", t.TempDir())
	page, instance := open(t, address), orders(t)
	page.solve(instance, "600")

	page.await("%s > 0", cost)
	first, firstPicture := evaluate[float64](page, cost), evaluate[string](page, picture)
	page.await("%s < %v && %s !== %q", cost, first, picture, firstPicture)
	page.see("jobs", "Running")
	page.click("cancel")
	page.see("job-state", "Cancelled")
	page.see("jobs", "Cancelled")

	page.do(chromedp.Focus(chromedp.ID("map")), chromedp.KeyEvent("n"))
	for _, id := range []string{"tooltip", "job-name", "jobs", "shared"} {
		page.see(id, markup)
	}
	page.do(chromedp.KeyEvent(kb.Enter))
	page.see("stops", markup)
	page.see("timeline", "Route")
	if images := evaluate[int](page, `document.querySelectorAll("img[src=x]").length`); images != 0 {
		t.Errorf("a name became %d elements", images)
	}

	for _, format := range []string{"json", "csv", "xlsx", "sol"} {
		out, err := exec.Command(program, "check", instance, download(page, format)).CombinedOutput()
		if shown := fmt.Sprint(evaluate[float64](page, cost)); err != nil || !strings.Contains(string(out), shown) {
			t.Errorf("check of the %s plan of cost %s: %v: %s", format, shown, err, out)
		}
	}
}

func download(page tab, format string) string {
	page.Helper()
	page.do(chromedp.SetValue(chromedp.ID("download-format"), format))
	return saved(page, "download")
}

// saved clicks a button, and returns the path of the file that it gives.
func saved(page tab, button string) string {
	page.Helper()
	folder := page.TempDir()
	_, err := chromedp.Call(page.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: browser.SetDownloadBehaviorBehaviorAllowAndName, DownloadPath: folder, EventsEnabled: new(true),
	})
	if err != nil {
		page.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(page.ctx, patience)
	defer cancel()
	done, err := chromedp.Run(ctx, chromedp.WaitEvent(browser.DownloadProgress,
		func(e browser.EventDownloadProgress) bool { return e.State == browser.DownloadProgressStateCompleted },
		chromedp.Click(chromedp.ID(button))))
	if err != nil {
		page.Fatal(err)
	}
	return filepath.Join(folder, done.GUID)
}

func TestSignInAndOutliveARestart(t *testing.T) {
	const ann, bob = "ann-0123456789abcdef0123456789", "bob-0123456789abcdef0123456789"
	data, tokens := t.TempDir(), save(t, "tokens", "ann "+ann+"\nbob "+bob+"\n")
	address, kill := serve(t, "127.0.0.1:0", data, "--tokens", tokens)
	page := open(t, address, "status of 401", "status of 404", "status of 503", "net::ERR_")
	signIn := func(why, token string) {
		page.see("sign-in", why)
		page.do(chromedp.SendKeys(chromedp.ID("token"), token+kb.Enter))
	}
	signIn("needs a token", "wrong")
	signIn("refused", ann)
	page.see("no-jobs", "No jobs")
	page.solve(orders(t), "600")
	page.await("%s > 0", cost)

	kill()
	page.see("offline", "does not answer")
	page.click("download")
	const elapsed = `document.getElementById("elapsed").innerText`
	costBefore, elapsedBefore := evaluate[float64](page, cost), evaluate[string](page, elapsed)
	serve(t, address, data, "--tokens", tokens)
	page.await(`document.getElementById("offline").hidden && %s !== %q && %s <= %v`, elapsed, elapsedBefore, cost, costBefore)
	page.await(`document.getElementById("job-error").hidden`)
	page.click("cancel")
	page.see("job-state", "Cancelled")

	evaluate[chromedp.Void](page, "sessionStorage.clear()")
	page.do(chromedp.Reload())
	signIn("needs a token", bob)
	page.see("no-jobs", "No jobs")
	page.see("job-error", "no such job")
}

func TestSolveShowsItsOwnJob(t *testing.T) {
	running, _ := serve(t, "127.0.0.1:0", t.TempDir())
	for _, server := range []string{"", running} {
		address, _ := start(t, "solve", "../../examples/flour.json", "--time", "10m", "--monitor", "--server", server)
		if !strings.HasPrefix(address, server) {
			t.Errorf("the page of the server %q is at %s", server, address)
		}
		page := open(t, address)
		page.see("job-state", "Running")
		page.await("%s > 0", cost)
	}
}

func TestMapAnswersToPointerKeysAndTheme(t *testing.T) {
	address, _ := serve(t, "127.0.0.1:0", t.TempDir())
	page := open(t, address)
	page.solve(save(t, "line.sd", "3 10\n25 5 5\n0 0\n5 0\n10 1\n10 -1\n"), "1")
	page.see("job-state", "Done")
	page.see("loads", "10 / 10")

	fitted := evaluate[string](page, picture)
	page.click("zoom-in")
	page.await("%s !== %q", picture, fitted)
	page.do(chromedp.Focus(chromedp.ID("map")), chromedp.KeyEvent("0"))
	page.await("%s === %q", picture, fitted)

	x, y := page.centre("map")
	page.do(chromedp.MouseEvent(chromedp.MouseMoved, x, y))
	page.see("tooltip", "Wants 25")
	page.do(chromedp.Focus(chromedp.ID("loads")), chromedp.KeyEvent(kb.ArrowDown), chromedp.KeyEvent(kb.ArrowDown))
	page.see("stops-title", "Route 2")

	dark := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}}}
	if _, err := chromedp.Call(page.ctx, emulation.SetEmulatedMedia, dark); err != nil {
		t.Fatal(err)
	}
	page.await(`(() => {
		const corner = new OffscreenCanvas(1, 1).getContext("2d");
		corner.drawImage(document.getElementById("map"), 0, 0);
		return corner.getImageData(0, 0, 1, 1).data[0] < 50;
	})()`)
	page.do(chromedp.EmulateViewport(360, 700))
	page.await(`innerWidth === 360 && document.documentElement.scrollWidth <= 360`)
}

func TestLongAmountsAndAccents(t *testing.T) {
	address, _ := serve(t, "127.0.0.1:0", t.TempDir())
	page := open(t, address)
	page.solve(save(t, "kg.json", `{"depots": [{"id": "d", "point": {}}], "vehicleTypes": [{"capacity": 24000}],
		"customers": [{"id": "Café Noël", "point": {"x": 3}, "demand": 1047999}]}`), "1")
	page.see("job-state", "Done")
	page.see("loads", "24,000 / 24,000")
	page.await(`[...document.querySelectorAll(".amount")].every((e) => e.scrollWidth <= e.clientWidth)`)
	page.do(chromedp.SendKeys(chromedp.ID("find"), "noel"))
	page.see("tooltip", "Café Noël")
}

func TestFilesGoodAndBad(t *testing.T) {
	address, _ := serve(t, "127.0.0.1:0", t.TempDir())
	page := open(t, address)
	page.click("example-day")
	page.see("chosen-detail", "29 orders")
	page.click("example")
	page.see("chosen-detail", "30 orders")

	page.drop(map[string]string{"stops.csv": "id,x,y,demand\ndepot,0,0,\nP,3,4,25\n"})
	page.see("questions", `the field "Capacity"`)
	page.press(`Go to "Capacity"`)
	page.do(chromedp.KeyEvent("10"))
	page.see("chosen-detail", "1 order · 25 ordered · 1 depot · vehicles of capacity 10")

	page.do(chromedp.SetValue(chromedp.ID("rule"), "SPLIT_RULE_LOSSLESS"))
	page.solve(save(t, "matrix.json", `{"depots": [{"id": "d"}], "customers": [{"id": "P", "demand": 25, "window": {"start": 20, "end": 90}}],
		"vehicleTypes": [{"capacity": 10}], "costs": {"values": [0, 5, 5, 0]}}`), "1")
	for id, text := range map[string]string{"cost": "30", "loads": "Route 3", "timeline": "Route 3", "shared": "P", "pieces": "P", "split-rule": "Lossless"} {
		page.see(id, text)
	}
	page.await(`!document.getElementById("map").checkVisibility() && document.querySelector("#history .line")`)
}
