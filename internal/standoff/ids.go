package standoff

import (
	"hash/maphash"
	"math/bits"
	"sync"
)

// An idTable finds items by id. It is an open-addressed hash table of item numbers, built on first
// use: most layers are never pointed at, or only in file order.
type idTable struct {
	once     sync.Once
	slots    []int32 // item + 1
	repeated []int
}

var seed = maphash.MakeSeed()

// slot returns the slot that holds id, or the free one where it belongs.
func (it *Items) slot(id string) *int32 {
	slots := it.ids.slots
	mask := uint64(len(slots) - 1)
	for at := maphash.String(seed, id) & mask; ; at = (at + 1) & mask {
		if slots[at] == 0 || it.ID(int(slots[at])-1) == id {
			return &slots[at]
		}
	}
}

func (it *Items) indexIDs() {
	it.ids.slots = make([]int32, 2<<bits.Len(uint(it.Total())))
	for i := range it.elements {
		if !it.Has(i, ID) {
			continue
		}
		if slot := it.slot(it.ID(i)); *slot == 0 {
			*slot = int32(i + 1)
		} else if i < it.Len {
			it.ids.repeated = append(it.ids.repeated, i)
		}
	}
}

// Find returns the first item with an id, else the first such child, else -1.
func (it *Items) Find(id string) int {
	it.ids.once.Do(it.indexIDs)
	return int(*it.slot(id)) - 1
}

// Repeated returns the items whose id an earlier item has.
func (it *Items) Repeated() []int {
	it.ids.once.Do(it.indexIDs)
	return it.ids.repeated
}
