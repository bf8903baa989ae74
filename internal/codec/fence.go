package codec

import (
	"errors"
	"regexp"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/columns"
	"github.com/tokmerge/tokmerge/internal/codec/lines"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/terms"
	"github.com/tokmerge/tokmerge/internal/xml/xmlscan"
)

// This file finds a file of any format inside a fence of Markdown, as a language model gives it, perhaps amid chat.

// fenceLine matches a line that opens a block, perhaps with the name of a language, or closes it.
var fenceLine = regexp.MustCompile("(?m)^ *(```+|~~~+) ?[\\w+-]*[ \t\r]*\n")

// judgeFenced is judge for a file with a fence. It returns neither a start nor an error for any other.
func judgeFenced(text string, options Options) (*Start, error) {
	if options.Recorded != nil {
		if options.Recorded.Fence.Above == "" {
			return nil, nil
		}
		return judgeBlock(text, options.Recorded.Fence.Above, options)
	}
	const mostBlocks = 4 // A model may repeat its input before it answers.
	start, done := startOf(text), 0
	for range mostBlocks {
		if !strings.Contains(start[done:], "```") && !strings.Contains(start[done:], "~~~") {
			break
		}
		opening := fenceLine.FindStringIndex(start[done:])
		if opening == nil {
			break
		}
		chat, above := start[:done+opening[0]], start[:done+opening[1]]
		block, fence := spelling.CutFence(start, above)
		s, err := judgeBlock(start, above, options)
		below := afterClosing(fence)
		// A line of tildes alone may be a rule above a text.
		isClearlyFence := fence.Below != "" || strings.Contains(above, "```")
		switch {
		case errors.Is(err, ErrRawText):
		case isClearlyFence && terms.Blank(chat+below):
			return s, err
		case err == nil && s.isUnlikeCode() && isChat(chat, block, below) &&
			!isPartnersText(above, block, options.Partner):
			return s, nil
		}
		done = len(start) - len(below)
	}
	return nil, nil
}

func judgeBlock(text, above string, options Options) (*Start, error) {
	block, _ := spelling.CutFence(text, above)
	verdict, err := choose(block, options)
	return &Start{Format: "markdown", Text: block, verdict: verdict, above: above}, err
}

func afterClosing(fence spelling.Fence) string {
	_, after, _ := strings.Cut(fence.Below, "\n")
	return after
}

// taggedRow matches a line with cells between tabs, or with a tag in capitals after a word.
var taggedRow = regexp.MustCompile(`\S\t\S|\S[ ,;/_|]+([A-Z]{2,}|O|[BI]-\w+)($|[ ,;|])`)

// isUnlikeCode reports whether a block reads as an analysis more clearly than a few commands or a list of words do.
func (s *Start) isUnlikeCode() bool {
	switch s.verdict.Format {
	case columns.Name, lines.Tagged, lines.Plain:
		return rows.Share(rows.Sample(rows.FirstLines(s.Text)), taggedRow.MatchString) > 0.5
	default:
		return s.IsSure()
	}
}

// isChat reports whether the lines around a block only present it. Otherwise the block is a part of a document in
// Markdown, of a table or of XML.
func isChat(above, block, below string) bool {
	const longestChat = 2000
	hasTitle := strings.HasPrefix(above, "# ") || strings.HasPrefix(above, "---")
	if hasTitle || strings.Contains(above, "\t") || len(above)+len(below) > max(longestChat, len(block)) {
		return false
	}
	scanner := xmlscan.New(above)
	for scanner.Next() {
	}
	return scanner.Depth() == 0
}

// isPartnersText reports whether the text of another source begins as a file does, with its chat and its block.
func isPartnersText(above, block string, partner func() string) bool {
	const enough = 80
	letters := func(text string) string {
		return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !terms.IsLetterOrDigit(r) }), "")
	}
	own := letters(above + block[:min(len(block), enough)])
	return partner != nil && strings.HasPrefix(letters(partner()), own)
}

// accountForChat counts the lines around a fence as unread. Only another block gets a warning, since that may hold
// more of the answer.
func accountForChat(a *analysis.Analysis, fence spelling.Fence, content string) {
	if fence.Above == "" {
		return
	}
	above := spelling.Split(fence.Above)
	closing := len(above) + strings.Count(content, "\n") + 1
	warned := false
	count := func(chat []string, first int) {
		for i, line := range chat {
			if !terms.Blank(line) {
				a.Chat(first + i)
			}
			if !warned && fenceLine.MatchString(line) {
				a.Warn(first+i, "this block is unread, since only the one on line %d is read; "+
					"if it has more of the answer, make one block of the two", len(above))
				warned = true
			}
		}
	}
	count(above[:len(above)-1], 1)
	count(spelling.Split(afterClosing(fence)), closing+1)
}
