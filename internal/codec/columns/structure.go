package columns

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/restore"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A structure gathers what some columns say beyond their own rows: heads, offsets, the numbers of
// sentences, and CaboCha's chunks.
type structure struct {
	id, head, deprel, start, end, sentence int // the columns, or -1

	words      []dependent // of the sentence at hand
	offsets    []standoff.Span
	lastNumber string
	starts     []int // the tokens at which the column of sentences changes
	chunkLines []string
	chunks     []chunk // of the sentence at hand
}

type dependent struct {
	token            int
	id, head, deprel string
}

type chunk struct{ first, head int }

func newStructure(columns []string) structure {
	find := func(names ...string) int { return slices.IndexFunc(columns, among(names)) }
	return structure{
		id: find("id"), head: find("head"), deprel: find("deprel", "dep"),
		start: find(startNames...), end: find(endNames...), sentence: find(sentenceNames...),
	}
}

// add takes in the row of the last token.
func (s *structure) add(a *analysis.Analysis, cells []string) {
	token := a.Len() - 1
	if s.id >= 0 && s.head >= 0 {
		s.words = append(s.words, dependent{token, cellAt(cells, s.id), cellAt(cells, s.head), cellAt(cells, s.deprel)})
	}
	if s.start >= 0 && s.end >= 0 && isNumber(cellAt(cells, s.start)) && isNumber(cellAt(cells, s.end)) {
		start, _ := strconv.Atoi(cells[s.start])
		end, _ := strconv.Atoi(cells[s.end])
		s.offsets = append(s.offsets, standoff.Span{Start: start, End: end})
	}
	if number := cellAt(cells, s.sentence); number != "" && number != s.lastNumber {
		s.lastNumber = number
		s.starts = append(s.starts, token)
	}
	for _, line := range s.chunkLines {
		a.Feature(a.Token(token), restore.ChunkLine, line)
		fields := strings.Fields(line)
		link := fields[slices.IndexFunc(fields, func(f string) bool { return strings.ContainsAny(f, "DPAI") })]
		if head, err := strconv.Atoi(link[:len(link)-1]); err == nil && line[0] == '*' {
			s.chunks = append(s.chunks, chunk{token, head})
		}
	}
	s.chunkLines = s.chunkLines[:0]
}

// endSentence adds the dependencies of the words, or of the chunks, since its last call.
func (s *structure) endSentence(a *analysis.Analysis) {
	for len(s.words) > 0 {
		// Without blank lines, the ids tell where sentences begin.
		tokens := map[string]int{}
		n := 0
		for ; n < len(s.words) && tokens[s.words[n].id] == 0; n++ {
			tokens[s.words[n].id] = s.words[n].token + 1
		}
		for _, w := range s.words[:n] {
			if head := tokens[w.head] - 1; head >= 0 && head != w.token {
				a.DeriveDependency(a.Token(head), a.Token(w.token), w.deprel)
			}
		}
		s.words = s.words[n:]
	}
	var nodes []analysis.Node
	for i, c := range s.chunks {
		end := a.Len()
		if i+1 < len(s.chunks) {
			end = max(s.chunks[i+1].first, c.first+1)
		}
		nodes = append(nodes, a.Mark(analysis.Plain("bunsetsu"), terms.Run{First: c.first, Last: end - 1}))
		a.Derive(nodes[i])
	}
	for i, c := range s.chunks {
		if c.head >= 0 && c.head < len(nodes) {
			a.DeriveDependency(nodes[c.head], nodes[i], "")
		}
	}
	s.chunks = s.chunks[:0]
}

// numberedSentences adds the sentences that a column numbers, and reports whether there is one.
func (s *structure) numberedSentences(a *analysis.Analysis) bool {
	for i, first := range s.starts {
		end := a.Len()
		if i+1 < len(s.starts) {
			end = s.starts[i+1]
		}
		a.Derive(a.Mark(analysis.Sentences, terms.Run{First: first, Last: end - 1}))
	}
	return s.starts != nil
}

func (s *structure) finish(a *analysis.Analysis) {
	switch {
	case len(s.offsets) == a.Len() && a.Len() > 0:
		a.SetOffsets(s.offsets)
	case s.offsets != nil:
		a.Warn(0, "only %d of %d rows have offsets, so they are not used", len(s.offsets), a.Len())
	}
}
