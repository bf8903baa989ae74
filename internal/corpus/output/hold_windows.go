package output

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// tryToHold opens a file beside the output, since Windows cannot rename what is open. No other run can open that file,
// and it goes when it is closed, however the process ends.
func tryToHold(name string) (io.Closer, error) {
	name, err := filepath.Abs(name)
	if err != nil {
		return nil, err
	}
	lock := filepath.Join(filepath.Dir(name), stagePrefix+filepath.Base(name)+".lock")
	encoded, err := windows.UTF16PtrFromString(lock)
	if err != nil {
		return nil, err
	}
	const sharedWithNone = 0
	handle, err := windows.CreateFile(encoded, windows.GENERIC_WRITE, sharedWithNone, nil, windows.OPEN_ALWAYS,
		windows.FILE_FLAG_DELETE_ON_CLOSE, 0)
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		return nil, errHeld
	} else if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(handle), lock), nil
}
