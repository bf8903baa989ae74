package records

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/jsontree"
)

// A Record is the place of one in its file, with what it pairs by.
type Record struct {
	Start, End int64
	InArray    bool
	ID         string
	Words      []string
}

// Outline calls visit for each record of a file, as it streams. A file that is one record has none.
func Outline(file io.Reader, visit func(Record) error) error {
	in := bufio.NewReader(file)
	skipped := int64(0)
	if mark, _ := in.Peek(len("\uFEFF")); string(mark) == "\uFEFF" {
		n, _ := in.Discard(len(mark)) // they are in the buffer
		skipped = int64(n)
	}
	start, _ := in.Peek(in.Size()) // a shorter file gives all that it has
	inArray := holdsRecords.Match(start)
	decoder := json.NewDecoder(in)
	if inArray {
		if _, err := decoder.Token(); err != nil {
			return err
		}
	}
	for decoder.More() {
		var raw json.RawMessage
		if err := decoder.Decode(&raw); err != nil {
			return fmt.Errorf("after byte %d, this is not valid JSON: %w", decoder.InputOffset(), err)
		}
		values, err := jsontree.Parse(string(raw))
		if err != nil {
			return err
		}
		end := skipped + decoder.InputOffset()
		record := Record{Start: end - int64(len(raw)), End: end, InArray: inArray, Words: wordsOf(values[0])}
		record.ID = values[0].Get("doc_id", "docId", "doc_key").Scalar()
		if err := visit(record); err != nil {
			return err
		}
	}
	if inArray {
		_, _ = decoder.Token() // its end, or a fault that the next call meets too
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return fmt.Errorf("after byte %d, this is neither one array nor JSON Lines", decoder.InputOffset())
	}
	return nil
}

// holdsRecords matches an array of objects, of tuples, or of Stanza's documents.
var holdsRecords = regexp.MustCompile(`^\s*\[\s*(\{|\[\s*"|\[\s*\[)`)

// wordsOf returns the text of a record, or else its tokens.
func wordsOf(record *jsontree.Value) (words []string) {
	if text := cmp.Or(labelStudioText(record), plainText(record), tupleText(record)); isString(text) {
		return strings.Fields(text.Text)
	}
	sentences := record.List()
	if record.Is(jsontree.Object) {
		sentences = append(slices.Clip(record.Get("sentences").List()), record)
	}
	for _, s := range sentences {
		for _, token := range cmp.Or(s.Get("tokens", "words"), s).List() {
			words = append(words, cmp.Or(token.Get("word", "text"), token).Scalar())
		}
	}
	return words
}
