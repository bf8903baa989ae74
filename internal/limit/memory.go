package limit

import "runtime/debug"

// Tokens bounds the tokens of one document, so that its layers stay within FileSize.
const Tokens = 10_000_000

// Memory returns the bytes that the program may use, as far as the system tells.
func Memory() int64 { return min(systemMemory(), debug.SetMemoryLimit(-1)) }
