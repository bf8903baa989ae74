package input

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/tokmerge/tokmerge/internal/input/pairing"
)

// This file finds where known texts lie in a file. It only proposes cuts: which piece is which text is then
// for package pairing to say.

// A finding is a piece of a file, with the text that it seems to be.
type finding struct {
	*document
	target   int // or pairing.None
	likeness float64
}

// findings are the pieces of a stretch, in order.
type findings []finding

func (found findings) pieces() []*document {
	pieces := make([]*document, len(found))
	for i, f := range found {
		pieces[i] = f.document
	}
	return pieces
}

// measure returns how many texts were found, their letters, and all letters.
func (found findings) measure() (count, letters, all int) {
	for _, f := range found {
		all += f.print.Letters.Size
		if f.target != pairing.None {
			count++
			letters += f.print.Letters.Size
		}
	}
	return count, letters, all
}

// distinctive is the number of letters from which a text hardly occurs by chance within another.
const distinctive = 24

// opening is how many bytes of letters show that it is worth looking for a text. They identify nothing.
const opening = 8

// A search looks for some texts, which a file may have in any order, or lack, among texts of its own.
type search struct {
	targets []pairing.Document
	least   float64 // the likeness that counts as found
	reach   int     // the letters that are looked through for a text that is not expected
	equal   map[pairing.Hash][]int

	// These are made when a text is first not found letter for letter.
	index    pairing.Index
	openings map[string]bool

	c    *cursor
	next int // the target that is expected
}

func newSearch(targets []pairing.Document, least float64) *search {
	s := &search{targets: targets, least: least, equal: make(map[pairing.Hash][]int, len(targets))}
	all, longest := 0, 0
	for i, t := range targets {
		sought := t.Print()
		s.equal[sought.Key()] = append(s.equal[sought.Key()], i)
		all += sought.Letters.Size
		longest = max(longest, sought.Letters.Size)
	}
	const timesUsual = 8 // a longer text is found by its passages
	s.reach = min(longest, timesUsual*all/max(1, len(targets)))
	return s
}

// locate cuts a document where some texts begin and end in it.
func locate(ctx context.Context, d *document, targets []pairing.Document, least float64) (findings, error) {
	return newSearch(targets, least).in(ctx, d)
}

// A match is a text that ends at a boundary. The zero value is none.
type match struct {
	end, target int
	likeness    float64
}

func (s *search) in(ctx context.Context, d *document) (found findings, err error) {
	s.c, err = newCursor(d)
	if err != nil {
		return nil, err
	}
	defer s.c.close()
	adrift := false // the text before belongs to no target, and has not come to an end
	for ctx.Err() == nil && s.c.has(1) {
		marked := s.c.boundaries[0].marked
		m := s.match(ctx, adrift && !marked)
		isNew := marked || !adrift
		adrift = m.end == 0
		if adrift {
			m = match{end: s.nextStart(), target: pairing.None}
		} else if m.target != pairing.None {
			s.next = m.target + 1
			isNew = true
		}
		piece := s.c.cut(m.end)
		isStray := m.target == pairing.None && piece.print.Letters.Size == 0 && !marked // mere punctuation
		if len(found) > 0 && (!isNew || isStray) {
			found[len(found)-1].extend(piece)
			adrift = adrift && found[len(found)-1].target == pairing.None
		} else {
			found = append(found, finding{piece, m.target, m.likeness})
		}
	}
	return found, cmp.Or(s.c.err, ctx.Err())
}

// match returns the text that begins at the last cut. Amid text that no target has, it looks hard only
// where one seems to open.
func (s *search) match(ctx context.Context, adrift bool) match {
	if m := s.expected(); m.end > 0 {
		return m
	}
	hard := !adrift || s.opensAt(0)
	reach := opening
	if hard {
		reach = s.reach
	}
	exact := s.exact(reach)
	if exact.end > 0 && s.c.lettersTo(exact.end) >= distinctive {
		return exact
	}
	if exact.end > 0 && s.c.lines.hasSentences && s.c.boundaries[exact.end].safety == sentenceCut {
		return exact
	}
	if alike := s.alike(ctx, hard); alike.end > 0 || s.c.lines.hasSentences || adrift {
		return alike
	}
	return exact
}

