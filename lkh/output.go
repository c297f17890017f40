package lkh

import (
	"bytes"
	"fmt"
	"strings"
)

const (
	longestLine = 512
	lastWords   = 300
)

// output takes all that a subprocess prints, in bounded memory.
type output struct {
	// line, if not nil, is called with the start of each whole line.
	line    func([]byte)
	partial []byte
	tail    []byte
}

func (o *output) Write(data []byte) (int, error) {
	o.tail = append(o.tail, data[max(0, len(data)-lastWords):]...)
	o.tail = o.tail[max(0, len(o.tail)-lastWords):]
	if o.line == nil {
		return len(data), nil
	}
	for part := range bytes.Lines(data) {
		o.partial = append(o.partial, part[:min(len(part), longestLine-len(o.partial))]...)
		if bytes.HasSuffix(part, []byte("\n")) {
			o.line(o.partial)
			o.partial = o.partial[:0]
		}
	}
	return len(data), nil
}

// explain adds the subprocess's last words to an error.
func (o *output) explain(err error) error {
	words := strings.Join(strings.Fields(string(o.tail)), " ")
	if words == "" {
		return err
	}
	return fmt.Errorf("%w; its last words were %q", err, words)
}
