package server

import (
	"encoding/binary"

	"golang.org/x/net/http2"
)

const (
	frameHeaderBytes = 9
	// A GOAWAY's header is followed by a stream's number and an error code.
	goAwayBytes = frameHeaderBytes + 4 + 4
)

// goAwayFinder reads along with what a client sends, for an HTTP/2 GOAWAY with an error.
//
// gRPC's C library, which Python uses, sends one when its ping has gone unanswered, and then
// resets its streams. gRPC for Go passes over the first and takes the rest for cancellations.
type goAwayFinder struct {
	skip  int    // bytes up to the next frame
	frame []byte // the start of the present one
}

func newGoAwayFinder() *goAwayFinder { return &goAwayFinder{skip: len(http2.ClientPreface)} }

// finds takes the connection's next bytes.
func (f *goAwayFinder) finds(data []byte) (found bool) {
	for {
		skipped := min(f.skip, len(data))
		if f.skip, data = f.skip-skipped, data[skipped:]; len(data) == 0 {
			return found
		}
		f.frame, data = append(f.frame, data[0]), data[1:]
		if len(f.frame) < frameHeaderBytes {
			continue
		}
		lengthAndType := binary.BigEndian.Uint32(f.frame)
		if http2.FrameType(lengthAndType) == http2.FrameGoAway {
			if len(f.frame) < goAwayBytes {
				continue
			}
			found = found || http2.ErrCode(binary.BigEndian.Uint32(f.frame[goAwayBytes-4:])) != http2.ErrCodeNo
		}
		f.skip, f.frame = max(0, frameHeaderBytes+int(lengthAndType>>8)-len(f.frame)), f.frame[:0]
	}
}
