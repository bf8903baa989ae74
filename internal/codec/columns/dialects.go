package columns

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/notation"
)

// A dialect is a layout whose columns have fixed meanings.
type dialect struct {
	name    string
	columns []string
	further string // what the columns after those are called, with their number from 1
	last    string // the column that ends each row
	fits    func(s *sample) bool
}

var dialects = []dialect{
	{
		name: "conll-2012", further: "roles", last: "coref",
		columns: strings.Fields("document part id word pos parse predicate frameset sense speaker ner"),
		fits:    func(s *sample) bool { return s.narrowest >= 12 && s.isNumbers(1) && s.counts(2) },
	},
	{
		name: "conll-2012", further: "col", last: "coref", columns: strings.Fields("document part id word"),
		fits: func(s *sample) bool { return s.marked && s.narrowest >= 5 && s.isNumbers(1) && s.counts(2) },
	},
	{
		name: "conll-2009", further: "apred",
		columns: strings.Fields(
			"id word lemma plemma pos ppos feats pfeats head predicted_head deprel predicted_deprel fillpred pred"),
		fits: func(s *sample) bool { return s.narrowest >= 13 && s.counts(0) && (s.isNumbers(8) || s.isNumbers(9)) },
	},
	{
		name: "corenlp", columns: strings.Fields("id word lemma pos ner head deprel"),
		fits: func(s *sample) bool {
			unparsed := s.all(5, isBlank) && s.all(6, isBlank)
			return s.width == 7 && s.counts(0) && (s.isNumbers(5) && !s.isNumbers(6) || unparsed)
		},
	},
	{
		name: juman,
		columns: strings.Fields(
			"word reading lemma pos pos_id subpos subpos_id type type_id inflection inflection_id info"),
		fits: func(s *sample) bool { // the row of a space has its cells elsewhere
			return s.spaces && rows.Share(s.rows, func(cells []string) bool {
				return len(cells) > 10 && isNumber(cells[4]) && isNumber(cells[6]) && isNumber(cells[10])
			}) > 0.5
		},
	},
}

const juman = "juman"

// A sample is the cells of rows from all over a file.
type sample struct {
	rows             [][]string
	first            [][]string // the file's first rows, in order
	width, narrowest int
	spaces           bool // they stand between the cells
	marked           bool // the file marks its documents
}

func isBlank(cell string) bool { return cell == "_" || cell == "-" }

func isNumber(cell string) bool {
	return cell != "" && len(cell) < 10 && strings.Trim(cell, "0123456789") == ""
}

// all reports whether nine in ten rows have a cell in a column that passes a test.
func (s *sample) all(column int, test func(cell string) bool) bool {
	return rows.Share(s.rows, func(cells []string) bool { return column < len(cells) && test(cells[column]) }) >= 0.9
}

func (s *sample) isNumbers(column int) bool { return s.all(column, isNumber) }

// counts reports whether a column counts the tokens of each sentence, or of the file.
func (s *sample) counts(column int) bool {
	last, counted := -1, 0
	for i, cells := range s.first {
		if column+1 >= len(cells) || !isNumber(cells[column]) {
			return false
		}
		n, _ := strconv.Atoi(cells[column])
		if n > 1 && n != last+1 {
			return false
		}
		if n == last+1 && (i > 0 || len(cells) > 2) {
			counted++
		}
		last = n
	}
	return counted >= 2 || counted == 1 && len(s.first) == 2 && s.width > 2
}

func (s *sample) column(k int) notation.Column {
	return notation.Column{Len: len(s.rows), At: func(i int) (int, string) {
		if k < len(s.rows[i]) {
			return i, s.rows[i][k]
		}
		return i, ""
	}}
}

// placeholder returns what a column has for no value, or "".
func (s *sample) placeholder(column int) string {
	for _, sign := range []string{"_", "-"} {
		if rows.Share(s.rows, func(cells []string) bool { return column < len(cells) && cells[column] == sign }) > 0.3 {
			return sign
		}
	}
	return ""
}

