//go:build unix

package lkh

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// lockFolder fails if the folder is locked already, gone, or another user's.
func lockFolder(path string) (*os.File, error) {
	lock, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	var status syscall.Stat_t
	if err = syscall.Flock(int(lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err == nil {
		err = syscall.Lstat(path, &status)
	}
	if err == nil && int(status.Uid) != os.Geteuid() {
		err = fs.ErrPermission
	}
	if err != nil {
		lock.Close()
		return nil, &fs.PathError{Op: "lock", Path: path, Err: err}
	}
	return lock, nil
}

func removeLocked(path string, lock *os.File) error {
	return errors.Join(os.RemoveAll(path), lock.Close())
}
