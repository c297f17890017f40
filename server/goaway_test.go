package server

import (
	"bytes"
	"slices"
	"testing"

	"golang.org/x/net/http2"
)

func TestOnlyAGoAwayWithAnErrorIsFound(t *testing.T) {
	var failure bytes.Buffer
	_ = http2.NewFramer(&failure, nil).WriteGoAway(0, http2.ErrCodeEnhanceYourCalm, nil) // A Buffer never fails.
	harmless := bytes.NewBufferString(http2.ClientPreface)
	frames := http2.NewFramer(harmless, nil)
	_ = frames.WriteSettingsAck()
	_ = frames.WriteData(1, false, bytes.Repeat(failure.Bytes(), 20))
	_ = frames.WriteRSTStream(1, http2.ErrCodeCancel)
	_ = frames.WriteGoAway(1, http2.ErrCodeNo, []byte("goodbye"))

	for size := 1; size <= harmless.Len(); size++ {
		finds := newGoAwayFinder().finds
		inPieces := func(data []byte) bool { return slices.ContainsFunc(slices.Collect(slices.Chunk(data, size)), finds) }
		if early, late := inPieces(harmless.Bytes()), inPieces(failure.Bytes()); early || !late {
			t.Fatalf("in pieces of %d: found in harmless frames %v, in the failure %v", size, early, late)
		}
	}
}
