//go:build unix && !linux

package lkh

import "syscall"

// dieWithParent has no means here. An orphan ends when it next prints, as its pipe
// is then closed.
func dieWithParent(*syscall.SysProcAttr) {}

// confine has no means here: only Linux sets the limits of another process.
func confine(int, int64) error { return nil }
