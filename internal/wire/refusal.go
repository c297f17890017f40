package wire

import (
	"encoding/base64"
	"maps"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/protoadapt"
)

// domain is that of every ErrorInfo.
const domain = "splitroute"

const (
	// maxTrailerBytes leaves room for the other headers in nginx's buffer of 4 kB.
	maxTrailerBytes = 3500
	// maxMessageBytes is the share of the message in that, as escaped. It travels twice.
	maxMessageBytes = 1000
	// unlistedKey is the metadata that counts the faults or causes for which a status has no room.
	unlistedKey = "unlisted"
)

// refusal is a status, taken apart.
type refusal struct {
	code     codes.Code
	message  string
	info     *errdetails.ErrorInfo
	faults   []*errdetails.BadRequest_FieldViolation
	causes   []*errdetails.PreconditionFailure_Violation
	unlisted int
	others   []protoadapt.MessageV1
}

func refusalOf(whole *status.Status) refusal {
	r := refusal{code: whole.Code(), message: whole.Message()}
	for _, detail := range whole.Details() {
		switch detail := detail.(type) {
		case *errdetails.BadRequest:
			r.faults = detail.GetFieldViolations()
		case *errdetails.PreconditionFailure:
			r.causes = detail.GetViolations()
		case *errdetails.ErrorInfo:
			r.info = detail
			r.unlisted, _ = strconv.Atoi(detail.GetMetadata()[unlistedKey]) // 0 if absent
		case protoadapt.MessageV1:
			r.others = append(r.others, detail)
		}
	}
	return r
}

func (r refusal) status() *status.Status {
	var details []protoadapt.MessageV1
	if len(r.faults) > 0 {
		details = append(details, &errdetails.BadRequest{FieldViolations: r.faults})
	}
	if r.unlisted > 0 {
		counted := &errdetails.ErrorInfo{Reason: "TOO_MANY_FAULTS", Domain: domain, Metadata: map[string]string{}}
		if r.info != nil {
			counted.Reason = r.info.GetReason()
			maps.Copy(counted.Metadata, r.info.GetMetadata())
		}
		counted.Metadata[unlistedKey] = strconv.Itoa(r.unlisted)
		details = append(details, counted)
	} else if r.info != nil {
		details = append(details, r.info)
	}
	if len(r.causes) > 0 {
		details = append(details, &errdetails.PreconditionFailure{Violations: r.causes})
	}
	bare := status.New(r.code, r.message)
	if detailed, err := bare.WithDetails(append(details, r.others...)...); err == nil {
		return detailed
	}
	return bare
}

func (r refusal) listed() int { return len(r.faults) + len(r.causes) }

// first returns the refusal with no more than so many faults or causes listed.
func (r refusal) first(count int) refusal {
	r.unlisted += max(0, r.listed()-count)
	r.faults, r.causes = r.faults[:min(count, len(r.faults))], r.causes[:min(count, len(r.causes))]
	return r
}

// FitTrailers cuts a status down to what proxies let through. Its ErrorInfo then
// counts the faults or causes that were left out.
func FitTrailers(whole *status.Status) *status.Status {
	if utf8.ValidString(whole.Message()) && fitsTrailers(whole) {
		return whole
	}
	r := refusalOf(whole)
	r.message = shorten(strings.ToValidUTF8(r.message, "?"))
	count := sort.Search(r.listed(), func(count int) bool { return !fitsTrailers(r.first(count + 1).status()) })
	if cut := r.first(count).status(); fitsTrailers(cut) {
		return cut
	}
	return status.New(r.code, r.message)
}

func fitsTrailers(s *status.Status) bool {
	return escapedSize(s.Message())+base64.RawStdEncoding.EncodedLen(proto.Size(s.Proto())) <= maxTrailerBytes
}

// escapedSize is the length of a message in trailers, where each unusual byte takes three.
func escapedSize(message string) int {
	size := len(message)
	for _, b := range []byte(message) {
		if b < ' ' || b > '~' || b == '%' {
			size += 2
		}
	}
	return size
}

// shorten keeps the start of a long message and its end, which may hold a count.
func shorten(message string) string {
	const gap, ending = " ... ", 24
	if escapedSize(message) <= maxMessageBytes {
		return message
	}
	end := gap + strings.ToValidUTF8(message[len(message)-ending:], "")
	kept := sort.Search(len(message), func(n int) bool { return escapedSize(message[:n+1]+end) > maxMessageBytes })
	return strings.ToValidUTF8(message[:kept], "") + end
}
