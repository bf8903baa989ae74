package align

import "sync/atomic"

// A runeCache remembers a function of characters for the whole process, since a corpus of short documents would
// otherwise compute it anew for each. Those beyond the Basic Multilingual Plane are rare, and are not remembered.
type runeCache[T any] [0x10000]atomic.Pointer[T]

func (c *runeCache[T]) get(r rune, compute func(rune) T) *T {
	isKept := int(r) < len(c)
	if isKept {
		if known := c[r].Load(); known != nil {
			return known
		}
	}
	value := new(compute(r))
	if isKept {
		c[r].Store(value)
	}
	return value
}
