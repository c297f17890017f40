package jobs

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/base32"
	"fmt"
	"strings"
)

// A job's id is the key of its record and then a random part. A request id fixes
// the key, so the store itself refuses a second job for it. The random part keeps
// a job apart from one that had the same key and was deleted.
const (
	keyLength = 16
	idLength  = 24
)

func newID(caller, requestID string) string {
	id := rand.Text()[:idLength]
	if requestID != "" {
		sum := sha256.Sum256(fmt.Appendf(nil, "%q%q", caller, requestID))
		id = base32.StdEncoding.EncodeToString(sum[:])[:keyLength] + id[keyLength:]
	}
	return strings.ToLower(id)
}

func keyOf(id string) string { return id[:min(len(id), keyLength)] }