// expected returns the next target, if the file has it letter for letter.
func (s *search) expected() match {
	if s.next >= len(s.targets) {
		return match{}
	}
	sought := s.targets[s.next].Print()
	end := s.c.endNear(sought, sought.Letters.Size, 0)
	if end == 0 || s.c.printTo(end).Key() != sought.Key() {
		return match{}
	}
	// A short text may be only the first words of another.
	if sought.Letters.Size < distinctive && s.c.boundaries[end].safety < sentenceCut && !s.isExpected(end) {
		return match{}
	}
	return match{end, s.next, 1}
}

// isExpected reports whether the target after the next one follows at a boundary.
func (s *search) isExpected(from int) bool {
	if s.next+1 == len(s.targets) {
		return false
	}
	var following pairing.Hash
	want, at := s.targets[s.next+1].Print().Letters, s.c.lettersTo(from)
	s.c.readLetters(at + want.Size)
	following.Add(s.c.letters[at:min(len(s.c.letters), at+want.Size)])
	return following == want
}

// exact returns a text that the file has letter for letter. Of several, it takes that which ends at a mark,
// then that which ends a sentence, and then the longest.
func (s *search) exact(reach int) (best match) {
	c := s.c
	var letters pairing.Hash
	bestRank := 0
	for i := 1; c.has(i) && c.lettersTo(i) <= reach; i++ {
		letters.Add(c.letters[letters.Size:c.lettersTo(i)])
		key := letters
		if letters.Size == 0 {
			key = c.printTo(i).Key()
		}
		copies := s.equal[key]
		if copies == nil || c.boundaries[i].safety == unsafeCut || c.firmness(i) < bestRank {
			continue
		}
		following, _ := slices.BinarySearch(copies, s.next)
		best, bestRank = match{i, copies[min(following, len(copies)-1)], 1}, c.firmness(i)
	}
	if best.end > 0 {
		best.end = c.endNear(s.targets[best.target].Print(), c.lettersTo(best.end), 0)
	}
	return best
}

// firmness ranks a boundary as the end of a document.
func (c *cursor) firmness(i int) int {
	if c.boundaries[i].marked || c.isEnd(i) {
		return int(sentenceCut) + 1
	}
	return int(c.boundaries[i].safety)
}

// endNear returns the best end for a text among the boundaries that have about so many letters before them,
// or 0.
func (c *cursor) endNear(sought pairing.Print, letters, slack int) (best int) {
	c.readLetters(letters + slack + 1)
	var bestRank [4]int
	for i := c.firstFrom(letters - slack); i < len(c.boundaries) && c.lettersTo(i) <= letters+slack; i++ {
		if c.boundaries[i].safety == unsafeCut {
			continue
		}
		own := c.printTo(i)
		rank := [4]int{0, c.firmness(i), -distance(own.Letters.Size, letters), -distance(own.Signs, sought.Signs)}
		if own.Characters == sought.Characters {
			rank[0] = 1
		}
		if best == 0 || slices.Compare(rank[:], bestRank[:]) > 0 {
			best, bestRank = i, rank
		}
	}
	return best
}

// prepare reads the targets for what it takes to find them when a tool has changed them.
func (s *search) prepare(ctx context.Context) {
	if s.openings != nil {
		return
	}
	s.index = pairing.NewIndex(pairing.Sketches(ctx, s.targets))
	s.openings = make(map[string]bool, len(s.targets))
	for _, t := range s.targets {
		letters := lettersOf(t)
		s.openings[string(letters[:min(len(letters), opening)])] = true
	}
}

func lettersOf(d pairing.Document) (letters []byte) {
	var printer pairing.Printer
	for word := range d.Words {
		letters = append(letters, printer.Add(word)...)
	}
	return letters
}

func (s *search) opensAt(i int) bool {
	at := s.c.lettersTo(i)
	s.c.readLetters(at + opening)
	return s.openings[string(s.c.letters[at:min(len(s.c.letters), at+opening)])]
}

