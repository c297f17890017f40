package bench

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/report"
)

// Folder is the path of a folder that keeps runs and their reports.
type Folder string

// conditions are all that a run depends on besides its instance and seed.
type conditions struct {
	Settings     []string `json:"settings"`
	LimitSeconds float64  `json:"limitSeconds"`
}

// record is what is kept of a run besides its result. Each carries its own
// conditions, so that no order of commands and no copying of files can mix them.
type record struct {
	conditions
	Instance string `json:"instanceSha256"`
	Trace    []Step `json:"trace"`
}

func fingerprint(in *pb.Instance) (string, error) {
	encoded, err := proto.MarshalOptions{Deterministic: true}.Marshal(in)
	return fmt.Sprintf("%x", sha256.Sum256(encoded)), err
}

// fileName makes any text one harmless element of a path.
func fileName(text string) string {
	name := url.QueryEscape(text)
	if strings.Trim(name, ".") == "" {
		return strings.ReplaceAll(name, ".", "%2E")
	}
	return name
}

func (f Folder) path(elements ...string) string {
	return filepath.Join(append([]string{string(f)}, elements...)...)
}

func (f Folder) runPath(kind string, c Case, seed uint64) string {
	return f.path(kind, fileName(c.Suite), fileName(c.Name)+".seed"+strconv.FormatUint(seed, 10)+".json")
}

// keep saves the record last, because it marks the run as done.
func (f Folder) keep(c Case, seed uint64, result *pb.Result, r record) error {
	var plan bytes.Buffer
	if err := apijson.Write(&plan, result); err != nil {
		return err
	}
	if err := report.Save(f.runPath("plans", c, seed), plan.Bytes()); err != nil {
		return err
	}
	encoded, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return report.Save(f.runPath("traces", c, seed), append(encoded, '\n'))
}

// kept returns nil for a run that is still to be made.
func (f Folder) kept(c Case, seed uint64) (*record, error) {
	if _, err := os.Stat(f.runPath("plans", c, seed)); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return readRecord(f.runPath("traces", c, seed))
}

// anyKept returns one of the folder's runs, or nil if it has none.
func (f Folder) anyKept() (*record, error) {
	paths, err := fs.Glob(os.DirFS(string(f)), "traces/*/*.json")
	if err != nil || len(paths) == 0 {
		return nil, err
	}
	return readRecord(f.path(paths[0]))
}

func readRecord(path string) (*record, error) {
	encoded, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var r record
	if err := json.Unmarshal(encoded, &r); err != nil {
		return nil, fmt.Errorf("%s is damaged, delete it to repeat its run: %w", path, err)
	}
	return &r, nil
}

// admit fails unless a kept run was made under the same conditions.
func (c conditions) admit(r *record, folder Folder) error {
	if r == nil || slices.Equal(c.Settings, r.Settings) {
		return nil
	}
	return fmt.Errorf("%s holds runs made with other settings (there: %s; here: %s): use another --results, or delete it",
		folder, without(r.Settings, c.Settings), without(c.Settings, r.Settings))
}

// without words the settings that the others lack.
func without(settings, others []string) string {
	settings = slices.DeleteFunc(slices.Clone(settings), func(s string) bool { return slices.Contains(others, s) })
	if len(settings) == 0 {
		return "the default"
	}
	return strings.Join(settings, ", ")
}
