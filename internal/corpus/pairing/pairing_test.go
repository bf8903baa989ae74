package pairing_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/corpus/pairing"
	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
)

// A text is a document with spaces between its words.
type text string

func (t text) Fingerprint() pairing.Fingerprint {
	var hasher pairing.Hasher
	for word := range t.Words {
		hasher.Add(word)
	}
	return hasher.Fingerprint
}

func (t text) Words(yield func(string) bool) { strings.FieldsSeq(string(t))(yield) }

// listsOf reads documents that are written as "TEXT" or "NAME: TEXT".
func listsOf(known, fresh []string) pairing.Lists {
	lists := pairing.Lists{AllNamed: true, Sources: func(int) int { return 1 }}
	var names []string
	read := func(document string) (string, text) {
		name, words, named := strings.Cut(document, ": ")
		lists.AllNamed = lists.AllNamed && named
		if !named {
			return "", text(document)
		}
		return name, text(words)
	}
	for _, document := range known {
		name, words := read(document)
		names = append(names, name)
		lists.Known = append(lists.Known, words)
	}
	for _, document := range fresh {
		name, words := read(document)
		proposal := pairing.Proposal{Known: pairing.None, Binding: true}
		if name != "" {
			proposal.Known = int32(slices.Index(names, name))
		}
		lists.Fresh = append(lists.Fresh, words)
		lists.Proposals = append(lists.Proposals, proposal)
	}
	return lists
}

const (
	moths   = "Moths gather at the lamp behind the old bakery every evening ."
	bats    = "Bats hunt them by ear above the river until the morning comes ."
	owls    = "Owls watch both from the tower of the church and say nothing ."
	foxes   = "Foxes cross the railway when the last train has left the valley ."
	hares   = "Hares keep to the meadows where the farmer has not mown yet ."
	opening = "This is a recording of the evening programme of the natural history society . "
)

func swapped(s, old, replacement string) string { return strings.Replace(s, old, replacement, 1) }

func TestPair(t *testing.T) {
	const none = pairing.None
	for _, c := range []struct {
		name         string
		known, fresh []string
		want         []int
		doubts       []pairing.Reason
	}{
		{
			name: "equal texts in any order", known: []string{moths, bats, owls}, fresh: []string{owls, moths},
			want: []int{2, 0},
		},
		{
			name: "one opening", known: []string{opening + moths, opening + bats},
			fresh: []string{opening + bats, opening + moths},
			want:  []int{1, 0},
		},
		{
			name: "other tokens and case", known: []string{"We don't know .", bats},
			fresh: []string{bats, "we do n't know"},
			want:  []int{1, 0},
		},
		{
			name: "signs before order", known: []string{"Yes .", "Yes ?"}, fresh: []string{"Yes ?", "Yes ."},
			want: []int{1, 0},
		},
		{
			name: "signs in another case", known: []string{"Yes", "Yes :)"}, fresh: []string{"yes :)", "yes"},
			want: []int{1, 0},
		},
		{name: "no letters", known: []string{"🦋", "🦇", moths}, fresh: []string{moths, "🦇"}, want: []int{2, 1}},
		{
			name: "names tell copies apart", known: []string{"x: Yes .", "y: No .", "z: Yes ."},
			fresh: []string{"z: Yes .", "y: No .", "x: Yes ."}, want: []int{2, 1, 0},
		},
		{
			name: "neighbours tell copies apart", known: []string{"Yes .", moths, bats, "Yes ."},
			fresh: []string{bats, "Yes ."},
			want:  []int{2, 3}, doubts: []pairing.Reason{pairing.Copies},
		},
		{
			name: "so does the next one", known: []string{"Yes .", moths, "Yes .", bats},
			fresh: []string{"Yes .", bats},
			want:  []int{2, 3}, doubts: []pairing.Reason{pairing.Copies},
		},
		{
			name: "copies in step", known: []string{"Yes .", "Yes ."}, fresh: []string{"Yes .", "Yes ."},
			want: []int{0, 1},
		},
		{
			name: "other names keep equal texts apart", known: []string{"a: " + moths, "b: " + bats, "c: " + owls},
			fresh: []string{"a: " + moths, "b: " + bats, "d: " + owls}, want: []int{0, 1, none},
			doubts: []pairing.Reason{pairing.Renamed},
		},
		{
			name: "unless no name is shared", known: []string{"a: " + moths, "b: " + bats},
			fresh: []string{"c: " + bats, "d: " + moths}, want: []int{1, 0},
		},
		{
			name: "the text outranks a name", known: []string{"1: " + moths, "2: " + bats, "3: " + foxes},
			fresh: []string{"1: " + bats, "2: " + moths, "3: " + owls}, want: []int{1, 0, none},
			doubts: []pairing.Reason{pairing.Overruled, pairing.Overruled},
		},
		{
			name: "a name that holds elsewhere binds", known: []string{"a: " + moths, "b: " + bats},
			fresh: []string{"a: " + moths, "b: " + owls}, want: []int{0, 1},
		},
		{
			name: "respelled", known: []string{moths, bats, owls},
			fresh: []string{swapped(owls, "church", "churche"), moths},
			want:  []int{2, 0},
		},
		{
			name: "a word dropped", known: []string{moths, bats, owls},
			fresh: []string{swapped(owls, "both ", ""), moths},
			want:  []int{2, 0},
		},
		{
			name: "another word is another text", known: []string{moths, bats, owls},
			fresh: []string{swapped(owls, "church", "mill"), moths}, want: []int{none, 0},
			doubts: []pairing.Reason{pairing.Reworded},
		},
		{
			name: "but not in step", known: []string{moths, owls, bats},
			fresh: []string{moths, swapped(owls, "church", "mill"), bats},
			want:  []int{0, 1, 2}, doubts: []pairing.Reason{pairing.Guessed},
		},
		{
			name: "nor where the sources often differ", known: []string{moths, bats, owls},
			fresh: []string{swapped(owls, "church", "mill"), swapped(moths, "lamp", "fire"), bats},
			want:  []int{2, 0, 1},
		},
		{
			name: "another sentence is another text, even in step", known: []string{moths, opening + owls},
			fresh: []string{moths, opening + bats}, want: []int{0, none},
		},
		{
			name: "too short for a passage", known: []string{moths, "I see colour .", bats},
			fresh: []string{moths, "I see color .", bats},
			want:  []int{0, 1, 2},
		},
		{
			name: "unlike texts in one place", known: []string{moths, owls, bats}, fresh: []string{moths, foxes, bats},
			want: []int{0, none, 2},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			result := pairing.Pair(context.Background(), listsOf(c.known, c.fresh))
			testkit.Equal(t, "the partners", result.Partners, c.want)
			var doubts []pairing.Reason
			for _, d := range result.Doubts {
				doubts = append(doubts, d.Reason)
			}
			testkit.Equal(t, "the doubts", doubts, c.doubts)
		})
	}
}

