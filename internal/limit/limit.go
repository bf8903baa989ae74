// Package limit holds the bounds on input, which docs/limits.md states for users.
package limit

const (
	// FileSize bounds one file, unpacked. It also lets offsets into a file be 32 bits wide.
	FileSize = 1 << 30
	// ArchiveSize bounds all files of a zip together, unpacked.
	ArchiveSize = 64 << 30
	// Ratio bounds how many times its packed size an archive may hold, once past RatioFloor.
	Ratio = 200
	// RatioFloor is what any archive may hold, however well it packs.
	RatioFloor = 64 << 20
	// Depth bounds the nesting of XML elements, brackets and structs.
	Depth = 100_000
	// Expansion bounds the nodes that one document's ranges stand for where they must be listed
	// one by one, beyond the nodes that the document has.
	Expansion = 5_000_000
)
