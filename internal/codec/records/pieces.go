package records

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/codec/quotes"
	"github.com/tokmerge/tokmerge/internal/jsontree"
	"github.com/tokmerge/tokmerge/internal/notation"
)

// This file reads what the transformers pipeline gives without aggregation: a tag for each piece of a word.

const (
	continuationSign = "##"
	spaceSigns       = "▁Ġ"
)

// A piece is a mark of such a list.
type piece struct {
	*mark
	word, tag string
}

func pieceOf(m *mark) (piece, bool) {
	tag := m.holder.Get("entity")
	if m.quote == nil || m.quote.Key != "word" || !isString(tag) {
		return piece{}, false
	}
	return piece{m, m.quote.Text, textOf(tag)}, true
}

func (p piece) class() string {
	if isTag(p.tag) {
		return p.tag[len("B-"):]
	}
	return p.tag
}

// adjoins reports whether no piece lies between two, as far as the list shows. It leaves out those that are tagged O.
func (p piece) adjoins(before piece) bool {
	index, hasIndex := p.holder.Get("index").Int()
	last, _ := before.holder.Get("index").Int()
	if hasIndex {
		return index == last+1
	}
	return p.start == nil || before.start == nil || before.to <= p.from && p.from <= before.to+1
}

// continuesWord reports whether a piece is of the word of the one before it. marksSpaces says that the first piece of
// each word has a sign.
func (p piece) continuesWord(before piece, marksSpaces bool) bool {
	first, _ := utf8.DecodeRuneInString(p.word)
	last, _ := utf8.DecodeLastRuneInString(before.word)
	switch {
	case strings.HasPrefix(p.word, continuationSign):
		return true
	case strings.ContainsRune(spaceSigns, first):
		return false
	case strings.ContainsRune(spaceSigns, last):
		return true
	}
	touches := p.start != nil && before.start != nil && p.from <= before.to
	return (marksSpaces || touches) && quotes.InSpacedWord(last) && quotes.InSpacedWord(first)
}

// joinPieces makes one mark of the pieces of each entity. A word has the tag of its first piece.
func (f *field) joinPieces() {
	pieces := make([]piece, len(f.marks))
	marksSpaces := false
	for i := range f.marks {
		p, ok := pieceOf(&f.marks[i])
		if !ok || f.links != nil {
			return
		}
		pieces[i] = p
		marksSpaces = marksSpaces || strings.ContainsAny(p.word, spaceSigns)
	}
	arePieces := func(p piece) bool { return isTag(p.tag) || p.holder.Get("index") != nil }
	if !slices.ContainsFunc(pieces, arePieces) {
		return
	}
	var joined []mark
	var word piece // the first piece of the last word
	for i, p := range pieces {
		adjoins := i > 0 && p.adjoins(pieces[i-1])
		inWord := adjoins && p.continuesWord(pieces[i-1], marksSpaces)
		continues := !isTag(p.tag) || notation.Continues(p.tag)
		inEntity := inWord || adjoins && continues && p.class() == word.class()
		if !inWord {
			word = p
		}
		switch {
		case word.tag == "O":
		case inEntity:
			joined[len(joined)-1].extend(p, inWord || marksSpaces)
		default:
			joined = append(joined, p.asEntity())
		}
	}
	f.marks = joined
}

func (p piece) asEntity() mark {
	m := *p.mark
	m.quote = &value{Kind: jsontree.String, Key: "word", Text: p.word, Offset: m.quote.Offset, Taken: true}
	m.classes, m.joined = []label{{text: p.class()}}, true
	return m
}

func (m *mark) extend(p piece, touches bool) {
	if !touches {
		m.quote.Text += " "
	}
	m.quote.Text += strings.TrimPrefix(p.word, continuationSign)
	m.end, m.to = p.end, p.to
	if p.start == nil {
		m.start = nil
	}
}

var withoutPieceSigns = strings.NewReplacer(" "+continuationSign, "", continuationSign, "", "▁", " ", "Ġ", " ")

// quoteText returns the quote of a mark, without the signs that a pipeline leaves in its words.
func (m *mark) quoteText() string {
	if m.quote.Key != "word" {
		return textOf(m.quote)
	}
	return strings.TrimSpace(withoutPieceSigns.Replace(textOf(m.quote)))
}

// beginsInWord reports whether a pipeline has made an entity of a later piece of a word.
func (m *mark) beginsInWord() bool {
	return m.quote != nil && m.quote.Key == "word" && strings.HasPrefix(m.quote.Text, continuationSign)
}

// hasUnknownPiece reports whether a model could not spell all of a quote.
func hasUnknownPiece(quote string) bool {
	return strings.Contains(quote, "[UNK]") || strings.Contains(quote, "<unk>") || strings.Contains(quote, "\uFFFD")
}
