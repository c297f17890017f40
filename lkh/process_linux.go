package lkh

import (
	"errors"
	"fmt"
	"syscall"

	"golang.org/x/sys/unix"
)

func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }

// confine limits a process's memory and the files that it writes.
func confine(pid int, memoryLimit int64) error {
	const largestFile = 16 << 20
	for resource, limit := range map[int]uint64{unix.RLIMIT_DATA: uint64(memoryLimit), unix.RLIMIT_FSIZE: largestFile, unix.RLIMIT_CORE: 0} {
		var inherited unix.Rlimit
		err := unix.Getrlimit(resource, &inherited)
		if limit = min(limit, inherited.Cur); err == nil {
			err = unix.Prlimit(pid, resource, &unix.Rlimit{Cur: limit, Max: limit}, nil)
		}
		if err != nil && !errors.Is(err, unix.ESRCH) {
			return fmt.Errorf("setting its limits: %w", err)
		}
	}
	return nil
}
