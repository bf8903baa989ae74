package input

import (
	"math"
	"slices"
)

// A Place is where a document lies in its input: a stretch of a tool's file, or a PAULA folder.
type Place struct {
	Path         string // It is that of the file or the folder.
	Offset, Size int64
}

// Whole returns the place of all of a file or folder.
func Whole(path string) Place { return Place{Path: path, Size: math.MaxInt64} }

// IsWhole reports whether the place is all of its file or folder.
func (p Place) IsWhole() bool { return p.Size == math.MaxInt64 }

// End returns the offset after the place.
func (p Place) End() int64 { return p.Offset + p.Size }

// Overlapping returns the items whose places share some bytes with p. They must be in order, and not overlap.
func Overlapping[T any](items []T, p Place, placeOf func(T) Place) []T {
	first, _ := slices.BinarySearchFunc(items, p.Offset, func(item T, offset int64) int {
		if placeOf(item).End() <= offset {
			return -1
		}
		return 1
	})
	end := first
	for end < len(items) && placeOf(items[end]).Offset < p.End() {
		end++
	}
	return items[first:end]
}

func (u *Unit) whole() Place {
	if u.File != "" {
		return Whole(u.File)
	}
	return Whole(u.Path)
}

func (d *document) where() Place {
	if d.isPiece() {
		return Place{d.unit.File, d.offset, d.size}
	}
	return d.unit.whole()
}

// Places returns where the unit's documents lie in its input, and their numbers in its group.
func (u *Unit) Places() (places []Place, documents []int) {
	switch {
	case u.share != nil:
		for i, offset := range u.share.Offsets {
			places = append(places, Place{u.File, offset, u.share.Sizes[i]})
		}
		return places, u.share.Documents
	case u.piece != nil:
		return []Place{{u.File, u.piece.offset, u.piece.size}}, []int{0}
	}
	return []Place{u.whole()}, []int{0}
}
