//go:build unix

package main

import (
	"os"
	"runtime"
	"runtime/debug"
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

// settle keeps one run's writing from slowing the next. It also resets this program's peak memory,
// which Linux would count as a child's.
func settle() {
	syscall.Sync() //nolint:errcheck,nolintlint // it returns an error on some systems only
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // other systems have no such file
}
