package records

import (
	"errors"
	"regexp"
	"strings"

	"github.com/tokmerge/tokmerge/internal/store/restore"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/syntax/jsontree"
)

// This file takes the records out of a file, and keeps what lies around them.

// holdsRecords matches an array of objects, of tuples, or of Stanza's documents.
var holdsRecords = regexp.MustCompile(`^\s*\[\s*(\{|\]|\[\s*["\[])`)

// records returns the records of the file, and sets the layout.
func (r *reader) records() ([]record, error) {
	values, err := r.parse()
	if err != nil {
		return nil, err
	}
	r.layout, err = r.layoutFor(values)
	if err != nil {
		return nil, r.errorAt(values[0], "%v", err)
	}
	values, err = r.listsIn(values)
	if err != nil {
		return nil, err
	}
	if r.layout.Depth > 0 {
		return r.nestedRecords(values)
	}
	records := make([]record, len(values))
	for i, v := range values {
		if !r.layout.has(v) {
			return nil, r.errorAt(v, "this record lacks the %s that the others have", r.layout.wanted())
		}
		records[i] = record{value: v, before: r.Style.Separator}
		if r.isPiece() && strings.HasSuffix(strings.TrimRight(r.content[:v.Offset], " \t\r\n"), ",") {
			records[i].before = ","
		}
	}
	return records, nil
}

// isPiece reports whether the content was cut from a file.
func (r *reader) isPiece() bool { return r.options.Start != "" }

// wanted names what makes a record.
func (l *Layout) wanted() string {
	if l.LacksText() {
		return "list of quotes"
	}
	if l.hasText() {
		return `text, under the key "` + strings.Join(l.Text, ".") + `",`
	}
	return `tokens, under the key "` + l.TokenKey + `",`
}

// parse returns the values of the file, or those of the array that it is.
func (r *reader) parse() ([]*value, error) {
	parser := jsontree.Parser{Commas: r.isPiece()}
	values, err := parser.Parse(r.content)
	if err != nil {
		return nil, err
	}
	if at := loneSurrogate(r.content); at >= 0 {
		return nil, fault.AtLine(fault.LineOf(r.content, at), "%s is half of a character; mend the file",
			r.content[at:at+len(`\ud800`)])
	}
	r.Style.Tail = "\n"
	// An empty array is a list in which a model found nothing, and one of tagged words is a sentence.
	isWhole := len(values) != 1 || r.isPiece() || isEmpty(values[0]) || r.hints.areTaggedWords(values[0])
	if !isWhole && holdsRecords.MatchString(r.content) {
		values = r.itemsOf(values[0])
	}
	if len(values) == 0 {
		return nil, errors.New("this JSON has no records")
	}
	for _, v := range values {
		if prepare(v) {
			r.Style.Escapes = restore.ControlsAsPictures
		}
	}
	return values, nil
}

// itemsOf returns the records of a file that is an array of them.
func (r *reader) itemsOf(array *value) []*value {
	r.array = array
	r.Style.Head, r.Style.Separator, r.Style.Tail = "[\n", ",", "\n]\n"
	return array.Items
}

var surrogates = regexp.MustCompile(`(?i)\\\\|\\ud[89ab]..\\ud[c-f]..|\\ud[89a-f]..`)

// loneSurrogate returns the place of an escape that is half of a pair, or -1.
func loneSurrogate(content string) int {
	if !strings.Contains(content, `\ud`) && !strings.Contains(content, `\uD`) {
		return -1
	}
	for _, at := range surrogates.FindAllStringIndex(content, -1) {
		if at[1]-at[0] == len(`\ud800`) {
			return at[0]
		}
	}
	return -1
}

// layoutFor returns the recorded layout, or else finds one. A piece may be of another shape than its file.
func (r *reader) layoutFor(values []*value) (*Layout, error) {
	recorded := r.options.Recorded
	if recorded != nil && recorded.Style.Records != nil {
		if l := layoutOf(*recorded.Style.Records); len(l.recordsIn(values[0], nil)) > 0 || !r.isPiece() {
			return l, nil
		}
	} else if recorded != nil {
		return earlierLayout(values, recorded, r.hints)
	}
	var people roster
	for _, v := range values {
		people.add(v)
	}
	return survey(values, &people, r.options.Offsets, r.isPiece())
}

// survey finds the layout of some values. people has those who are named in all of the file's.
func survey(values []*value, people *roster, offsets string, lenient bool) (*Layout, error) {
	allowed, err := allowedBy(offsets)
	if err != nil {
		return nil, err
	}
	l, err := (&surveyor{hints: hints{}, allowed: allowed, lenient: lenient}).findWithQuotes(values)
	if err != nil {
		return nil, err
	}
	if l.Depth > 0 {
		people = new(roster)
		for _, v := range values {
			for _, record := range l.recordsIn(v, nil) {
				people.add(record)
			}
		}
	}
	people.fill(l)
	return l, nil
}

// recordsIn returns the records that a value of the file has, or is. Unless beside is nil, it gets the outermost values
// that have none.
func (l *Layout) recordsIn(v *value, beside func(*value)) []*value {
	records, others := l.gather(v, l.Depth)
	for i := 0; i < len(others) && beside != nil; i++ {
		beside(others[i])
	}
	return records
}

func (l *Layout) gather(v *value, depth int) (records, others []*value) {
	if depth <= 0 && l.has(v) {
		return []*value{v}, nil
	}
	for i := 0; i < len(v.Items) && depth > 0; i++ {
		inner, rest := l.gather(v.Items[i], depth-1)
		records, others = append(records, inner...), append(others, rest...)
	}
	if records == nil {
		return nil, []*value{v}
	}
	return records, others
}

// nestedRecords returns the records inside some values. The JSON around them comes back as it is.
func (r *reader) nestedRecords(values []*value) (records []record, _ error) {
	r.body = &body{}
	done := 0
	for _, outer := range values {
		for _, v := range r.layout.recordsIn(outer, r.accountForWrapping) {
			records = append(records, record{value: v, before: r.between(done, v.Offset)})
			done = v.Offset + jsontree.End(alloc.Bytes(r.content[v.Offset:]))
		}
	}
	if records == nil {
		return nil, r.errorAt(values[0], "this has no records with the %s that its file has", r.layout.wanted())
	}
	r.Style.Head, r.Style.Separator = records[0].before+"\n", ","
	r.Style.Tail = "\n" + r.between(done, len(r.content)) + "\n"
	records[0].before = r.Style.Separator
	return records, nil
}

func (r *reader) between(start, end int) string { return jsontree.Compact(r.content[start:end]) }
