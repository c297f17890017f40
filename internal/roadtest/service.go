package roadtest

import (
	"bytes"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

// programsVariable names the folder into which pip has installed both programs.
const programsVariable = "SPLITROUTE_ROADS"

// Kinds are the services, by the names of their flags.
var Kinds = []string{"osrm", "valhalla"}

// Service is a road service on loopback. It ends with its test.
type Service struct {
	URL string

	t       *testing.T
	dir     string
	command []string
	process *exec.Cmd
}

// Start prepares the town and serves it at the service's default limits, or with
// tables of at most maxPlaces × maxPlaces unless that is 0. It skips the test if the
// programs are not installed.
func Start(t *testing.T, kind string, maxPlaces int) *Service {
	t.Helper()
	programs := os.Getenv(programsVariable)
	if programs == "" {
		t.Skipf("$%s is not set: run make test-roads", programsVariable)
	}
	// Not t.TempDir, whose name can be too long for the path of a socket.
	dir, err := os.MkdirTemp("", "roads") //nolint:usetesting // See above.
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	address := freeAddress(t)
	s := &Service{URL: "http://" + address, t: t, dir: dir}
	s.write("town.osm", []byte(town()))
	if kind == "osrm" {
		s.prepareOSRM(filepath.Join(programs, kind), address, maxPlaces)
	} else {
		s.prepareValhalla(filepath.Join(programs, kind), address, maxPlaces)
	}
	t.Cleanup(s.Kill)
	s.Restart()
	return s
}

func (s *Service) prepareOSRM(home, address string, maxPlaces int) {
	s.run(filepath.Join(home, "bin", "osrm-extract"), "--profile", filepath.Join(home, "share", "profiles", "car.lua"), "town.osm")
	s.run(filepath.Join(home, "bin", "osrm-contract"), "town.osrm")
	host, port, _ := strings.Cut(address, ":")
	s.command = []string{filepath.Join(home, "bin", "osrm-routed"), "--ip", host, "--port", port, "town.osrm"}
	if maxPlaces > 0 {
		s.command = append(s.command, "--max-table-size", strconv.Itoa(maxPlaces), "--max-viaroute-size", strconv.Itoa(maxPlaces))
	}
}

func (s *Service) prepareValhalla(home, address string, maxPlaces int) {
	configure := []string{
		"python3", filepath.Join(home, "valhalla_build_config.py"), "--httpd-service-listen", "tcp://" + address,
		"--mjolnir-tile-dir", filepath.Join(s.dir, "tiles"), "--mjolnir-tile-extract", "", "--mjolnir-traffic-extract", "",
		"--mjolnir-timezone", "", "--mjolnir-admin", "",
	}
	if maxPlaces > 0 {
		configure = append(configure, "--service-limits-auto-max-matrix-location-pairs", strconv.Itoa(maxPlaces*maxPlaces),
			"--service-limits-auto-max-locations", strconv.Itoa(maxPlaces))
	}
	// The default sockets would be shared with every other Valhalla on the machine.
	s.write("valhalla.json", bytes.ReplaceAll(s.run(configure...), []byte("ipc:///tmp/"), []byte("ipc://"+s.dir+"/")))
	s.run(filepath.Join(home, "bin", "valhalla_build_tiles"), "--config", "valhalla.json", "--concurrency", "1", "town.osm")
	const threads = "1"
	s.command = []string{filepath.Join(home, "bin", "valhalla_service"), "valhalla.json", threads}
}

// Restart kills the service if it runs, starts it, and waits until it answers.
func (s *Service) Restart() {
	s.t.Helper()
	s.Kill()
	s.process = exec.Command(s.command[0], s.command[1:]...)
	s.process.Dir = s.dir
	if err := s.process.Start(); err != nil {
		s.t.Fatal(err)
	}
	probe := http.Client{Timeout: 5 * time.Second, Transport: &http.Transport{DisableKeepAlives: true}}
	for end := time.Now().Add(time.Minute); time.Now().Before(end); time.Sleep(20 * time.Millisecond) {
		if response, err := probe.Get(s.URL + "/status"); err == nil { // even a refusal is an answer
			_ = response.Body.Close()
			return
		}
	}
	s.t.Fatalf("%s did not start", s.command[0])
}

// Signal sends the service a signal.
func (s *Service) Signal(signal os.Signal) { _ = s.process.Process.Signal(signal) }

// Kill ends the service at once.
func (s *Service) Kill() {
	if s.process != nil && s.process.Process != nil {
		s.Signal(os.Kill)
		_ = s.process.Wait()
	}
}

func (s *Service) run(command ...string) []byte {
	var complaints bytes.Buffer
	process := exec.CommandContext(s.t.Context(), command[0], command[1:]...)
	process.Dir, process.Stderr = s.dir, &complaints
	output, err := process.Output()
	if err != nil {
		s.t.Fatalf("%s: %v\n%s%s", command[0], err, output, &complaints)
	}
	return output
}

func (s *Service) write(name string, data []byte) {
	if err := os.WriteFile(filepath.Join(s.dir, name), data, 0o600); err != nil {
		s.t.Fatal(err)
	}
}

func freeAddress(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return listener.Addr().String()
}
