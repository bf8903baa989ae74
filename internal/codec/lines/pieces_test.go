package lines_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestALineOfPiecesIsItsTokens(t *testing.T) {
	for _, line := range []string{
		"<s> ▁Owl s </s>", "<s> Owls hunt . </s>", "[CLS] owls hunt [SEP]", "owl ##et ##s hunt", "Owl s</w> hunt</w>",
		"<pad> ▁Owl s </s>", "<s> ▁Go </s> <pad> <pad>",
	} {
		for _, copies := range []int{1, 12} {
			f := codectest.MustRead(t, strings.Repeat(line+"\n", copies))
			testkit.Equal(t, "the format of "+line, f.Record.Format, "lines")
			tokens := strings.Fields(strings.Repeat(line+" ", copies))
			testkit.Equal(t, "the tokens", f.Tokens(), strings.Join(tokens, "|"))
			testkit.Equal(t, "the warnings", f.Warnings(), "")
		}
	}
	tagged := codectest.MustRead(t, "<s>/X Ma@@/B-PER ra/X </s>/X\n")
	testkit.Equal(t, "the spans", tagged.Marks(t, "span"), []string{"Mara/PER"})
}

func TestASegmentersLineIsItsSegments(t *testing.T) {
	for data, tokens := range map[string]string{
		"un+kind+ness\n":                "un|kind|ness",
		"un+kind owl+s use C++\n":       "un|kind|owl|s|use|C++",
		"ال+بومة تصيد\nال+فأر يهرب\n":   "ال|بومة|تصيد|ال|فأر|يهرب",
		"un+ kind +ness\n":              "un+|kind|+ness",
		"ال+بومة تصيد ليلا\nفأر يهرب\n": "ال|بومة|تصيد|ليلا|فأر|يهرب",
	} {
		f := codectest.MustRead(t, data)
		testkit.Equal(t, "the tokens", f.Tokens(), tokens)
		testkit.Contains(t, f.Warnings(), "taken for a segmenter's mark")
	}
}

func TestSignsOfATextAreNoMarks(t *testing.T) {
	testkit.Equal(t, "the tokens", codectest.MustRead(t, "so a+b is c+d .\n").Tokens(), "so|a+b|is|c+d|.")
	testkit.Equal(t, "the format", codectest.MustRead(t, "<s> Owls hunt. </s>\n").Record.Format, "xml")
	_, err := codectest.Read("We had salt+pepper, bread+butter, and tea.\n", "", codec.Options{})
	testkit.Equal(t, "whether it is running text", errors.Is(err, codec.ErrRawText), true)
}

func TestARecordedFileKeepsItsWholeWords(t *testing.T) {
	record := codectest.MustRead(t, "unkindness hurts .\n").Record
	doc, err := codec.Reread("un+kind+ness hurts .\n", "", record)
	testkit.Check(t, err)
	testkit.Equal(t, "the tokens", doc.Origin().Forms.Len(), 3)
}
