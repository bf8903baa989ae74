//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

func peakMemory(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	switch {
	case !ok:
		return 0
	case runtime.GOOS == "darwin":
		return int64(usage.Maxrss) //nolint:unconvert // it is 32 bits wide on some systems
	}
	return int64(usage.Maxrss) << 10 //nolint:unconvert // likewise
}

// settleDisk keeps one run's writing from slowing the next.
func settleDisk() { syscall.Sync() } //nolint:errcheck,nolintlint // it returns an error on some systems only
