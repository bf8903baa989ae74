package records

import (
	"slices"

	"github.com/tokmerge/tokmerge/internal/jsontree"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// The ways in which a record has its tokens.
const (
	tokenStrings    = "strings"    // a list of strings, or a list of such lists
	tokenOffsets    = "offsets"    // objects with offsets into the text
	tokenObjects    = "objects"    // objects with a form, in a record whose text is not needed
	tokenWords      = "words"      // the words between the spaces of the text
	tokenCharacters = "characters" // each character of the text
)

// A Layout says how the records of a file are read.
type Layout struct {
	spelling.Records
	counts, doubts map[string]counting
	// earlier says that the file is one that a release before the writer JSON3 has merged.
	earlier bool
}

func layoutOf(records spelling.Records) *Layout {
	return &Layout{Records: records, counts: parseCountings(records.Counts), doubts: parseCountings(records.Doubts)}
}

// Recorded returns the record that has Read follow the layout.
func (l *Layout) Recorded() *spelling.Record {
	return &spelling.Record{Format: "json", File: spelling.File{Style: spelling.Style{Records: &l.Records}}}
}

// counting returns how a key counts, or false if its numbers are no offsets.
func (l *Layout) counting(key string) (counting, bool) {
	if c, ok := l.counts[key]; ok {
		return c, true
	}
	return l.counts[""], l.Counts[key] != notOffsets
}

func (l *Layout) hasText() bool { return len(l.Text) > 0 }

func (l *Layout) text(record *value) *value {
	if !l.hasText() {
		return nil
	}
	return lookUp(record, l.Text...)
}

// tokens returns the member that has the tokens. Stanza's records are that list themselves.
func (l *Layout) tokens(record *value) *value {
	switch {
	case l.Tokens == tokenObjects && l.TokenKey == "":
		return record
	case l.Tokens == tokenObjects || l.Tokens == tokenStrings || l.Tokens == tokenOffsets:
		return lookUp(record, l.TokenKey)
	}
	return nil
}

// has reports whether a value is a record of the layout.
func (l *Layout) has(record *value) bool {
	switch {
	case !isContainer(record):
		return false
	case l.hasText():
		return isString(l.text(record))
	case l.Tokens == tokenObjects:
		_, ok := sentencesOfObjects(l.tokens(record))
		return ok
	}
	return isTokenStrings(l.tokens(record))
}

func isTokenStrings(v *value) bool { return isStrings(v) || isListOf(v, isStrings) }

// flat returns the items of a list, or of its lists if it has one for each sentence.
func flat(list *value) (items []*value) {
	if !isArray(list.At(0)) {
		return list.List()
	}
	for _, sentence := range list.Items {
		items = append(items, sentence.List()...)
	}
	return items
}

// body returns the text and the tokens of a record.
func (l *Layout) body(record *value, hints hints) *body {
	b := &body{hasText: l.hasText(), text: textOf(l.text(record))}
	switch tokens := l.tokens(record); {
	case l.Tokens == tokenWords:
		b.setPlaces(wordsIn(b.text))
	case l.Tokens == tokenCharacters:
		b.setPlaces(charactersIn(b.text))
	case l.Tokens == tokenObjects:
		b.setObjects(tokens)
	case l.Tokens == tokenStrings && isTokenStrings(tokens):
		b.setStrings(tokens)
	case l.Tokens == tokenOffsets && isArray(tokens):
		c, _ := l.counting(l.TokenKey)
		b.setOffsets(newField(tokens, hints), c)
	}
	return b
}

func (b *body) setStrings(tokens *value) {
	items := flat(tokens)
	b.forms = make([]string, len(items))
	for i, item := range items {
		b.forms[i] = textOf(item)
	}
	count := 0
	for i := 0; isArray(tokens.At(i)); i++ {
		b.starts = append(b.starts, count)
		count += len(tokens.Items[i].Items)
	}
	if b.hasText {
		b.placeForms()
	}
}

func (b *body) setObjects(tokens *value) {
	sentences, _ := sentencesOfObjects(tokens)
	for _, s := range sentences {
		b.starts = append(b.starts, len(b.forms))
		for _, w := range s.words {
			if !w.isMultiword {
				b.forms = append(b.forms, textOf(w.form))
			}
		}
	}
}

func (b *body) setOffsets(tokens *field, c counting) {
	places := make([]standoff.Span, len(tokens.marks))
	for i := range tokens.marks {
		if place, _, ok := b.placeEitherWay(&tokens.marks[i], -1, c); ok && c.family() == byCharacter {
			places[i] = place
		}
	}
	b.setPlaces(places)
}

// placeEitherWay is like place, but follows a mark whose keys name another unit, or whose quote fits only the other unit
// of characters. A file has both if people have corrected a model's spans in a browser. It returns the counting too.
func (b *body) placeEitherWay(m *mark, sentence int, c counting) (standoff.Span, counting, bool) {
	switch {
	case m.family == byToken && c.family() != byToken:
		c = counting{recordTokens, true}
	case m.family == byCharacter && c.family() != byCharacter:
		c = counting{}
	}
	place, ok := b.place(m, sentence, c)
	if m.quote == nil || c.family() == byToken || ok && b.agrees(m, place) {
		return place, c, ok
	}
	other := counting{codePoints + utf16Units - c.unit, c.inclusive}
	if s, fits := b.place(m, sentence, other); fits && b.agrees(m, s) {
		return s, other, true
	}
	return place, c, ok
}

func newField(member *value, hints hints) *field {
	f := &field{key: member.Key, value: member, hint: hints.of(member.Key)}
	finder{f, hints}.walk(member, context{})
	return f
}

// isTagList reports whether a member has a value for each token of a body.
func (b *body) isTagList(member *value) bool {
	if isScalars(member) {
		return len(member.Items) == len(b.forms) && len(b.forms) > 0 && !b.guessed
	}
	if len(b.starts) == 0 || len(member.List()) != len(b.starts) {
		return false
	}
	for i, tags := range member.Items {
		if room := b.sentence(i); !isScalars(tags) || len(tags.Items) != room.End-room.Start {
			return false
		}
	}
	// With one sentence of three tokens, [[0, 1, "PER"]] is as long, but its values are not of one kind.
	items := flat(member)
	return !slices.ContainsFunc(items, isString) || !slices.ContainsFunc(items, isOffset)
}

// parts is a record taken apart.
type parts struct {
	tags   []*value // lists with a value for each token
	fields []*field // that may have offsets
	others []*value // members that have neither
}

// split takes a record apart. It leaves out the text, and tokens that have no offsets.
func (l *Layout) split(record *value, b *body, hints hints) (p parts) {
	text, tokens := l.text(record), l.tokens(record)
	if tokens == record {
		return p
	}
	members := membersOf(record)
	isTask, onlyWords := isTask(record), isCoreNLP(record) && l.Tokens == tokenObjects
	for _, member := range members {
		switch {
		case member == text || member == tokens && l.Tokens != tokenOffsets:
		case isTask:
			p.fields = append(p.fields, l.taskFields(member, hints)...)
		case onlyWords && member.Key == "corefs":
		case !isContainer(member) || onlyWords || isExtension(member) || slices.Contains(member.Items, text):
			p.others = append(p.others, member)
		case b.isTagList(member) && !l.isBesideOwnTokens(member, members):
			p.tags = append(p.tags, member)
		case member != tokens && restatesTokens(member, members):
		case hints.of(member.Key).metadata:
		default:
			p.fields = append(p.fields, newField(member, hints))
		}
	}
	p.fields = append(p.fields, ownSpans(record, hints)...)
	return p
}

// isExtension reports whether a member has the values of spaCy's extensions, whose offsets only say whose they are.
func isExtension(member *value) bool {
	return member.Key == "underscore_span" || member.Key == "underscore_token"
}

// isBesideOwnTokens reports whether a list belongs to a second list of words, in a record that has spaCy's tokens.
func (l *Layout) isBesideOwnTokens(list *value, members []*value) bool {
	return l.Tokens == tokenOffsets && restatesTokens(list, members)
}

// restatesTokens reports whether a list gives the place of each of the words that a record has, or is those words or
// their tags beside such a list. The export to JSON Lines has all three, and they say what its tokens and spans say.
func restatesTokens(list *value, members []*value) bool {
	record := &value{Kind: jsontree.Object, Items: members}
	words, offsets := record.Get("words", "tokens"), record.Get("offsets", "offset_mapping", "token_offsets")
	if !isStrings(words) || !isListOf(offsets, isPair) || len(offsets.Items) != len(words.Items) {
		return false
	}
	return list == offsets || isListOf(record.Get("tokens"), isObject) && isStrings(list) &&
		len(list.Items) == len(words.Items)
}
