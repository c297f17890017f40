package wire

import (
	"fmt"
	"slices"
	"strings"
)

// Tally counts distinct ids, and keeps the first few for a note. Its zero value is
// ready to use.
type Tally struct {
	seen  map[string]bool
	first []string
}

// Add counts an id.
func (t *Tally) Add(id string) {
	const named = 5
	if t.seen == nil {
		t.seen = map[string]bool{}
	}
	if !t.seen[id] && len(t.first) < named {
		t.first = append(t.first, fmt.Sprintf("%.60q", id))
	}
	t.seen[id] = true
}

// Len returns the number of distinct ids.
func (t *Tally) Len() int { return len(t.seen) }

// Names gives, for example, `customers "a", "b" and 3 more`. There must be one.
func (t *Tally) Names(noun string) string {
	list := slices.Clone(t.first)
	if more := len(t.seen) - len(list); more > 0 {
		list = append(list, fmt.Sprintf("%d more", more))
	}
	if len(list) == 1 {
		return noun + " " + list[0]
	}
	last := len(list) - 1
	return fmt.Sprintf("%ss %s and %s", noun, strings.Join(list[:last], ", "), list[last])
}
