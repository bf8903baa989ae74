package columns

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/spelling"
)

// word is the name of the column of tokens in a style.
const word = "word"

var (
	wordNames  = []string{word, "token", "form", "tok", "surface", "text", "orth", "wordform", "tokens", "words"}
	otherNames = []string{"pos", "tag", "tags", "lemma", "upos", "xpos", "postag", "pos_tag", "morph", "feats", "label", "class", "ner", "chunk", "id", "dep"}
)

func isWordName(name string) bool { return slices.Contains(wordNames, strings.ToLower(name)) }

// A layout is what the columns of a file are.
type layout struct {
	style    spelling.Style
	width    int  // the commonest number of cells
	header   int  // the index of the header's line, or -1
	collapse bool // several separators in a row are one, as in TnT's aligned columns
	given    bool // the user named the columns
	label    string
}

func layoutOf(lines []string, options analysis.Options) (*layout, error) {
	l := &layout{style: rows.Detect(lines), header: -1, given: options.Columns != nil, label: options.Label}
	sample := rows.Sample(lines)
	width, count := rows.Commonest(sample, l.style)
	l.width, l.collapse = width, aligned(sample, l.style)
	if l.style.Separator == " " && !options.Named && !l.given && (count*10 < len(sample)*6 || len(sample) == 1 && width > 3 || width > 12) {
		return nil, fault.AtLine(1+slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, sample[0]) }),
			"this looks like running text, not one token a line; give a raw text with --text, or say --format %s=columns", l.label)
	}

	names := l.findHeader(lines)
	switch {
	case l.given && slices.ContainsFunc(options.Columns, isWordName) && len(options.Columns) >= width:
		names = slices.Clone(options.Columns)
	case l.given:
		names = append([]string{word}, options.Columns...)
	case names != nil:
	case l.isNumbered(lines):
		names = []string{"id", word, "pos", "lemma"}
	default:
		names = []string{word, "pos", "lemma"}
	}
	names[slices.IndexFunc(names, isWordName)] = word
	for _, name := range names {
		l.addColumn(name)
	}
	return l, nil
}

// findHeader returns the cells of a header, above which there may be a title of a few lines.
func (l *layout) findHeader(lines []string) []string {
	const longestTitle = 3
	title := 0
	for i, line := range lines {
		if len(rows.Sample([]string{line})) == 0 {
			continue
		}
		cells := rows.Filled(l.cells(nil, line))
		if isHeader(cells) {
			l.header = i
			return cells
		}
		if title++; title > longestTitle || len(cells) > 1 && l.style.Separator != " " || l.width == 1 || len(cells) == l.width {
			break
		}
	}
	return nil
}

// addColumn names the next column, by its number if the name is missing or taken.
func (l *layout) addColumn(name string) {
	name = analysis.Stored(name)
	for n := len(l.style.Columns) + 1; name == "" || name == "form" || slices.Contains(l.style.Columns, name); n++ {
		name = "col" + strconv.Itoa(n)
	}
	l.style.Columns = append(l.style.Columns, name)
}

// isHeader reports whether a first row names the tokens' column and another that is well known.
// A row of tags such as "word NN word" does not.
func isHeader(cells []string) bool {
	known := func(name string) bool { return slices.Contains(otherNames, strings.ToLower(name)) }
	lower := func(name string) bool { return name != "" && name == strings.ToLower(name) && !isWordName(name) }
	at := slices.IndexFunc(cells, isWordName)
	return at >= 0 && (slices.ContainsFunc(cells, known) || at == 0 && len(cells) > 1 && !slices.ContainsFunc(cells[1:], func(name string) bool {
		return !lower(name) || len(name) < 4
	}))
}

// isNumbered reports whether the first column counts the tokens.
func (l *layout) isNumbered(lines []string) bool {
	sample := rows.Sample(lines[:min(len(lines), 50)])
	last, counted := -1, 0
	for _, line := range sample {
		cells := rows.Cells(nil, line, l.style)
		n, err := strconv.Atoi(cells[0])
		if err != nil || len(cells) < 3 || n > 1 && n != last+1 {
			return false
		}
		if n == last+1 {
			counted++
		}
		last = n
	}
	return counted >= 2
}

// aligned reports whether the rows all have as many filled cells, but with runs of tabs between.
func aligned(sample []string, style spelling.Style) bool {
	filled, gaps := 0, 0
	for _, line := range sample {
		cells := rows.Cells(nil, line, style)
		all := len(cells)
		n := len(slices.DeleteFunc(cells, func(cell string) bool { return cell == "" }))
		if filled != 0 && n != filled {
			return false
		}
		if filled = n; n < all {
			gaps++
		}
	}
	_, count := rows.Commonest(sample, style)
	return style.Separator == "" && gaps > 0 && (gaps == len(sample) || count < len(sample))
}

// cells appends the cells of a row. Empty ones that make it longer than the others are strays.
func (l *layout) cells(cells []string, line string) []string {
	cells = rows.Cells(cells, line, l.style)
	for i := 1; i < len(cells)-1; i++ {
		if cells[i] == "" && l.style.Separator == "" && (l.collapse || len(rows.Filled(cells)) > l.width) {
			cells, i = slices.Delete(cells, i, i+1), i-1
		}
	}
	return cells
}
