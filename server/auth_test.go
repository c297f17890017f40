package server

import (
	"bufio"
	"bytes"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"errors"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/emptypb"

	"github.com/splitroute/splitroute/client"
)

// No message is ever sent, so a refusal proves that none was waited for.
func TestEveryMethodRefusesStrangersOnTheirHeaders(t *testing.T) {
	s := start(t, Config{Tokens: map[string]string{"s3cret": "ann"}})
	conn, tried := s.conn(t), 0
	for service, info := range s.grpc.GetServiceInfo() {
		for _, method := range info.Methods {
			if service == healthpb.Health_ServiceDesc.ServiceName {
				continue
			}
			tried++
			for _, authorization := range []string{"", "Bearer", "Bearer wrong-s3cret", "Bearer s3cre", "Basic s3cret", "s3cret"} {
				ctx := metadata.AppendToOutgoingContext(t.Context(), "authorization", authorization, handoverMetadata, "key")
				stream, err := conn.NewStream(ctx, &grpc.StreamDesc{ClientStreams: true, ServerStreams: true}, "/"+service+"/"+method.Name)
				if err == nil {
					err = stream.RecvMsg(&emptypb.Empty{})
				}
				code, _ := s.post(t, apiPrefix+method.Name, "{}", "Authorization", authorization)
				if status.Code(err) != codes.Unauthenticated || code != http.StatusUnauthorized {
					t.Errorf("%s.%s with %q: got %v, and %d over HTTP", service, method.Name, authorization, err, code)
				}
			}
		}
	}
	if tried < 8 || strings.Contains(s.log.String(), "s3cre") {
		t.Errorf("tried %d methods, and logged:\n%s", tried, s.log)
	}
}

func TestATokenNamesItsCaller(t *testing.T) {
	s := start(t, Config{Tokens: map[string]string{"s3cret": "ann", "0ther": "bob"}})
	ctx := metadata.AppendToOutgoingContext(t.Context(), handoverMetadata, "key")
	s.handovers.Store("key", &call{caller: "token:bob"})
	if _, err := s.dial(t, client.WithToken("s3cret")).Best(ctx, scattered(3, 1)); err != nil {
		t.Fatal(err)
	}
	s.awaitLog(t, "grpc.method=Solve", "caller=token:ann")
	s.handovers.Store("key", &call{caller: "token:ann"})
	s.post(t, "/v1/Split", "{}", "Authorization", "bearer 0ther", "Grpc-Metadata-"+handoverMetadata, "key")
	s.awaitLog(t, "grpc.method=Split", "caller=token:bob")
}

func TestHealthIsOpenToSmallRequests(t *testing.T) {
	health := healthpb.NewHealthClient(start(t, Config{Tokens: map[string]string{"s3cret": "ann"}}).conn(t))
	if got, err := health.Check(t.Context(), &healthpb.HealthCheckRequest{}); got.GetStatus() != healthpb.HealthCheckResponse_SERVING {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := health.Check(t.Context(), &healthpb.HealthCheckRequest{Service: strings.Repeat("x", maxHealthBytes)}); status.Code(err) != codes.ResourceExhausted {
		t.Errorf("a large request: %v", err)
	}
}

// Many clients, and nginx, look for an answer only once they have sent the whole body.
func TestARefusalOutlastsALargeBody(t *testing.T) {
	s := start(t, Config{Tokens: map[string]string{"s3cret": "ann"}})
	conn, err := net.Dial("tcp", s.address)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	request, _ := http.NewRequest(http.MethodPost, "http://"+s.address+"/v1/Solve", bytes.NewReader(make([]byte, 32<<20)))
	if err := request.Write(conn); err != nil {
		t.Fatal(err)
	}
	response, err := http.ReadResponse(bufio.NewReader(conn), request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusUnauthorized {
		t.Errorf("got %s", response.Status)
	}
}

// selfSigned returns a certificate that is its own authority.
func selfSigned(t *testing.T, name string) (tls.Certificate, *x509.CertPool) {
	t.Helper()
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, DNSNames: []string{name + ".example"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour),
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	if err != nil {
		t.Fatal(err)
	}
	leaf, _ := x509.ParseCertificate(der)
	pool := x509.NewCertPool()
	pool.AddCert(leaf)
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: private, Leaf: leaf}, pool
}

func TestMutualTLS(t *testing.T) {
	own, roots := selfSigned(t, "plans")
	ann, clients := selfSigned(t, "ann")
	forged, _ := selfSigned(t, "ann")
	s := start(t, Config{TLS: &tls.Config{Certificates: []tls.Certificate{own}, ClientCAs: clients}})
	showing := func(certificates ...tls.Certificate) *tls.Config {
		return &tls.Config{RootCAs: roots, Certificates: certificates}
	}
	for _, c := range []struct {
		name   string
		config *tls.Config
		want   codes.Code
	}{
		{"a known certificate", showing(ann), codes.OK},
		{"no certificate", showing(), codes.Unauthenticated},
		{"an unknown certificate", showing(forged), codes.Unavailable},
		{"no TLS", nil, codes.Unavailable},
	} {
		if _, err := s.dial(t, client.WithTLS(c.config)).GetServerInfo(t.Context()); status.Code(err) != c.want {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
	s.awaitLog(t, "grpc.method=GetServerInfo", `caller="cert:CN=ann"`)

	likeABrowser := func(config *tls.Config) *http.Transport {
		return &http.Transport{TLSClientConfig: config, ForceAttemptHTTP2: true}
	}
	url := "https://" + s.address + "/v1/Split"
	if code, body := send(t, likeABrowser(showing()), http.MethodPost, url, ""); code != http.StatusUnauthorized {
		t.Errorf("HTTP without a certificate: got %d %s", code, body)
	}
	send(t, likeABrowser(showing(ann)), http.MethodPost, url, "", "Host", "plans.example")
	s.awaitLog(t, "grpc.method=Split", `caller="cert:CN=ann"`)
}

func TestListeningBeyondLoopbackNeedsGuards(t *testing.T) {
	own, _ := selfSigned(t, "plans")
	for name, config := range map[string]Config{
		"nothing":      {},
		"tokens alone": {Tokens: map[string]string{"s3cret": "ann"}},
		"TLS alone":    {TLS: &tls.Config{Certificates: []tls.Certificate{own}}},
	} {
		s := start(t, config)
		for _, address := range []string{":0", "0.0.0.0:0", "[::]:0"} {
			if _, err := s.Listen(address); !errors.Is(err, ErrExposed) {
				t.Errorf("%s at %s: got %v", name, address, err)
			}
		}
	}
}
