//go:build clients && linux

package clients_test

// A driver is a program that makes calls with one language's client. Its arguments are an
// address, a token and, for TLS, the file of an authority. It has three clients: "patient"
// as it comes, "hasty" without patience, and "stranger" without the token.
//
// Each line of its input starts a call, and has these fields between tabs:
//
//	NAME CLIENT VERB SUBJECT TIMEOUT_MS
//
// It prints "NAME update BASE64" for each update, and then "NAME end CODE BAD_FIELDS MESSAGE".
// At the end of its input it closes its clients, and must then exit by itself.

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

var driverCommands = map[string][]string{
	"Go":         {os.Args[0], goDriverArgument},
	"Python":     {python, "python/tests/driver.py"},
	"TypeScript": {"node", "typescript/dist/test/driver.js"},
}

type driver struct {
	t        *testing.T
	language string
	input    io.Writer

	mu    sync.Mutex
	calls []*call
}

func startDriver(t *testing.T, language string, args ...string) *driver {
	command := driverCommands[language]
	cmd := exec.Command(command[0], append(command[1:], args...)...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	var complaints bytes.Buffer
	cmd.Stderr = &complaints
	input, output := must(cmd.StdinPipe()), must(cmd.StdoutPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	d := &driver{t: t, language: language, input: input}
	var reading sync.WaitGroup
	reading.Go(func() { d.read(output) })
	t.Cleanup(func() {
		_ = input.Close()
		defer time.AfterFunc(longestWait, func() { _ = cmd.Process.Kill() }).Stop()
		reading.Wait()
		if err := cmd.Wait(); err != nil || strings.Contains(complaints.String(), "Traceback") {
			t.Errorf("%s did not end well: %v\n%s", language, err, &complaints)
		}
	})
	return d
}

func (d *driver) read(output io.Reader) {
	lines := bufio.NewScanner(output)
	lines.Buffer(nil, 1<<26)
	for lines.Scan() {
		words := append(strings.SplitN(lines.Text(), " ", 5), "")
		d.mu.Lock()
		c := d.calls[must(strconv.Atoi(words[0]))]
		if words[1] == "update" {
			update := &pb.Update{}
			_ = proto.Unmarshal(must(base64.StdEncoding.DecodeString(words[2])), update) // An empty one fails the test.
			c.updates = append(c.updates, update)
		} else {
			c.ending = &ending{codes.Code(must(strconv.Atoi(words[2]))), must(strconv.Atoi(words[3])), words[4]}
		}
		d.mu.Unlock()
	}
}

func (d *driver) call(client, verb, subject string, timeout time.Duration) *call {
	d.mu.Lock()
	defer d.mu.Unlock()
	c := &call{driver: d, label: fmt.Sprintf("%s's %s %s", d.language, client, verb)}
	fmt.Fprintf(d.input, "%d\t%s\t%s\t%s\t%d\n", len(d.calls), client, verb, subject, timeout.Milliseconds())
	d.calls = append(d.calls, c)
	return c
}

type call struct {
	driver  *driver
	label   string
	updates []*pb.Update
	ending  *ending // nil while the call lasts
}

type ending struct {
	code      codes.Code
	badFields int
	message   string
}

func (c *call) seen() ([]*pb.Update, *ending) {
	c.driver.mu.Lock()
	defer c.driver.mu.Unlock()
	return c.updates, c.ending
}

// await waits for an update of a kind, beyond the first few.
func (c *call) await(beyond int, wanted func(*pb.Update) bool) (found *pb.Update) {
	t := c.driver.t
	t.Helper()
	eventually(t, c.label+" has its update", func() bool {
		updates, end := c.seen()
		for _, found = range updates[beyond:] {
			if wanted(found) {
				return true
			}
		}
		if end != nil {
			t.Fatalf("%s ended early, with %v %s, after %.200v", c.label, end.code, end.message, found)
		}
		return false
	})
	return found
}

func (c *call) jobID() string {
	c.driver.t.Helper()
	return c.await(0, func(*pb.Update) bool { return true }).GetJobId()
}

func (c *call) wantEnd(want codes.Code) (end *ending) {
	t := c.driver.t
	t.Helper()
	eventually(t, c.label+" ends", func() bool {
		_, end = c.seen()
		return end != nil
	})
	if end.code != want {
		t.Errorf("%s ended with %v %s, want %v", c.label, end.code, end.message, want)
	}
	return end
}
