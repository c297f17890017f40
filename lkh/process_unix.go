//go:build unix

package lkh

import (
	"os/exec"
	"sync"
	"syscall"
)

// start runs cmd in a process group of its own, and returns how to end the group.
func start(cmd *exec.Cmd, memoryLimit int64) (kill func(), err error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	kill = sync.OnceFunc(func() { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }) // the group may be gone
	if err := confine(cmd.Process.Pid, memoryLimit); err != nil {
		kill()
		_ = cmd.Wait()
		return nil, err
	}
	return kill, nil
}
