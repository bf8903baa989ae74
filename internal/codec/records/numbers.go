package records

import "unicode/utf8"

// This file finds the keys whose pairs of numbers are no spans, though they would fit.

// otherNumbers collects the evidence for that from a sample.
type otherNumbers struct {
	tokenPlaces map[string]int // by the key of a field: the records in which it places the tokens
	// These have the members inside fields that are a bare pair of numbers, and those that are more or fewer.
	pairs, lists map[innerKey]bool
}

type innerKey struct{ field, member string }

func newOtherNumbers() *otherNumbers {
	return &otherNumbers{map[string]int{}, map[innerKey]bool{}, map[innerKey]bool{}}
}

func (o *otherNumbers) add(b *body, f *field) {
	o.tokenPlaces[f.key] += count(b.placesTokens(f))
	for _, m := range f.marks {
		if !m.weak || !m.only || hintOf(m.holder.Key).place {
			continue
		}
		if isPair(m.holder) {
			o.pairs[innerKey{f.key, m.holder.Key}] = true
		}
		o.addLists(f.key, m.holder)
	}
	for _, v := range f.rest {
		o.addLists(f.key, v)
	}
}

func (o *otherNumbers) addLists(field string, v *value) {
	if isListOf(v, isOffset) && !isEmpty(v) && !isPair(v) {
		o.lists[innerKey{field, v.Key}] = true
	}
	for _, item := range v.Items {
		o.addLists(field, item)
	}
}

// keys returns those that place the tokens in most of some records, and those whose pairs are only the lists that
// happen to have two items.
func (o *otherNumbers) keys(records int) map[string]bool {
	keys := map[string]bool{}
	for key, placing := range o.tokenPlaces {
		if 2*placing > records {
			keys[key] = true
		}
	}
	for key := range o.pairs {
		if o.lists[key] {
			keys[key.field] = true
		}
	}
	return keys
}

// placesTokens reports whether a field only says where each token lies: it has a pair of numbers for each, and most
// are as far apart as their token is long.
func (b *body) placesTokens(f *field) bool {
	pairs := f.value.List()
	if b.guessed || len(pairs) < 2 || len(pairs) != len(b.forms) || !allOf(pairs, isPair) {
		return false
	}
	fitting := 0
	for i, pair := range pairs {
		from, _ := number(pair.At(0))
		to, _ := number(pair.At(1))
		fitting += count(to-from == utf8.RuneCountInString(b.forms[i]))
	}
	return 2*fitting > len(pairs)
}
