package main

import (
	"bytes"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestSecureServer runs its script with a certificate that is its own authority,
// and a collector that notes in the file "traces" each export with a solve.
func TestSecureServer(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Files: []string{"testdata/secure/server.txtar"},
		Setup: func(env *testscript.Env) error {
			collector := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
				if spans, _ := io.ReadAll(r.Body); bytes.Contains(spans, []byte("SolverService/Solve")) {
					_ = os.WriteFile(filepath.Join(env.WorkDir, "traces"), []byte("a solve at "+r.URL.Path+"\n"), 0o600)
				}
			}))
			env.Defer(collector.Close)
			env.Vars = append(env.Vars, quickExit, "OTEL_EXPORTER_OTLP_ENDPOINT="+collector.URL, "OTEL_BSP_SCHEDULE_DELAY=20")
			return writeCertificate(env.WorkDir)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "await": await},
	})
}

func writeCertificate(folder string) error {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "test"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().Add(time.Hour),
	}
	certificate, certificateErr := x509.CreateCertificate(rand.Reader, template, template, public, private)
	key, keyErr := x509.MarshalPKCS8PrivateKey(private)
	write := func(name, kind string, der []byte) error {
		return os.WriteFile(filepath.Join(folder, name), pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}), 0o600)
	}
	return errors.Join(certificateErr, keyErr, write("cert.pem", "CERTIFICATE", certificate), write("key.pem", "PRIVATE KEY", key))
}
