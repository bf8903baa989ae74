package align

import "sync/atomic"

// A runeCache remembers a function of characters for the whole process, since a corpus of short documents would
// otherwise compute it anew for each. It has a page for each 256 characters that are in use. Those beyond the Basic
// Multilingual Plane are rare, and are not remembered.
type runeCache[T any] [256]atomic.Pointer[[256]atomic.Pointer[T]]

func (c *runeCache[T]) get(r rune, compute func(rune) T) *T {
	if r > 0xFFFF {
		return new(compute(r))
	}
	page := &c[r>>8]
	if page.Load() == nil {
		page.CompareAndSwap(nil, new([256]atomic.Pointer[T]))
	}
	entry := &page.Load()[r&0xFF]
	if entry.Load() == nil {
		entry.Store(new(compute(r)))
	}
	return entry.Load()
}
