package report

import (
	"os"
	"path/filepath"
)

// Save writes a file whole or not at all, and makes its folder if need be.
func Save(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	partial := path + ".partial"
	defer os.Remove(partial)
	if err := os.WriteFile(partial, content, 0o666); err != nil {
		return err
	}
	return os.Rename(partial, path)
}
