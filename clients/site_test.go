//go:build clients && linux

package clients_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	"github.com/splitroute/splitroute/client"
)

const (
	token = "s3cret"
	// longestWait is above the 40 s that a client takes to notice a frozen server, and
	// below the 90 s that gRPC's defaults would take.
	longestWait = 80 * time.Second
)

var turns = make(chan struct{}, 2)

// takeTurn runs a test in parallel with at most one other that keeps a core busy.
func takeTurn(t *testing.T) {
	t.Parallel()
	turns <- struct{}{}
	t.Cleanup(func() { <-turns })
}

// site is a real server on loopback, perhaps behind nginx.
type site struct {
	t             *testing.T
	dir           string
	server, proxy *process
	// Callers go to address, and trust authority unless it is empty.
	address, authority string
	// admin goes straight to the server.
	admin *client.Client
}

func newSite(t *testing.T, proxied bool) *site {
	s := &site{t: t, dir: t.TempDir(), address: freeAddress()}
	s.server = startProcess(t, s.address, "../bin/splitroute", "serve", "--listen", s.address, "--cores", "4", "--log-level", "warn",
		"--data", filepath.Join(s.dir, "data"), "--tokens", s.write("tokens", []byte("tester "+token)), "--host", "plans.example")
	s.admin = must(client.Dial(s.address, client.WithToken(token)))
	t.Cleanup(func() { _ = s.admin.Close() })
	if proxied {
		s.startProxy()
	}
	return s
}

// startProxy runs nginx with the configuration in the manual.
func (s *site) startProxy() {
	s.address, s.authority = freeAddress(), s.writeCertificate()
	shown := regexp.MustCompile("(?s)```nginx\n(.*?)```").FindSubmatch(must(os.ReadFile("../docs/proxy.md")))[1]
	local := strings.NewReplacer("127.0.0.1:7447", s.server.address, "listen 443", "listen "+s.address, "/etc/splitroute", s.dir)
	// What Debian's nginx.conf holds, with files of our own. Only root heeds "user".
	config := `daemon off; user root; pid nginx.pid; error_log stderr; worker_shutdown_timeout 500ms; events {}
		http { access_log off; client_body_temp_path body; proxy_temp_path proxy;
		fastcgi_temp_path fastcgi; scgi_temp_path scgi; uwsgi_temp_path uwsgi;` + local.Replace(string(shown)) + "}"
	nginx, err := exec.LookPath("nginx")
	if err != nil {
		nginx = "/usr/sbin/nginx" // not on the PATH of Debian's users
	}
	s.proxy = startProcess(s.t, s.address, nginx, "-e", "stderr", "-p", s.dir, "-c", s.write("nginx.conf", []byte(config)))
}

func (s *site) writeCertificate() string {
	key := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "test"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour),
	}
	s.write("key.pem", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(key))}))
	certificate := must(x509.CreateCertificate(rand.Reader, template, template, key.Public(), key))
	return s.write("cert.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}))
}

func (s *site) write(name string, content []byte) string {
	path := filepath.Join(s.dir, name)
	return must(path, os.WriteFile(path, content, 0o600))
}

func (s *site) save(name string, request proto.Message) string {
	return s.write(name, must(proto.Marshal(request)))
}

// drivers starts one for each language, and returns when each has reached the server.
func (s *site) drivers(t *testing.T) (all []*driver) {
	for language := range driverCommands {
		all = append(all, startDriver(t, language, s.address, token, s.authority))
	}
	for _, c := range each(all, "patient", "get", "nobody") {
		c.wantEnd(codes.NotFound)
	}
	return all
}

// process is a program that listens, and can be started again. It ends with its test.
type process struct {
	t       *testing.T
	address string
	args    []string
	log     *os.File
	cmd     *exec.Cmd
}

func startProcess(t *testing.T, address string, args ...string) *process {
	p := &process{t: t, address: address, args: args, log: must(os.Create(filepath.Join(t.TempDir(), "log")))}
	t.Cleanup(func() {
		p.signal(syscall.SIGCONT)
		p.stop(syscall.SIGTERM)
		_ = p.log.Close()
		if text := must(os.ReadFile(p.log.Name())); t.Failed() {
			t.Logf("the log of %s ends:\n%s", args[0], text[max(0, len(text)-1500):])
		}
	})
	p.start()
	return p
}

func (p *process) start() {
	p.cmd = exec.Command(p.args[0], p.args[1:]...)
	p.cmd.Stdout, p.cmd.Stderr = p.log, p.log
	p.cmd.Env = []string{"GOMAXPROCS=1"} // none of the user's settings, and endless searches leave room for other tests
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM}
	if err := p.cmd.Start(); err != nil {
		p.t.Fatal(err)
	}
	eventually(p.t, p.args[0]+" listens", func() bool {
		conn, err := net.Dial("tcp", p.address)
		return err == nil && conn.Close() == nil
	})
}

func (p *process) signal(signal syscall.Signal) {
	if p.cmd.Process != nil {
		_ = p.cmd.Process.Signal(signal)
	}
}

func (p *process) stop(signal syscall.Signal) {
	p.signal(signal)
	_ = p.cmd.Wait()
}

var portsTaken atomic.Int32

// freeAddress returns a port below those that the kernel hands to connections, so that none
// of these takes it during a restart, and below those of the fault runs.
func freeAddress() string {
	for {
		address := fmt.Sprint("127.0.0.1:", 10_000+os.Getpid()%100*100+int(portsTaken.Add(1)))
		if listener, err := net.Listen("tcp", address); err == nil && listener.Close() == nil {
			return address
		}
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for end := time.Now().Add(longestWait); !holds(); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(end) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
