package lines_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestLinesAreReadByWhatMostOfTheirItemsShow(t *testing.T) {
	for _, c := range []struct{ data, format, tokens, says string }{
		{"Owls/NNS and/or/CC mice/NNS\n", "slash", "Owls|and/or|mice", `"and/or" pos=CC`},
		{"Owls|NNS hunt_down|VBP\n", "slash", "Owls|hunt_down", `"Owls" pos=NNS`},
		{"Owls#NNS ###\n", "slash", "Owls|#", `"#" pos=#`},
		{"Owls_NNS\u00A0hunt_VBP 1\u00A0000_CD\n", "slash", "Owls|hunt|1\u00A0000", `"hunt" pos=VBP`},
		{"Nora|NNP|Nora|B-PER counted|VBD|count|O\n", "slash", "Nora|counted", `"Nora" lemma=Nora ner=B-PER pos=NNP`},
		{"학교/NNG+에/JKB 가/VV+다/EF\n", "slash", "학교|에|가|다", `"에" pos=JKB`},
		{"Owls/NNS\n\uFEFFhunt/VBP\n", "slash", "Owls|hunt", `s_2 "hunt"`},
		{"Owls/NNS\nhunt/VBP\n\nGo/VB\n", "slash", "Owls|hunt|Go", `s_1 "Owls hunt"`},
		{"Owls hunt .\nMice hide , and wait .\n", "lines", "Owls|hunt|.|Mice|hide|,|and|wait|.", `s_1 "Owls hunt ."`},
	} {
		f := codectest.MustRead(t, c.data)
		testkit.Equal(t, "the format", f.Record.Format, c.format)
		testkit.Equal(t, "the tokens", f.Tokens(), c.tokens)
		testkit.Equal(t, "the warnings", f.Warnings(), "")
		testkit.Contains(t, f.Says(t), c.says)
	}
}

func TestTextWithSomeSlashesOrStopsApartIsRunningText(t *testing.T) {
	for _, text := range []string{"Owls and/or bats hunt\n", "Owls hunt, mice hide. Why ?\n", "owls hunt at dusk\n"} {
		_, err := codectest.Read(text, "", codec.Options{})
		testkit.Equal(t, text, errors.Is(err, codec.ErrRawText), true)
	}
}

func TestAddressesHaveNoTags(t *testing.T) {
	var b strings.Builder
	for i := range 30 {
		fmt.Fprintf(&b, "https://owls.example/night/%d\n", i)
	}
	testkit.Equal(t, "the format", codectest.MustRead(t, b.String()).Record.Format, "columns")
}

func TestATokenWithoutItsTagIsCounted(t *testing.T) {
	f := codectest.MustRead(t, strings.Repeat("Owls/NNS hunt/VBP ", 8)+"mice\n")
	testkit.Equal(t, "the account", f.Notes(), []string{"1 noted: a token that lacks a tag"})
}

func FuzzReadTagged(f *testing.F) {
	codectest.Fuzz(f, "slash", "", "Owls/NNS *T*/-NONE-\n\n학교/NNG+에/JKB\n", "a|b|B-X c|d|I-X\u00A0e|f|O\n")
}

func FuzzReadPlain(f *testing.F) { codectest.Fuzz(f, "lines", "", "Owls hunt .\r\n\n ##s\t▁a\n") }

func TestATagInsideATokenIsUnread(t *testing.T) {
	f := codectest.MustRead(t, "A/DT barn/NN|owl/NN and/or/CC a/DT 1/2-inch/JJ moth/NN\n")
	testkit.Equal(t, "the notes", f.Notes(), []string{"1 unread: a tag inside a token"})
}

func TestSentencesMayHaveTagsThatAllDiffer(t *testing.T) {
	var b strings.Builder
	for i := range 24 {
		fmt.Fprintf(&b, "sova/N%d ", i)
	}
	testkit.Equal(t, "the format", codectest.MustRead(t, b.String()+"\n").Record.Format, "slash")
}

func TestBracketsAroundChunksAreNoTokens(t *testing.T) {
	f := codectest.MustRead(t, "======\n\n[ Old/JJ owls/NNS ]\nhunt/VBP\n[ mice/NNS ]\n./.\n\n[ We/PRP ]\nwatch/VBP\n")
	testkit.Equal(t, "the sentences", f.Marks(t, "s"), []string{"Old owls hunt mice .", "We watch"})
	testkit.Equal(t, "the notes", f.Notes(), []string{"4 unread: the markup of a chunk or a paragraph"})
}
