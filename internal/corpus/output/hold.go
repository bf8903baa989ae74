package output

import (
	"context"
	"errors"
	"io"
	"time"
)

// This file keeps two runs from changing one output at once.

// errHeld is the error for an output that another run holds.
var errHeld = errors.New("another run holds this")

// Hold waits until no other run is changing a folder or file, and keeps others from that until the result is closed or
// the process ends. If it has to wait, it calls waiting once.
func Hold(ctx context.Context, name string, waiting func()) (io.Closer, error) {
	const pause = 20 * time.Millisecond
	for first := true; ; first = false {
		lock, err := tryToHold(name)
		if !errors.Is(err, errHeld) {
			return lock, err
		}
		if first {
			waiting()
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
	}
}
