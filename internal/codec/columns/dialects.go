package columns

import (
	"slices"
	"strings"
)

// A dialect is a layout whose columns have fixed meanings.
type dialect struct {
	name    string
	columns []string
	further string // what the columns after those are called, with their number from 1
	last    string // the column that ends each row
	// fits asks the values. marked says that the file marks its documents.
	fits func(p *profile, marked bool) bool
}

const juman = "juman"

var dialects = []dialect{
	{
		name: "conll-2012", further: "roles", last: "coref",
		columns: strings.Fields("document part id word pos parse predicate frameset sense speaker ner"),
		fits:    func(p *profile, _ bool) bool { return p.narrowest() >= 12 && p.isNumbers(1) && p.counts(2) },
	},
	{
		name: "conll-2012", further: "col", last: "coref", columns: strings.Fields("document part id word"),
		fits: func(p *profile, marked bool) bool {
			return marked && p.narrowest() >= 5 && p.isNumbers(1) && p.counts(2)
		},
	},
	{
		name: "conll-2009", further: "apred",
		columns: strings.Fields(
			"id word lemma plemma pos ppos feats pfeats head predicted_head deprel predicted_deprel fillpred pred"),
		fits: func(p *profile, _ bool) bool {
			hasHeads := p.isNumbers(9) || p.isNumbers(8) && p.all(9, isBlank)
			return p.narrowest() >= 13 && p.counts(0) && hasHeads
		},
	},
	{
		name: "conll-2008", further: "arg",
		columns: strings.Fields("id word lemma pos ppos split_form split_lemma split_ppos head deprel pred"),
		fits: func(p *profile, _ bool) bool {
			hasLabels := !p.isNumbers(9) && !p.all(9, isBlank)
			return p.narrowest() >= 11 && p.counts(0) && p.isNumbers(8) && hasLabels
		},
	},
	{
		name: "corenlp", columns: strings.Fields("id word lemma pos ner head deprel"),
		fits: func(p *profile, _ bool) bool {
			parsed := p.isNumbers(5) && !p.isNumbers(6)
			unparsed := p.all(5, isBlank) && p.all(6, isBlank)
			return p.width == 7 && p.counts(0) && p.isText(1) && (parsed || unparsed)
		},
	},
	{
		name: juman,
		columns: strings.Fields(
			"word reading lemma pos pos_id subpos subpos_id type type_id inflection inflection_id info"),
		fits: func(p *profile, _ bool) bool { // The row of a space has its cells elsewhere.
			return p.share(func(r row) bool {
				return isNumber(r.cell(4)) && isNumber(r.cell(6)) && isNumber(r.cell(10)) && !isNumber(r.cell(5))
			}) > 0.5
		},
	},
}

// dialectOf returns the dialect that some rows fit, or the zero value. The dialects exclude each other, but for
// the short form of CoNLL-2012, which yields to the full one.
func dialectOf(p *profile, separator string, marked bool) dialect {
	at := slices.IndexFunc(dialects, func(d dialect) bool {
		return (d.name != juman || separator == " ") && d.fits(p, marked)
	})
	if at < 0 {
		return dialect{}
	}
	return dialects[at]
}

// narrowest returns the fewest cells that a row has.
func (p *profile) narrowest() int {
	narrowest := p.width
	for _, r := range p.rows {
		narrowest = min(narrowest, len(r.cells))
	}
	return narrowest
}

// jumanCells cuts a line at its spaces. The first cell may be a space, others may escape one, and the
// last takes all that is left.
func jumanCells(cells []string, line string, width int) []string {
	line = strings.TrimRight(line, " \t")
	for line != "" {
		end := 1 + strings.IndexByte(line[1:]+" ", ' ')
		if line[:end] == `\` && strings.HasPrefix(line[end:], "  ") {
			end++
		}
		if len(cells) == width-1 {
			end = len(line)
		}
		cells = append(cells, line[:end])
		line = line[min(end+1, len(line)):]
	}
	return cells
}