// guess names the columns by their values. Those that show nothing are pos and lemma, as in a
// tagger's file.
func (s *sample) guess() []string {
	names := make([]string, max(s.width, 3))
	at := 0
	if s.counts(0) {
		names = append(names, "")
		names[0], at = "id", 1
	}
	if start, token := s.findOffsets(); start >= 0 {
		names[start], names[start+1] = "start", "end"
		at = token
	}
	names[at] = word
	var plain []int // the columns that may be pos or lemma
	tagged := false
	for k := at + 1; k < len(names); k++ {
		switch {
		case names[k] != "":
		case s.column(k).IsTags() || s.column(k).IsStarred():
			names[k] = s.nameOfTags(k, names)
			tagged = true
		case s.column(k).IsCoreference():
			names[k] = "coref"
			tagged = true
		case !tagged && len(plain) < 2:
			plain = append(plain, k)
		}
	}
	usual := []string{"pos", "lemma"}
	if len(plain) > 0 && s.likeness(plain[0], at) > max(0.5, s.likeness(plain[len(plain)-1], at)-0.01) {
		if len(plain) == 1 || s.likeness(plain[1], at) <= 0.5 {
			slices.Reverse(usual)
		}
	}
	for i, k := range plain {
		names[k] = usual[i]
	}
	for len(names) > s.width && names[len(names)-1] == "" {
		names = names[:len(names)-1]
	}
	return names
}

// nameOfTags returns "chunk" for tags of phrases, and else "ner", with a number if that is taken.
func (s *sample) nameOfTags(column int, taken []string) string {
	name := "ner"
	if slices.ContainsFunc(s.rows, func(cells []string) bool {
		return column < len(cells) && len(cells[column]) > 2 && slices.Contains([]string{"NP", "VP", "NC"},
			cells[column][2:])
	}) {
		name = "chunk"
	}
	for n, base := 2, name; slices.Contains(taken, name); n++ {
		name = base + strconv.Itoa(n)
	}
	return name
}

// likeness returns the share of the words of some length that begin as their cell in a column does.
func (s *sample) likeness(column, words int) float64 {
	const prefix = 3
	long := slices.DeleteFunc(slices.Clone(s.rows), func(cells []string) bool {
		return max(column, words) >= len(cells) || len(cells[words]) < prefix || !strings.ContainsFunc(cells[words],
			unicode.IsLetter)
	})
	return rows.Share(long, func(cells []string) bool {
		return len(cells[column]) >= prefix && strings.EqualFold(cells[column][:prefix], cells[words][:prefix])
	})
}

// findOffsets returns the first of two columns of numbers that are as far apart as the cells of a third
// are long, and that third; or -1.
func (s *sample) findOffsets() (start, token int) {
	// Each pair is tried with each third column, which would take minutes in a wide table of numbers.
	const furthest = 32
	for start := range min(s.width-1, furthest) {
		if !s.isNumbers(start) || !s.isNumbers(start+1) {
			continue
		}
		for token := range s.width {
			fits := rows.Share(s.rows, func(cells []string) bool {
				if len(cells) <= max(token, start+1) {
					return false
				}
				from, _ := strconv.Atoi(cells[start])
				to, _ := strconv.Atoi(cells[start+1])
				return to-from == utf8.RuneCountInString(cells[token])
			})
			if token != start && token != start+1 && fits > 0.8 {
				return start, token
			}
		}
	}
	return -1, 0
}

// looksLikeSentences reports whether rows with spaces between their cells are rather lines of words.
func (s *sample) looksLikeSentences() bool {
	const widest = 12
	even := rows.Share(s.rows, func(cells []string) bool { return len(cells) == s.width })
	if even < 0.6 || len(s.rows) == 1 && s.width > 3 || s.width > widest {
		return true
	}
	ends := rows.Share(s.rows, func(cells []string) bool {
		last, _ := utf8.DecodeLastRuneInString(cells[len(cells)-1])
		first, _ := utf8.DecodeRuneInString(cells[0])
		return strings.ContainsRune(".!?。", last) && unicode.IsLetter(first)
	})
	for k := 1; k < s.width && ends < 0.5; k++ {
		if s.looksLikeTags(k) || s.likeness(k, 0) > 0.5 {
			return false
		}
	}
	return true
}

// looksLikeTags reports whether a column has few values, or ones that are not words.
func (s *sample) looksLikeTags(column int) bool {
	values := map[string]bool{}
	coded := rows.Share(s.rows, func(cells []string) bool {
		if column >= len(cells) {
			return false
		}
		cell := cells[column]
		values[cell] = true
		return len(cell) <= 3 || strings.ContainsFunc(cell[1:], func(r rune) bool {
			return r < utf8.RuneSelf && !unicode.IsLower(r)
		})
	})
	return coded > 0.8 || 2*len(values) <= len(s.rows)
}
