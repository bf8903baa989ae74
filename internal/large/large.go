// Package large allocates slices that may be large. On a document of a million tokens, touching
// fresh memory page by page costs as much as parsing it, so they get huge pages where there are any.
package large

import "unsafe"

const hugePage = 2 << 20

// Make is make for a slice of plain values.
func Make[T any](length, capacity int) []T {
	s := make([]T, length, capacity)
	var element T
	if size := uintptr(capacity) * unsafe.Sizeof(element); size >= 4*hugePage {
		start := unsafe.Pointer(unsafe.SliceData(s))
		skip := -uintptr(start) % hugePage
		preferHugePages(unsafe.Slice((*byte)(unsafe.Add(start, skip)), (size-skip)/hugePage*hugePage))
	}
	return s
}

// String returns data as a string without copying it. data must never change again.
func String(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }
