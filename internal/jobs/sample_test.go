//go:build sample

package jobs

import (
	"archive/zip"
	"bytes"
	"errors"
	"flag"
	"os"
	"testing"
	"time"
)

var sampleTo = flag.String("sample", "", "write a data folder in the present format to this zip `file`")

// A new format needs a sample beside the old ones:
//
//	go test -tags sample -run WriteSample ./internal/jobs -sample testdata/formatN.zip
func TestWriteSample(t *testing.T) {
	const century = 100 * 365 * 24 * time.Hour
	dir := t.TempDir()
	s := embed(t, dir)
	n := start(t, s, Config{Cores: 1, Retention: century})
	_, _ = n.watch("token:ann", n.submit(sampleJob("done")))
	_, _ = n.watch("token:ann", n.submit(sampleJob("fail")))
	n.submit(sampleJob("running"))
	n.submit(sampleJob("queued"))
	time.Sleep(100 * time.Millisecond)
	n.crash()
	s.Close()

	var archive bytes.Buffer
	writer := zip.NewWriter(&archive)
	if err := errors.Join(writer.AddFS(os.DirFS(dir)), writer.Close(), os.WriteFile(*sampleTo, archive.Bytes(), 0o644)); err != nil {
		t.Fatal(err)
	}
}
