package source

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/splitroute/splitroute/internal/limits"
)

// File is the content of a file, with the name to use in messages.
type File struct {
	Name string
	Data []byte
}

// Open reads a file, or standard input for "-". It refuses more than maxBytes;
// 0 is the default limit.
func Open(path string, maxBytes int64) (File, error) {
	if maxBytes == 0 {
		maxBytes = limits.WithDefaults(nil).GetMaxMessageBytes()
	}
	name, input := "standard input", os.Stdin
	if path != "-" {
		opened, err := os.Open(path)
		if err != nil {
			return File{}, err
		}
		defer opened.Close()
		name, input = path, opened
	}
	tooLarge := fmt.Errorf("%s: it is larger than the limit of %d bytes", name, maxBytes)

	var content bytes.Buffer
	if info, err := input.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > maxBytes {
			return File{}, tooLarge
		}
		content.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err := content.ReadFrom(io.LimitReader(input, maxBytes+1)); err != nil {
		return File{}, err
	}
	if int64(content.Len()) > maxBytes {
		return File{}, tooLarge
	}
	return File{name, content.Bytes()}, nil
}
