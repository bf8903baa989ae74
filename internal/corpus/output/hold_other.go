//go:build !linux && !darwin && !windows

package output

import "io"

func tryToHold(string) (io.Closer, error) { return io.NopCloser(nil), nil }
