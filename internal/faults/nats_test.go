//go:build faults && linux

package faults

import (
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"log"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// natsConfigVariable turns the test program into a NATS server.
const natsConfigVariable = "FAULTS_NATS_CONFIG"

func runNATS(config string) {
	s := must(server.NewServer(must(server.ProcessConfigFile(config))))
	s.ConfigureLogger()
	if err := server.Run(s); err != nil {
		log.Fatal(err)
	}
	s.WaitForShutdown()
}

// cluster is three NATS nodes that ask for a password and a client certificate.
type cluster struct {
	nodes []*process
	// flags connect a server or a worker to it.
	flags []string
	api   jetstream.JetStream
}

// startCluster takes further settings of JetStream.
func startCluster(t *testing.T, settings ...string) *cluster {
	dir, c := t.TempDir(), &cluster{}
	cert, key := writeCertificate(dir)
	routes := []string{freeAddress(), freeAddress(), freeAddress()}
	var urls []string
	for i, route := range routes {
		address, config := freeAddress(), filepath.Join(dir, fmt.Sprintf("node%d.conf", i))
		writeFile(config, fmt.Appendf(nil, `
			server_name: "%d"
			listen: %q
			jetstream { store_dir: %q, sync_interval: always, %[8]s }
			cluster { name: faults, listen: %[4]q, routes: ["nats://%s"] }
			authorization { user: splitroute, password: secret }
			tls { cert_file: %q, key_file: %q, ca_file: %[6]q, verify: true, timeout: 10 }`,
			i, address, t.TempDir(), route, strings.Join(routes, `", "nats://`), cert, key, strings.Join(settings, ", ")))
		c.nodes = append(c.nodes, newProcess(t, address, []string{natsConfigVariable + "=" + config}, must(os.Executable())))
		urls = append(urls, "tls://splitroute:secret@"+address)
	}
	url := strings.Join(urls, ",")
	c.flags = []string{"--nats", url, "--nats-ca", cert, "--nats-cert", cert, "--nats-key", key}
	conn := must(nats.Connect(url, nats.RootCAs(cert), nats.ClientCert(cert, key),
		nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.ReconnectWait(100*time.Millisecond)))
	t.Cleanup(conn.Close)
	eventually(t, "NATS takes connections", conn.IsConnected)
	c.api = must(jetstream.New(conn))
	return c
}

// startNATS starts one node, and returns the flag that connects to it.
func startNATS(t *testing.T, settings ...string) string {
	address, config := freeAddress(), filepath.Join(t.TempDir(), "nats.conf")
	writeFile(config, []byte(`listen: "`+address+`", jetstream { store_dir: "`+t.TempDir()+`", `+strings.Join(settings, ", ")+` }`))
	node := newProcess(t, address, []string{natsConfigVariable + "=" + config}, must(os.Executable()))
	eventually(t, "NATS is ready", func() bool { return strings.Contains(node.log(), "Server is ready") })
	return "--nats=nats://" + address
}

func (c *cluster) start(t *testing.T, args ...string) *process {
	return splitroute(t, append(args, c.flags...)...)
}

// leader waits until a stream has three sound copies, and returns the node that
// leads it.
func (c *cluster) leader(t *testing.T, stream string) (node *process) {
	eventually(t, stream+" is on all three nodes", func() bool {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		s, err := c.api.Stream(ctx, stream)
		if err != nil {
			return false
		}
		group := s.CachedInfo().Cluster
		if group.Leader == "" || len(group.Replicas) != 2 || !group.Replicas[0].Current || !group.Replicas[1].Current {
			return false
		}
		node = c.nodes[must(strconv.Atoi(group.Leader))]
		return true
	})
	return node
}

// writeCertificate makes a certificate for loopback that is its own authority.
func writeCertificate(dir string) (certFile, keyFile string) {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{
		IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotBefore:   time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour),
	}
	certFile, keyFile = filepath.Join(dir, "cert.pem"), filepath.Join(dir, "key.pem")
	writeFile(certFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: must(x509.CreateCertificate(rand.Reader, template, template, public, private))}))
	writeFile(keyFile, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(private))}))
	return certFile, keyFile
}

func writeFile(name string, data []byte) {
	if err := os.WriteFile(name, data, 0o600); err != nil {
		panic(err)
	}
}