func TestACopyGoesWhereMostSourcesAre(t *testing.T) {
	lists := listsOf([]string{moths, bats, moths}, []string{moths, bats})
	lists.Sources = func(known int) int { return 1 + known }
	testkit.Equal(t, "the partners", pairing.Pair(context.Background(), lists).Partners, []int{2, 1})
}

func TestOneText(t *testing.T) {
	misspelt := strings.NewReplacer("the", "thé", "river", "rivver", "tower", "towre", "lamp", "lampe").Replace
	for _, c := range []struct {
		name         string
		known, fresh []string
		want         bool
	}{
		{"in step", []string{moths, bats}, []string{moths, bats}, true},
		{"another order", []string{moths, bats}, []string{bats, moths}, false},
		{"one lacking", []string{moths, bats, owls}, []string{moths, owls}, false},
		{"one lacking in each", []string{moths, bats, owls}, []string{moths, foxes, owls}, false},
		{"other marks", []string{moths, bats, owls, foxes}, []string{moths + " " + bats + " " + owls, foxes}, true},
		{
			"other marks and spellings", []string{moths, bats, owls, foxes},
			[]string{misspelt(moths + " " + bats + " " + owls), foxes}, true,
		},
		{
			"other spellings, and one lacking", []string{moths, bats, owls, foxes},
			[]string{misspelt(moths), misspelt(owls), foxes}, false,
		},
		{"nothing in common, which is for the merge to say", []string{moths, bats}, []string{owls, foxes, hares}, true},
	} {
		testkit.Equal(t, c.name, pairing.Pair(context.Background(), listsOf(c.known, c.fresh)).OneText(), c.want)
	}
}

func TestPrintsOfPiecesMakeThatOfTheWhole(t *testing.T) {
	words := strings.Fields(moths + " ! ) " + bats + " 🦋")
	for cut := range len(words) + 1 {
		first, second := text(strings.Join(words[:cut], " ")), text(strings.Join(words[cut:], " "))
		whole := text(strings.Join(words, " ")).Fingerprint()
		testkit.Equal(t, "joined", first.Fingerprint().Join(second.Fingerprint()), whole)
		testkit.Equal(t, "the rest", whole.Since(first.Fingerprint()), second.Fingerprint())
	}
}

// Long texts that differ in one sentence have nearly the same coarse sketch.
func TestNearCopiesThatAToolHasChangedFindTheirOwn(t *testing.T) {
	sample.Each(t, 5, func(t *testing.T, r *sample.Random) {
		var common strings.Builder
		for range 3000 {
			fmt.Fprintf(&common, "w%d ", r.IntN(100_000))
		}
		var known, fresh []string
		for _, own := range []string{moths, bats, owls, foxes} {
			known = append(known, common.String()+own)
			fresh = slices.Insert(fresh, 0, "Headline "+common.String()+own)
		}
		testkit.Equal(
			t,
			"the partners",
			pairing.Pair(context.Background(), listsOf(known, fresh)).Partners,
			[]int{3, 2, 1, 0},
		)
	})
}

func TestARowNumberGivesWayToTheVeryText(t *testing.T) {
	lists := listsOf([]string{"1: Great job 😀", "2: Great job 😡"}, []string{"1: Great job 😡", "2: Great job 😀"})
	for i := range lists.Proposals {
		lists.Proposals[i].Binding = false
	}
	testkit.Equal(t, "the partners", pairing.Pair(context.Background(), lists).Partners, []int{1, 0})
}

func TestAlikeAndCovers(t *testing.T) {
	const long = text("why does the old moth never trust the lamp in the hall")
	for other, want := range map[text][2]bool{ // whether it is like the long one, and whether that covers it
		"why does the old moth never trust the lamp in the hall": {true, true},
		"why does the old moth never love the lamp in the hall":  {true, true},
		"the old moth": {false, true},
		"some birds fly south when winter comes to their woods": {false, false},
	} {
		testkit.Equal(t, string(other), [2]bool{pairing.Alike(long, other), pairing.Covers(long, other)}, want)
	}
}
