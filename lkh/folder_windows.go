package lkh

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// lockFolder fails if the folder is locked already, or gone. The lock is an open
// file, which Windows lets no one else delete.
func lockFolder(path string) (*os.File, error) {
	name := filepath.Join(path, "lock")
	if err := os.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return os.OpenFile(name, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
}

func removeLocked(path string, lock *os.File) error {
	return errors.Join(lock.Close(), os.RemoveAll(path))
}
