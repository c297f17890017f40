//go:build faults && linux

package faults

import (
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"

	"github.com/splitroute/splitroute/client"
)

// binary is the splitroute program, built for these runs.
var binary string

func TestMain(m *testing.M) {
	if config := os.Getenv(natsConfigVariable); config != "" {
		runNATS(config)
		return
	}
	dir, err := os.MkdirTemp("", "splitroute-faults")
	if err != nil {
		log.Fatal(err)
	}
	binary = filepath.Join(dir, "splitroute")
	output, err := exec.Command("go", "build", "-o", binary, "github.com/splitroute/splitroute/cmd/splitroute").CombinedOutput()
	if err == nil {
		m.Run()
	}
	_ = os.RemoveAll(dir)
	if err != nil {
		log.Fatalf("%v\n%s", err, output)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// size chooses between the full form of a run and the quick one.
func size[T any](full, quick T) T {
	if testing.Short() {
		return quick
	}
	return full
}

// mostlyWaits lets the quick form of a run share the machine with others.
func mostlyWaits(t *testing.T) {
	if testing.Short() {
		t.Parallel()
	}
}

// figure reports a measurement. Only the full form fails on a missed target, since
// the quick one must pass on a busy machine.
func figure(t *testing.T, met bool, format string, args ...any) {
	t.Helper()
	if met || testing.Short() {
		t.Logf(format, args...)
	} else {
		t.Errorf("missed its target: "+format, args...)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for end := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(end) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// freeAddress returns a port below those that the kernel hands to connections, so
// that none of these takes it while its process is being restarted.
func freeAddress() string {
	for {
		port := firstPort + int(portsTried.Add(1))
		if listener, err := net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(port)); err == nil {
			defer listener.Close()
			return listener.Addr().String()
		}
	}
}

var (
	firstPort  = 20_000 + os.Getpid()%100*100
	portsTried atomic.Int64
)

// process is a program that can be started again and again. It dies with its test.
type process struct {
	t       *testing.T
	args    []string
	env     []string
	logFile string
	address string
	cmd     *exec.Cmd
}

func newProcess(t *testing.T, address string, env []string, args ...string) *process {
	p := &process{t: t, args: args, env: env, address: address, logFile: filepath.Join(t.TempDir(), "log")}
	t.Cleanup(func() {
		p.kill()
		if text := p.log(); t.Failed() {
			t.Logf("the log of %s at %s ends:\n%s", filepath.Base(args[0]), address, text[max(0, len(text)-2000):])
		}
	})
	p.start()
	return p
}

// splitroute starts a server or a worker, and waits until it is healthy.
func splitroute(t *testing.T, args ...string) *process { return program(t, binary, args...) }

// program is splitroute for any release.
func program(t *testing.T, path string, args ...string) *process {
	address := freeAddress()
	p := newProcess(t, address, nil, append(append([]string{path}, args...), "--listen", address)...)
	p.awaitHealth(true)
	return p
}

func (p *process) start() {
	output := must(os.OpenFile(p.logFile, os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600))
	defer output.Close()
	p.cmd = exec.Command(p.args[0], p.args[1:]...)
	p.cmd.Stdout, p.cmd.Stderr = output, output
	p.cmd.Env = append([]string{}, p.env...) // none of the user's settings
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	if err := p.cmd.Start(); err != nil {
		p.t.Fatal(err)
	}
}

func (p *process) signal(signal syscall.Signal) { _ = p.cmd.Process.Signal(signal) }

func (p *process) kill() {
	p.signal(syscall.SIGKILL)
	_ = p.cmd.Wait()
}

func (p *process) log() string { return string(must(os.ReadFile(p.logFile))) }

func (p *process) get(path string) (code int, body string) {
	web := http.Client{Timeout: 5 * time.Second, Transport: &http.Transport{DisableKeepAlives: true}}
	response, err := web.Get("http://" + p.address + path)
	if err != nil {
		return 0, ""
	}
	defer response.Body.Close()
	text, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(text)
}

func (p *process) awaitHealth(healthy bool) {
	p.t.Helper()
	eventually(p.t, fmt.Sprintf("the health of %s is %v", p.address, healthy), func() bool {
		code, _ := p.get("/healthz")
		return code != 0 && healthy == (code == http.StatusOK)
	})
}

func (p *process) metric(name string) float64 {
	p.t.Helper()
	_, metrics := p.get("/metrics")
	for line := range strings.Lines(metrics) {
		if value, ok := strings.CutPrefix(line, name+" "); ok {
			return must(strconv.ParseFloat(strings.TrimSpace(value), 64))
		}
	}
	p.t.Fatalf("there is no metric %s", name)
	return 0
}

// peakMegabytes is the most memory that the process has had resident.
func (p *process) peakMegabytes() int {
	_, peak, _ := strings.Cut(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/status", p.cmd.Process.Pid)))), "VmHWM:")
	return must(strconv.Atoi(strings.Fields(peak)[0])) >> 10
}

// dial returns a client that reconnects at once, so as to keep a restarted server busy.
func (p *process) dial() *client.Client {
	eager := backoff.Config{BaseDelay: 20 * time.Millisecond, Multiplier: 1, MaxDelay: 20 * time.Millisecond}
	c := must(client.Dial(p.address, client.WithDialOptions(grpc.WithConnectParams(grpc.ConnectParams{Backoff: eager, MinConnectTimeout: time.Minute}))))
	p.t.Cleanup(func() { _ = c.Close() })
	return c
}
