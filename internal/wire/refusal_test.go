package wire_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
)

func countFaults(refusal *status.Status) (listed, unlisted int) {
	for _, detail := range refusal.Details() {
		switch detail := detail.(type) {
		case *errdetails.BadRequest:
			listed = len(detail.GetFieldViolations())
		case *errdetails.PreconditionFailure:
			listed = len(detail.GetViolations())
		case *errdetails.ErrorInfo:
			unlisted, _ = strconv.Atoi(detail.GetMetadata()["unlisted"])
		}
	}
	return listed, unlisted
}

// wantFit checks that an error, once cut, fits a proxy's buffer and accounts for all its faults.
func wantFit(t *testing.T, err error, faults int) *status.Status {
	t.Helper()
	cut := wire.FitTrailers(status.Convert(err))
	size := proto.Size(cut.Proto()) * 4 / 3
	for _, b := range []byte(cut.Message()) {
		if size++; b < ' ' || b > '~' || b == '%' {
			size += 2
		}
	}
	listed, unlisted := countFaults(cut)
	if size > 3500 || listed+unlisted != faults || listed < min(faults, 1) || cut.Code() != status.Code(err) || !utf8.ValidString(cut.Message()) {
		t.Errorf("%d bytes list %d faults and count %d more, of %d: %v", size, listed, unlisted, faults, cut)
	}
	return cut
}

func withNegativeDemands(t *testing.T, count int) error {
	request := plain(t)
	for i := range count {
		request.Instance.Customers = append(request.Instance.Customers,
			&pb.Customer{Id: fmt.Sprint("c", i), Location: request.Instance.Customers[0].Location, Demand: -1})
	}
	_, err := wire.ReadSolve(request, defaults)
	return err
}

func TestAnyStatusFitsTrailers(t *testing.T) {
	for _, count := range []int{1, 30, 55, 100, 1500} {
		err := withNegativeDemands(t, count)
		wantFit(t, wantFit(t, err, count).Err(), count)
		if listed, _ := countFaults(status.Convert(err)); listed != min(count, 100) {
			t.Errorf("before it is cut, the status lists %d of %d faults", listed, count)
		}
	}
	for _, text := range []string{"x", "%", "ü", "\xff"} {
		wantFit(t, status.Error(codes.Internal, strings.Repeat(text, 5000)), 0)
	}
}
