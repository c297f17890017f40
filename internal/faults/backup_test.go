//go:build faults && linux

package faults

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The streams, in the order in which the manual backs them up. It restores them in reverse.
const records, blobs = "SPLITROUTE_RECORDS", "SPLITROUTE_BLOBS"

// backup is a stream's snapshot. These are the calls of `nats stream backup` and `restore`.
type backup struct {
	stream      string
	description []byte // the stream's settings and state
	chunks      [][]byte
}

// request returns the answer of JetStream's API.
func (c *cluster) request(t *testing.T, subject string, data []byte) []byte {
	t.Helper()
	answer := must(c.api.Conn().Request(subject, data, time.Minute)).Data
	var outcome struct{ Error *jetstream.APIError }
	if json.Unmarshal(answer, &outcome) == nil && outcome.Error != nil {
		t.Fatalf("%s: %v", subject, outcome.Error)
	}
	return answer
}

func (c *cluster) backUp(t *testing.T, stream string) backup {
	inbox := must(c.api.Conn().SubscribeSync(nats.NewInbox()))
	defer func() { _ = inbox.Unsubscribe() }()
	answer := c.request(t, "$JS.API.STREAM.SNAPSHOT."+stream, must(json.Marshal(map[string]any{"deliver_subject": inbox.Subject, "no_consumers": true})))
	var description struct {
		Config json.RawMessage `json:"config"`
		State  json.RawMessage `json:"state"`
	}
	must(0, json.Unmarshal(answer, &description))
	b := backup{stream: stream, description: must(json.Marshal(description))}
	for {
		chunk := must(inbox.NextMsg(time.Minute))
		if len(chunk.Data) == 0 {
			return b
		}
		b.chunks = append(b.chunks, chunk.Data)
		_ = chunk.Respond(nil) // not every chunk asks for that
	}
}

func (c *cluster) restore(t *testing.T, b backup) {
	var to struct {
		Subject string `json:"deliver_subject"`
	}
	must(0, json.Unmarshal(c.request(t, "$JS.API.STREAM.RESTORE."+b.stream, b.description), &to))
	for _, chunk := range append(b.chunks, nil) {
		c.request(t, to.Subject, chunk)
	}
}

func (c *cluster) empty(t *testing.T) {
	c.request(t, "$JS.API.STREAM.DELETE."+records, nil)
	c.request(t, "$JS.API.STREAM.DELETE."+blobs, nil)
}
