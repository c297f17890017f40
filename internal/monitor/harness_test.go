//go:build browser

package monitor_test

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// patience is how long anything may take on a loaded machine.
const patience = 90 * time.Second

var (
	// program is the path of the real command, built for these tests.
	program string
	// chromium is started once, since that takes longer than most tests.
	chromium context.Context
)

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "splitroute-browser")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	program = filepath.Join(folder, "splitroute.exe")
	if out, err := exec.Command("go", "build", "-o", program, "../../cmd/splitroute").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v: %s", err, out))
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if path := os.Getenv("SPLITROUTE_CHROMIUM"); path != "" {
		options = append(options, chromedp.ExecPath(path))
	}
	ctx, cleanUp := chromedp.NewExecAllocator(context.Background(), options...)
	defer cleanUp()
	chromium, _ = chromedp.NewContext(ctx) // It ends with its allocator.
	if err := chromedp.Do(chromium); err != nil {
		panic(fmt.Sprintf("these tests need Chromium, on the PATH or in SPLITROUTE_CHROMIUM: %v", err))
	}
	m.Run()
}

func serve(t *testing.T, address, data string, flags ...string) (string, func()) {
	t.Helper()
	return start(t, append([]string{"serve", "--listen", address, "--data", data}, flags...)...)
}

// start runs a command, and returns the address of its page and a way to kill it.
func start(t *testing.T, args ...string) (string, func()) {
	t.Helper()
	cmd := exec.Command(program, args...)
	cmd.Env = []string{"PATH="} // So that it finds no browser of its own, and none of the user's settings.
	out, err := cmd.StdoutPipe()
	if cmd.Stderr = cmd.Stdout; err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	kill := sync.OnceFunc(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	t.Cleanup(kill)
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if url, ok := strings.CutPrefix(lines.Text(), "monitor at http://"); ok {
			go func() { _, _ = io.Copy(io.Discard, out) }()
			return strings.TrimSuffix(url, "/"), kill
		}
	}
	t.Fatal("the command did not print the page's address")
	return "", nil
}

func save(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// tab is an open page.
type tab struct {
	*testing.T
	ctx context.Context
}

// open fails the test if the page logs anything but the expected messages.
func open(t *testing.T, address string, expected ...string) tab {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(chromium)
	messages := chromedp.Console(ctx)
	var listening sync.WaitGroup
	listening.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			if message.Type != chromedp.ConsoleDebug && !containsAny(message.Text, expected) {
				t.Errorf("console: %v", message)
			}
		}
	})
	t.Cleanup(func() { closeTab(); listening.Wait() })
	page := tab{t, ctx}
	page.do(chromedp.EmulateViewport(1280, 900), chromedp.Navigate("http://"+address))
	return page
}

func containsAny(text string, parts []string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}

func (t tab) do(steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, steps...); err != nil {
		t.Fatalf("%v\nThe page says:\n%s", err, evaluate[string](t, "document.body.innerText"))
	}
}

func (t tab) click(id string) {
	t.Helper()
	t.do(chromedp.WaitEnabled(chromedp.ID(id)), chromedp.Click(chromedp.ID(id)))
}

// await waits until a JavaScript expression holds.
func (t tab) await(format string, args ...any) {
	t.Helper()
	condition := fmt.Sprintf(format, args...)
	t.until(condition, func() bool { return evaluate[bool](t, "Boolean("+condition+")") })
}

func (t tab) until(what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("never true: %s\nThe page says:\n%s", what, evaluate[string](t, "document.body.innerText"))
		}
	}
}

// see waits until an element is visible and shows a text.
func (t tab) see(id, text string) {
	t.Helper()
	t.await("((e) => e.checkVisibility() && e.innerText.includes(%q))(document.getElementById(%q))", text, id)
}

// press clicks the button with a caption, once the files have been read.
func (t tab) press(caption string) {
	t.Helper()
	button := fmt.Sprintf(`[...document.querySelectorAll("[aria-busy=false] button")].find((b) => b.innerText === %q)`, caption)
	t.await("%s", button)
	evaluate[chromedp.Void](t, button+".click()")
}

// choose picks an entry of the list that a screen reader knows by a label.
func (t tab) choose(label, entry string) {
	t.Helper()
	list := fmt.Sprintf(`[...document.querySelectorAll("[aria-busy=false] select")].find((s) => s.ariaLabel === %q)`, label)
	t.await("%s", list)
	evaluate[chromedp.Void](t, fmt.Sprintf(`((list) => {
		list.value = [...list.options].find((option) => option.text === %q).value;
		list.dispatchEvent(new Event("change"));
	})(%s)`, entry, list))
}

// drop lets go of some files, given by name, over the page.
func (t tab) drop(files map[string]string) {
	t.Helper()
	literal, _ := json.Marshal(files) // Strings never fail.
	evaluate[chromedp.Void](t, fmt.Sprintf(`{
		const dataTransfer = new DataTransfer();
		for (const [name, content] of Object.entries(%s)) dataTransfer.items.add(new File([content], name));
		dispatchEvent(new DragEvent("drop", { dataTransfer }));
	}`, literal))
}

// centre returns the middle of an element.
func (t tab) centre(id string) (x, y float64) {
	t.Helper()
	at := evaluate[[2]float64](t, fmt.Sprintf(`((r) => [r.x + r.width / 2, r.y + r.height / 2])(document.getElementById(%q).getBoundingClientRect())`, id))
	return at[0], at[1]
}

// solve chooses a file and starts a job.
func (t tab) solve(path, seconds string) {
	t.Helper()
	t.do(chromedp.SetUploadFiles(chromedp.ID("file"), []string{path}), chromedp.SetValue(chromedp.ID("seconds"), seconds))
	// The button moves when the preview arrives.
	t.await(`document.querySelector("#compose[aria-busy=false] #chosen")?.innerText.includes(%q)`, filepath.Base(path))
	t.click("solve")
}

func evaluate[T any](t tab, expression string) T {
	t.Helper()
	value, err := chromedp.Run(t.ctx, chromedp.Evaluate[T](expression))
	if err != nil {
		t.Fatalf("%s: %v", expression, err)
	}
	return value
}
