package lkh

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

const folderPrefix = "splitroute-lkh-"

var folderName = regexp.MustCompile(`^` + folderPrefix + `\d+$`)

// folder is one subprocess's private directory. Its owner holds a lock on it that
// ends with the owner's process, which tells it from a leftover where process ids
// could not: in containers they repeat.
type folder struct {
	path string
	lock *os.File
}

func newFolder(parent string) (f folder, err error) {
	// Another process's removeLeftovers may take a folder before it is locked.
	const tries = 3
	for range tries {
		if f.path, err = os.MkdirTemp(parent, folderPrefix); err != nil {
			break
		}
		if f.lock, err = lockFolder(f.path); err == nil {
			break
		}
		_ = os.Remove(f.path)
	}
	return f, err
}

// remove ignores failure, as the next start tries again.
func (f folder) remove() { _ = removeLocked(f.path, f.lock) }

// removeLeftovers deletes the folders of LKH-3 subprocesses whose parent was
// killed. It leaves alone those in use, by this process or another, and those of
// other users.
func removeLeftovers(dir string) error {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	errs := []error{err}
	for _, entry := range entries {
		if !entry.IsDir() || !folderName.MatchString(entry.Name()) {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		if lock, err := lockFolder(path); err == nil {
			errs = append(errs, removeLocked(path, lock))
		}
	}
	return errors.Join(errs...)
}
