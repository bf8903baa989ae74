//go:build linux || darwin

package output

import (
	"errors"
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// lockFolder marks a folder as in use until the result is closed or the process ends, however it ends.
func lockFolder(dir string) (io.Closer, error) {
	f, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	_ = unix.Flock(int(f.Fd()), unix.LOCK_EX) // On a disk without locks, no folder counts as abandoned.
	return f, nil
}

func isAbandoned(dir string) bool {
	f, err := os.Open(dir)
	if err != nil {
		return false
	}
	defer f.Close()
	return unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB) == nil
}

// tryToHold locks a folder or file itself, so that no file is left behind.
func tryToHold(name string) (io.Closer, error) {
	f, err := os.OpenFile(name, os.O_RDONLY|unix.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	err = unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB) // Any other error is that of a disk without locks.
	if errors.Is(err, unix.EWOULDBLOCK) || !isAt(f, name) {  // The last holder may have put a new one in its place.
		return nil, errors.Join(errHeld, f.Close())
	}
	return f, nil
}

// isAt reports whether an open file is still the one that has a name.
func isAt(f *os.File, name string) bool {
	opened, err := f.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(name)
	return err == nil && os.SameFile(opened, named)
}
