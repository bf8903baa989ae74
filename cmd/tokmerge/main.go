// Tokmerge merges analyses of one text whose tokens conflict, and splits them back byte for byte.
// Run "tokmerge --help" for its commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/tokmerge/tokmerge/cli"
)

func main() {
	// Nearly all of the heap is text and indexes, which hold no pointers. Collecting is therefore
	// cheap, and doing it often keeps the peak near what is live.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(20)
	}
	// The ballast is never touched, so it takes no memory. It counts as heap all the same, which keeps
	// the collector from running all the time on a corpus of small documents.
	ballast := make([]byte, 24<<20)

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	code := cli.Run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	runtime.KeepAlive(ballast)
	os.Exit(code)
}
