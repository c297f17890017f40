//go:build clients && linux

package clients_test

import (
	"bufio"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
)

// goDriverArgument makes this test binary the driver for Go.
const goDriverArgument = "drive"

func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == goDriverArgument {
		drive(os.Args[2], os.Args[3], os.Args[4])
		return
	}
	m.Run()
}

func drive(address, token, authority string) {
	dial := func(options ...client.Option) *client.Client {
		if authority != "" {
			options = append(options, client.WithTLS(trusting(authority)))
		}
		return must(client.Dial(address, options...))
	}
	clients := map[string]*client.Client{
		"patient":  dial(client.WithToken(token)),
		"hasty":    dial(client.WithToken(token), client.WithPatience(0)),
		"stranger": dial(),
	}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		fields := strings.Split(lines.Text(), "\t")
		go report(fields[0], clients[fields[1]], fields[2], fields[3], time.Duration(must(strconv.Atoi(fields[4])))*time.Millisecond)
	}
	for _, c := range clients {
		_ = c.Close()
	}
}

func report(name string, c *client.Client, verb, subject string, timeout time.Duration) {
	ctx := context.Background()
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	end := status.Convert(perform(ctx, c, verb, subject, func(update *pb.Update) {
		fmt.Println(name, "update", base64.StdEncoding.EncodeToString(must(proto.Marshal(update))))
	}))
	fmt.Printf("%s end %d %d %q\n", name, end.Code(), len(format.Detail[*errdetails.BadRequest](end).GetFieldViolations()), end.Message())
}

func perform(ctx context.Context, c *client.Client, verb, subject string, say func(*pb.Update)) error {
	updates := c.WatchJob(ctx, &pb.WatchJobRequest{Id: subject})
	switch verb {
	case "solve", "leave":
		updates = c.Solve(ctx, load(subject, &pb.SolveRequest{}))
	case "create":
		job, err := c.CreateJob(ctx, load(subject, &pb.CreateJobRequest{}))
		if err == nil {
			say(&pb.Update{JobId: job.GetId()})
		}
		return err
	case "get":
		_, err := c.GetJob(ctx, &pb.GetJobRequest{Id: subject})
		return err
	case "close":
		return c.Close()
	}
	for update, err := range updates {
		if err != nil {
			return err
		}
		if say(update); verb == "leave" {
			break
		}
	}
	return nil
}

func load[M proto.Message](path string, message M) M {
	return must(message, proto.Unmarshal(must(os.ReadFile(path)), message))
}

func trusting(authority string) *tls.Config {
	pool := x509.NewCertPool()
	pool.AppendCertsFromPEM(must(os.ReadFile(authority)))
	return &tls.Config{RootCAs: pool}
}
