package align_test

import (
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func textOfForms(tokens string) string {
	forms := strings.Fields(tokens)
	text, _, _ := align.Join(forms, make([]bool, len(forms)))
	return text
}

func TestWordsKeepTheirSignsWithNoText(t *testing.T) {
	for _, tokens := range []string{
		"grades A+ go before B+ here", "Disney+ beats Apple+ today", "C++ now , C++ then", "ages 18+ only , 21+ later",
		"call +49 before +44", "from -5 down -3", "Tische und -bänke sowie -stühle", "pre- and post- or mid-war",
		"stoły oraz -ławki oraz -krzesła", "dijo -Hola luego -Vale", "run ls -l -a", "互联网+ 时代 智能+ 行动",
		"Que dit -il ? Est -ce vrai ?", "a ### b ### c",
	} {
		testkit.Equal(t, "the text", textOfForms(tokens), tokens)
	}
}

func TestMarksAreFoundWithNoText(t *testing.T) {
	for _, c := range []struct {
		tokens, text string
		guessed      bool
	}{
		{"و+ قال الرجل", "وقال الرجل", true},
		{"w+ ktb +hA", "wktbhA", true},
		{"Al+ bwm Al+ kbyr l+ Al+ wld", "Albwm Alkbyr lAlwld", true},
		{"un+ kind+ ness in C++ at 18+ only", "unkindness in C++ at 18+ only", true},
		{"the owl -s hunt -ed", "the owls hunted", true},
		{"an owl ##et sleeps", "an owlet sleeps", false},
		{"owl ##et ##s non -stop re -run", "owlets non -stop re -run", false},
		{"<unk>@@ s and &amp;@@ c", "\uFFFDs and &amp;c", false},
		{"<｜begin▁of▁sentence｜> ▁owl et ▁<unk>", "owlet \uFFFD", false},
		{"▁猫" + strings.Repeat(" 猫", 60), strings.Repeat("猫", 61), false},
	} {
		testkit.Equal(t, "the text", textOfForms(c.tokens), c.text)
		_, guessed := align.ConventionOf(strings.Fields(c.tokens)).Guess()
		testkit.Equal(t, "the guess in "+c.tokens, guessed, c.guessed)
	}
}

func TestATextTellsMarksFromSigns(t *testing.T) {
	for _, c := range []struct {
		tokens, text string
		respelled    int
	}{
		{"a well - fed , wide - eyed un -kind owl", "a well-fed, wide-eyed unkind owl", 0},
		{"un+ kind+ ness in C++ and A+ too", "unkindness in C++ and A+ too", 0},
		{"an e -mail or email , so - so", "an e-mail or email, so-so", 0},
		{"A+ or B+ blood", "A＋ or B＋ blood", 2},
		{"from -5 to -3 today", "from −5 to −3 today", 2},
		{"we saw <unk>@@ s here", "we saw жукs here", 1},
		{"we saw x ##[UNK] here", "we saw xжук here", 1},
	} {
		found, err := align.Tokens(c.text, strings.Fields(c.tokens), align.Options{})
		testkit.Check(t, err)
		testkit.Equal(t, "the respelled in "+c.tokens, len(found.Respelled), c.respelled)
		testkit.Equal(t, "what is skipped of "+c.text, found.SkippedCharacters(c.text), 0)
	}
}

func TestATokenIsJudgedWithoutItsMarks(t *testing.T) {
	const text = "he said it cost 1 euro for all of them that day"
	const rest = " ▁euro ▁for ▁all ▁of ▁them ▁that ▁day"
	for tokens, missing := range map[string]int{
		"▁<s> ▁he ▁said ▁it ▁cost ▁1" + rest + " ▁</s>":                 0,
		"▁he ▁said ▁0 ▁it ▁cost ▁1" + rest:                              0,
		"▁he ▁said ▁it ▁*T*-1 ▁cost ▁1 0" + rest:                        1,
		"he Ġsaid Ġ* Ġit Ġcost Ġ1" + strings.ReplaceAll(rest, "▁", "Ġ"): 0,
		"he sa -id -Ø it co -st 1" + strings.ReplaceAll(rest, "▁", ""):  0,
		"he said it ##0 cost 1 ##0" + strings.ReplaceAll(rest, "▁", ""): 2,
		"he said 0 it cost 1 [SEP]" + strings.ReplaceAll(rest, "▁", ""): 0,
	} {
		found, err := align.Tokens(text, strings.Fields(tokens), align.Options{})
		testkit.Check(t, err)
		testkit.Equal(t, "the missing in "+tokens, len(found.Missing), missing)
	}
	testkit.Equal(t, "whether a marked control token needs no text", align.NeedsNoText("▁</s>"), true)
}

func TestAZeroIsANumberInAFileWithoutTraces(t *testing.T) {
	const text = "it is zero degrees out there"
	found, err := align.Tokens(text, strings.Fields("it is 0 degrees out there"), align.Options{})
	testkit.Check(t, err)
	testkit.Equal(t, "its place", found.Spans[2].Of(text), "zero")
}

func TestAControlTokenThatTheTextMentionsIsNotMissing(t *testing.T) {
	found, err := align.Tokens("the [SEP] tokens", strings.Fields("[CLS] the [SEP] token ##s [SEP]"), align.Options{})
	testkit.Check(t, err)
	testkit.Equal(t, "the missing", len(found.Missing), 0)
}
