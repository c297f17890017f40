package lkh

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"time"
)

// execute runs LKH-3 on the parameter file in dir, until it ends or ctx does.
// When it returns, the process and all that it started are gone.
func (e *Engine) execute(ctx context.Context, dir string, printed *output) error {
	// Linux kills the child when the thread that started it ends, so the thread
	// must not be lent to a goroutine that might end it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	reader, writer, err := os.Pipe()
	if err != nil {
		return fmt.Errorf("could not start: %w", err)
	}
	defer reader.Close()
	cmd := exec.Command(e.config.Path, parameterFile)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, writer, writer
	// The server's settings include its secrets.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "SPLITROUTE_") })
	kill, err := start(cmd, e.config.MemoryLimit)
	writer.Close()
	if err != nil {
		return fmt.Errorf("could not start: %w", err)
	}

	drained := make(chan struct{})
	go func() {
		defer close(drained)
		_, _ = reader.WriteTo(printed) // a read ends with the pipe, and the exit status tells why
	}()
	stop := context.AfterFunc(ctx, kill)
	err = cmd.Wait()
	stop()
	kill()
	// Only a descendant that left the group could still hold the pipe.
	const lastOutput = time.Second
	select {
	case <-drained:
	case <-time.After(lastOutput):
		reader.Close()
		<-drained
	}

	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err != nil:
		return fmt.Errorf("ended with %w", err)
	}
	return nil
}
