package columns_test

import (
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestAModelsTagsAreTokensAndACorpusHasMarkup(t *testing.T) {
	for _, c := range []struct {
		data, tokens string
		sentences    int
	}{
		{"<s>\n▁Owl\ns\n</s>\n\n<s>\n▁Go\n</s>\n", "<s>|▁Owl|s|</s>|<s>|▁Go|</s>", 2},
		{"<s>\n▁Owl\ns\n</s>\n<s>\n▁Go\n</s>\n", "<s>|▁Owl|s|</s>|<s>|▁Go|</s>", 2},
		{"▁Owl\ns\n</s>\n▁Go\n▁on\n</s>\n", "▁Owl|s|</s>|▁Go|▁on|</s>", 2},
		{"<s>\n▁Owl\tO\ns\tO\n<unk>\n▁hunt\tO\n", "<s>|▁Owl|s|<unk>|▁hunt", 1},
		{"<s>\nOwl\nĠ&amp;\n</s>\n", "<s>|Owl|Ġ&amp;|</s>", 1},
		{"<s>\nOwls\n</s>\n<pad>\n", "<s>|Owls|</s>|<pad>", 1},
		{"Owls\nhunt\n</s>\n", "Owls|hunt|</s>", 1},
		{"<s>\nOwl\ns</w>\nhunt</w>\n</s>\n", "<s>|Owl|s</w>|hunt</w>|</s>", 1},
		{"<s>\nOwls\tNNS\n</s>\n<s>\nGo\tVB\n</s>\n", "Owls|Go", 2},
		{"<text id=\"a\">\n<s>\nOw@@\nl@@\ns\n</s>\n</text>\n", "Ow@@|l@@|s", 1},
	} {
		f := codectest.MustRead(t, c.data)
		testkit.Equal(t, "the tokens", f.Tokens(), c.tokens)
		testkit.Equal(t, "the sentences of "+c.tokens, len(f.Marks(t, "s")), c.sentences)
		testkit.Equal(t, "the warnings", f.Warnings(), "")
	}
}

func TestAColumnWithIgnoredPiecesIsEntities(t *testing.T) {
	for _, data := range []string{
		"[CLS]\t-100\nMa\tB-PER\n##ra\t-100\n[SEP]\t-100\n", "Ma B-PER\n##r X\n##a X\n",
		"▁Ma\tPROPN\tB-PER\nra\tX\tX\n",
	} {
		f := codectest.MustRead(t, data)
		testkit.Contains(t, f.Says(t), "ner=B-PER")
		testkit.Equal(t, "the spans", f.Marks(t, "span"), []string{"Mara/PER"})
		testkit.Equal(t, "the warnings", f.Warnings(), "")
	}
}

func TestARecordedFileKeepsItsMarkup(t *testing.T) {
	record := codectest.MustRead(t, "<s>\nOwl\ns\n</s>\n").Record
	doc, err := codec.Reread("<s>\n▁Owl\ns\n</s>\n", "", record)
	testkit.Check(t, err)
	testkit.Equal(t, "the tokens", doc.Origin().Forms.Slice(), []string{"▁Owl", "s"})
}