// nextStart returns the next boundary at which a text may begin.
func (s *search) nextStart() int {
	c := s.c
	for i := 1; ; i++ {
		c.has(i)
		endsSentence := c.lines.hasSentences && c.boundaries[i].safety == sentenceCut
		if c.isEnd(i) || c.boundaries[i].marked || endsSentence || c.boundaries[i].safety > unsafeCut && s.opensAt(i) {
			return i
		}
	}
}

// alike returns the text that is most like what begins at the last cut. It tries the expected one, and then
// those that share passages with ever more of the file.
func (s *search) alike(ctx context.Context, hard bool) (best match) {
	const firstWindow = 128
	tried := map[int]bool{}
	var bestLetters []byte
	try := func(target int) {
		if tried[target] || target >= len(s.targets) {
			return
		}
		tried[target] = true
		letters := lettersOf(s.targets[target])
		end := s.c.endOf(letters, s.targets[target].Print())
		likeness := pairing.Likeness(pairing.SketchOf(letters), pairing.SketchOf(s.c.letters[:s.c.lettersTo(end)]))
		if end > 0 && likeness >= s.least && likeness > best.likeness {
			best, bestLetters = match{end, target, likeness}, letters
		}
	}
	if hard {
		try(s.next)
	}
	for window := firstWindow; best.likeness < pairing.Close; window *= 4 {
		s.prepare(ctx)
		s.c.readLetters(window)
		for _, target := range s.index.In(s.c.letters[:min(len(s.c.letters), window)], s.next) {
			try(target)
		}
		if !hard || window > s.reach {
			break
		}
	}
	if start := s.c.startOf(bestLetters); 0 < start && start < best.end {
		return match{end: start, target: pairing.None}
	}
	return best
}

// anchor is how many bytes of letters fix a place in a text.
const anchor = 12

// nearest returns where some letters stand that is nearest to a place, within slack of it, or -1.
func (c *cursor) nearest(letters []byte, place, slack int) int {
	c.readLetters(place + slack + len(letters))
	from := min(max(0, place-slack), len(c.letters))
	place = min(place, len(c.letters))
	before := bytes.LastIndex(c.letters[from:min(len(c.letters), place+len(letters))], letters)
	after := bytes.Index(c.letters[place:min(len(c.letters), place+slack+len(letters))], letters)
	switch {
	case after >= 0 && (before < 0 || after < place-from-before):
		return place + after
	case before >= 0:
		return from + before
	}
	return -1
}

// searched is how far from its edge a text must have a passage that the file has too.
const searched = 400

// endOf returns the boundary at which a text ends that the file spells otherwise, or 0. It counts on from the
// last passage that both have.
func (c *cursor) endOf(letters []byte, sought pairing.Print) int {
	const longWord = 16
	slack := 2*longWord + len(letters)/2
	for rest := 0; rest < searched && rest+anchor <= len(letters); rest += anchor / 3 {
		place := len(letters) - rest - anchor
		at := c.nearest(letters[place:place+anchor], place, slack)
		if at < 0 {
			continue
		}
		end := 0
		if rest == 0 {
			end = c.endNear(sought, at+anchor, 0)
		}
		return cmp.Or(end, c.endNear(sought, at+anchor+rest, longWord+rest))
	}
	c.readLetters(len(letters))
	return c.endNear(sought, min(len(letters), len(c.letters)), longWord+len(letters)/4)
}

// startOf returns the boundary at which a text begins, if something stands before it that may be another
// document, and else 0.
func (c *cursor) startOf(letters []byte) int {
	for place := 0; place < searched && place+anchor <= len(letters); place += anchor / 3 {
		at := c.nearest(letters[place:place+anchor], place, searched+len(letters)/2)
		if at < 0 {
			continue
		}
		if at <= place {
			return 0
		}
		start := c.endNear(pairing.Print{}, at-place, place/2)
		isApart := c.boundaries[start].marked || c.lines.hasSentences || at-place >= distinctive
		if start > 0 && c.boundaries[start].safety == sentenceCut && isApart {
			return start
		}
		return 0
	}
	return 0
}
