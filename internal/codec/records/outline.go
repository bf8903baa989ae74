package records

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/syntax/jsontree"
)

// This file serves the cutting of a file into documents.

// A Record is the place of one in its file, with what it pairs by. It takes in the records after it that other
// annotators have made of its text. Its strings hold only while it is visited.
type Record struct {
	Start, End int64
	Line       int
	InArray    bool
	// Odd says that it cannot be read together with others, since it is of another shape or has records inside it.
	Odd bool
	ID  string
	// LooseID says that the id is not one of a document, but of the record. It may be the number of its row.
	LooseID bool
	Words   []string
}

// ErrUncut is the error for a file that can only be read whole.
var ErrUncut = errors.New("this file cannot be cut into records")

// Survey finds the layout of a file as it streams, just as Read would.
func Survey(file io.Reader, offsets string) (*Layout, error) {
	var picked sampler
	var people roster
	hasArrayLines := false
	err := scan(file, false, func(v *value, place Record, raw string) error {
		if picked.records == nil {
			hasArrayLines = !place.InArray && holdsRecords.MatchString(raw)
		}
		people.add(v)
		if picked.wants(v) {
			own, _ := jsontree.Parse(strings.Clone(raw)) // It has just been parsed.
			prepare(own[0])
			picked.records = append(picked.records, own[0])
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	l, err := survey(picked.records, &people, offsets, false)
	if errors.Is(err, errUnknownShape) { // Texts with nothing else are still worth pairing.
		l, err = survey(picked.records, &people, offsets, true)
	}
	if err != nil { // Reading it will report that.
		return nil, ErrUncut
	}
	mayBeOneDocument := hasArrayLines && !l.LacksText() // as the sentences of a tagger are
	if l.Textless == quoteLines || mayBeOneDocument {
		return nil, ErrUncut
	}
	return l, nil
}

// Outline calls visit for each record of a file, as it streams. It returns ErrUncut if records that share a text do not
// follow each other.
func (l *Layout) Outline(file io.Reader, visit func(Record) error) error {
	var copies copies
	var last Record
	var text strings.Builder // It keeps the words of the last record while the next is scanned.
	passages := 0
	err := scan(file, l.Textless == listArray, func(v *value, place Record, _ string) error {
		if l.Depth == 0 && l.has(v) {
			switch number := copies.passageOf(v, l, passages); {
			case number == passages-1:
				last.End = place.End
				return nil
			case number < passages:
				return ErrUncut
			}
		}
		if passages > 0 {
			if err := visit(last); err != nil {
				return err
			}
		}
		passages++
		place.Words = last.Words[:0]
		last = place
		l.describe(&last, v)
		text.Reset()
		last.keep(&text)
		return nil
	})
	if err != nil || passages == 0 {
		return err
	}
	return visit(last)
}

// Values calls visit with the place of each outermost value of a file, as it streams. Those are the records of Outline,
// unless it would join some, and are found in a fraction of the time.
func Values(file io.Reader, visit func(start, end int64)) error {
	return scan(file, false, func(_ *value, place Record, _ string) error {
		visit(place.Start, place.End)
		return nil
	})
}

// keep copies the strings of a record out of the buffer of the scanner.
func (r *Record) keep(b *strings.Builder) {
	size := 0
	for _, word := range r.Words {
		size += len(word)
	}
	b.Grow(size)
	for i, word := range r.Words {
		b.WriteString(word)
		r.Words[i] = b.String()[b.Len()-len(word):]
	}
	r.ID = strings.Clone(r.ID)
}

func (l *Layout) describe(r *Record, v *value) {
	r.Words = l.appendWords(r.Words, v)
	r.Odd = l.Depth > 0 || !l.has(v)
	r.ID = idOf(v.Get("doc_id", "docId", "doc_key"))
	if l.LacksText() && r.ID == "" { // as LangExtract has it
		r.ID = idOf(v.Get("document_id"))
	}
	r.LooseID = r.ID == ""
	if r.LooseID {
		r.ID = idOf(v.Get("id"))
	}
}

// Words returns what Outline gives as the words of a record.
func (l *Layout) Words(record string) []string {
	parser := jsontree.Parser{Commas: true}
	values, err := parser.Parse(record)
	if err != nil || len(values) == 0 {
		return nil
	}
	return l.appendWords(nil, values[0])
}

// appendWords appends the words of the text of a value of the file, or else its tokens.
func (l *Layout) appendWords(words []string, v *value) []string {
	records := l.recordsIn(v, nil)
	if records == nil { // It will be read by a layout of its own.
		own, err := survey([]*value{v}, new(roster), "", true)
		if err != nil {
			return words
		}
		l, records = own, own.recordsIn(v, nil)
	}
	for _, record := range records {
		switch {
		case l.hasText():
			words = slices.AppendSeq(words, strings.FieldsSeq(l.text(record).Scalar()))
		case l.Tokens == tokenObjects:
			words = appendSurfaces(words, l.tokens(record))
		default:
			for _, token := range flat(l.tokens(record)) {
				words = append(words, token.Text)
			}
		}
	}
	return words
}

func appendSurfaces(surfaces []string, tokens *value) []string {
	sentences, _ := sentencesOfObjects(tokens)
	for _, s := range sentences {
		for rest := s.words; len(rest) > 0; {
			if w := rest[0]; !w.isEmpty {
				surfaces = append(surfaces, w.object.Get("originalText", w.form.Key).Scalar())
			}
			size, _ := sizeOfToken(rest)
			rest = rest[max(size, 1):]
		}
	}
	return surfaces
}
