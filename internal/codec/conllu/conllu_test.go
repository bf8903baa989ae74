package conllu_test

import (
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/codec/conllu"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

// tabs returns rows with tabs for their spaces. Comments and tags keep theirs.
func tabs(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(line, "# ") && line[0] != '<' {
			line = strings.ReplaceAll(line, " ", "\t")
		}
		b.WriteString(line)
	}
	return b.String()
}

// owls returns two sentences, given for each word its ID and its head.
func owls(numbers string) string {
	n := strings.Fields(numbers)
	row := func(i int, form, label string) string {
		return n[2*i] + " " + form + " _ X _ _ " + n[2*i+1] + " " + label + " _ _\n"
	}
	return tabs(row(0, "Owls", "nsubj") + row(1, "hunt", "root") + row(2, "mice", "obj") + "\n" +
		row(3, "Run", "root") + row(4, "away", "advmod") + "\n")
}

var usual = owls("1 2  2 0  3 2  1 0  2 1")

// read also checks that the file needs no patches, and is read alike when it is split.
func read(t *testing.T, data string) *codectest.File {
	t.Helper()
	f := codectest.MustRead(t, data)
	testkit.Equal(t, "the format", f.Record.Format, "conllu")
	testkit.Equal(t, "the patches", len(f.Record.Lines.Odd), 0)
	again, err := codectest.Read(data, "", codec.Options{Format: "conllu", Recorded: f.Record})
	testkit.Check(t, err)
	testkit.Equal(t, "what it says when it is read again", again.Says(t), f.Says(t))
	return f
}

func TestOtherNumberingsGiveTheSameTrees(t *testing.T) {
	want := read(t, usual).Says(t)
	for name, numbers := range map[string]string{
		"running":                   "1 2  2 0  3 2  4 0  5 4",
		"a root of -1":              "1 2  2 -1  3 2  1 -1  2 1",
		"from 0, a root of -1":      "0 1  1 -1  2 1  0 -1  1 0",
		"from 0, a root as its own": "0 1  1 1  2 1  0 0  1 0",
		"from 0, heads from 1":      "0 2  1 0  2 2  0 0  1 1",
		"running, heads from 1":     "1 2  2 0  3 2  4 0  5 1",
		"from 0 and running":        "0 1  1 -1  2 1  3 -1  4 3",
	} {
		f := read(t, owls(numbers))
		testkit.Equal(t, name, f.Says(t), want)
		testkit.Equal(t, "the warnings of "+name, f.Warnings(), "")
	}
	const root = "0\t<root>\t_\t_\t_\t_\t_\t_\t_\t_\n"
	f := read(t, root+strings.Replace(usual, "\n\n", "\n\n"+root, 1))
	testkit.Equal(t, "rows for the root", f.Says(t), want)
	testkit.Equal(t, "the notes", f.Notes(), []string{"2 noted: a row for the root"})
}

func TestHeadsThatFitTwoNumberingsGetAWarning(t *testing.T) {
	f := read(t, tabs("0 a _ X _ _ 2 dep _ _\n1 b _ X _ _ 0 dep _ _\n2 c _ X _ _ 2 dep _ _\n\n"))
	testkit.Contains(t, f.Warnings(), "may count from 1")
}

func TestHeadsFromZeroWithZeroForTheRoot(t *testing.T) {
	f := read(t, tabs("0 a _ X _ _ 1 det _ _\n1 b _ X _ _ 2 nsubj _ _\n2 c _ X _ _ 0 root _ _\n\n"))
	testkit.Contains(t, f.Says(t), "\"b\" upos=X deprel=nsubj\n  dep tok_1 func=det", "deprel=root")
}

func TestRunningIDsCoverMultiwordTokensAndEmptyNodes(t *testing.T) {
	f := read(t, tabs("1 Go _ X _ _ 0 root 0:root _\n\n2-3 zum _ _ _ _ _ _ _ _\n2 zu _ X _ _ 0 root 0:root _\n"+
		"3 dem _ X _ _ 2 det 3.1:det _\n3.1 _ _ X _ _ _ _ 2:obj _\n\n"))
	testkit.Contains(t, f.Says(t), "empty=2.1", "surface=zum")
}

func TestAPieceOfRunningIDsBeginsAnywhere(t *testing.T) {
	whole := owls("1 2  2 0  3 2  4 0  5 4")
	_, piece, _ := strings.Cut(whole, "\n\n")
	_, err := conllu.Read(piece, analysis.Options{Start: whole, Later: true})
	testkit.Check(t, err)
}

func TestDamageIsAnErrorWithItsLine(t *testing.T) {
	long := strings.Repeat(usual, 3)
	running := owls("1 2  2 0  3 2  4 0  5 4") + owls("6 7  7 0  8 7  9 0  10 9")
	without := func(data string, line int) string {
		lines := strings.SplitAfter(data, "\n")
		return strings.Join(lines[:line-1], "") + strings.Join(lines[line:], "")
	}
	for _, c := range [][2]string{
		{without(long, 1), `line 1: the ID is "2" where 1 should be`},
		{without(long, 2), `line 2: the ID is "3" where 2 should be`},
		{without(long, 4), `line 4: the ID is "1" where 4 should be`},
		{without(long, 5), `line 5: the ID is "2" where 4 should be`},
		{without(running, 8), `line 8: the ID is "7" where 6 should be`},
		{strings.Replace(running, "\t4\tadvmod", "\t2\tadvmod", 1), `line 6: the head "2" is not a word`},
		{"Some words\nabout it\n" + long, "line 1: CoNLL has 10 columns and this row has 1"},
		{strings.Replace(long, "nsubj\t_", "nsubj\toops", 1), `line 1: "oops" in DEPS`},
		{strings.Replace(long, "obj\t_\t_", "obj\t_", 1), "line 3: CoNLL has 10 columns and this row has 9"},
		{"1 New York _ X _ _ 0 root _ _ *\n2 is _ X _ _ 1 cop _ _ *\n3 it _ X _ _ 1 nsubj _ _ *\n", "the separator"},
		{"# global.columns = ID NE\n1\tO\n", "without the column FORM"},
		{"# global.columns = FORM NE NE\na\tO\tO\n", "a name twice"},
		{"# global.columns = FORM UPOS NE\na\tX\tO\nb\tO\n", "line 3: global.columns names 3 columns"},
	} {
		_, err := codectest.Read(c[0], "", codec.Options{})
		testkit.Fails(t, err, c[1])
	}
}

func TestABlankLineInsideASentenceEndsNothing(t *testing.T) {
	first, _, _ := strings.Cut(usual, "\n\n")
	f := codectest.MustRead(t, strings.Replace(first, "\n", "\n\n", 1))
	testkit.Equal(t, "the sentences", f.Marks(t, "s"), []string{"Owls hunt mice"})
}

func TestColumnsAfterTheEighth(t *testing.T) {
	for _, c := range [][3]string{
		{"", "", "lemma=owl"},
		{" _", " 0:root", "eroot=root"},
		{" B-ANIMAL", " O", "col9=B-ANIMAL"},
		{" SpaceAfter=No", " _", `"Owlshunt"`},
		{" B-ANIMAL sg", " O pl", "col10=sg"},
		{" Norm=owl SpaceAfter=No", " Norm=hunt _", `"Owlshunt"`},
		{" _ _ A0", " Y hunt.01 _", "PRED=hunt.01"},
		{" _ _ 1:VID", " _ _ 1", `"Owls hunt" label=VID`},
	} {
		data := "1 Owls owl X _ _ 2 nsubj" + c[0] + "\n2 hunt _ X _ _ 0 root" + c[1] + "\n\n"
		for _, spelled := range []string{tabs(data), data, strings.ReplaceAll(data, " ", "  ")} {
			testkit.Contains(t, read(t, spelled).Says(t), c[2], "func=nsubj")
		}
	}
}

func TestAFewValuesFarDownInTheNinthColumn(t *testing.T) {
	f := read(t, strings.Repeat(usual, 50)+strings.Repeat(tabs("1 u _ X _ _ 0 root Norm=you _\n\n"), 3))
	testkit.Contains(t, f.Says(t), "col9=Norm=you")
}

func TestEmptyCellsAtTheEndOfARow(t *testing.T) {
	data := tabs("1-2 zum\n1 zu _ X _ _ 0 root _ Gloss=to\n2 dem _ X _ _ 1 det  \n3 da _ X _ _ 1 dep _ \n")
	testkit.Equal(t, "the tokens", codectest.MustRead(t, data).Tokens(), "zu|dem|da")
}

func TestDeclaredColumns(t *testing.T) {
	for _, c := range [][3]string{
		{"FORM NE", "# B-TAG\n#owl I-TAG\n<b> O\n\n3-4 O\n\n", "#|#owl|<b>|3-4"},
		{"NE HEAD FORM ID DEPREL", "O 2 Owls 1 nsubj\nO 0 hunt 2 root\n\n", "Owls|hunt"},
		{"FORM HEAD DEPREL", "Owls 2 nsubj\nhunt 0 root\n\n", "Owls|hunt"},
		{"id form upos", "1 Owls X\n\n", "Owls"},
		{"ID TOKEN NE", "1 Owls O\n\n", "Owls"},
		{"FORM", "Owls\n#\n\n", "Owls|#"},
	} {
		f := read(t, "# global.columns = "+c[0]+"\n"+strings.ReplaceAll(c[1], " ", "\t"))
		testkit.Equal(t, c[0], f.Tokens(), c[2])
		hasTree := strings.Contains(f.Says(t), "dep tok_1 func=nsubj")
		testkit.Equal(t, "whether it has a tree", hasTree, strings.Contains(c[0], "HEAD"))
	}
	f := codectest.MustRead(t, "# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC NE\n"+usual)
	testkit.Contains(t, f.Warnings(), "NE is taken to be missing")
}

func TestSGMLLinesAreMarkup(t *testing.T) {
	first, second, _ := strings.Cut(usual, "\n\n")
	f := read(t, `<s n="1"><place line="4" />`+"\n"+first+"\n</s>\n\n"+
		`<s n="2">`+"\n"+second[:len(second)-1]+"</s>\n\n")
	testkit.Contains(t, f.Says(t), `"Owls hunt mice" n=1`, `"Owls" line=4 milestone=before`, `"Run away" n=2`)

	f = codectest.MustRead(t, "<p>\n"+strings.Replace(first, "\n", "\n<b>\n", 1)+"\n</b>\n<p>Oh</p>\n"+second)
	testkit.Equal(t, "inside a sentence", f.Marks(t, "b"), []string{"hunt mice"})
	testkit.Equal(t, "the sentences", f.Marks(t, "s"), []string{"Owls hunt mice", "Run away"})
	testkit.Equal(t, "the notes", f.Notes(), []string{"1 unread: text between tags"})

	f = codectest.MustRead(t, "<p>\n"+first+"\n\n<p>\n"+second)
	testkit.Equal(t, "never closed", f.Marks(t, "p"), []string{"Owls hunt mice", "Run away"})
}

func TestTheAccount(t *testing.T) {
	row := func(id, form string) string { return tabs(id + " " + form + " _ X _ _ _ _ _ _\n") }
	f := read(t, "# text = \"(a)\"\n"+row("1", "``")+row("2", "-LRB-")+row("3", "a")+
		row("4", "-RRB-")+row("5", "''")+"\n")
	testkit.Equal(t, "the warnings", f.Warnings(), "")
	testkit.Equal(t, "the notes", f.Notes(), []string{`1 noted: a "# text" that the tokens respell`})

	f = read(t, "# text = \"a\" b\n"+row("1", "``")+row("2", "a")+row("3", "''")+"\n")
	testkit.Contains(t, f.Warnings(), "the tokens are used")

	f = codectest.MustRead(t, tabs("1-2 im _ _ _ _ 0 root _ _\n")+row("1", "in")+row("2", "dem")+"\n# The end\n")
	testkit.Equal(t, "the notes", f.Notes(),
		[]string{"1 unread: a dependency of a multiword token", "1 noted: a comment below the last sentence"})
}

func TestOtherTablesDoNotFit(t *testing.T) {
	for name, data := range map[string]string{
		"CoNLL-2008":         "1 Owls owl N _ Owls owl N 2 SBJ _\n2 hunt hunt V _ hunt hunt V 0 ROOT _\n",
		"CoNLL-2008, blank":  "1 Owls owl N N _ _ _ 2 SBJ\n2 hunt hunt V V _ _ _ 0 ROOT\n",
		"CoNLL-2009":         "1 Owls owl owl N N _ _ 2 2 SBJ SBJ _ _\n2 hunt hunt hunt V V _ _ 0 0 ROOT ROOT _ _\n",
		"CoNLL-2009, blank":  "1 Owls owl owl N N _ _ _ _ _ _ _ _\n2 hunt hunt hunt V V _ _ _ _ _ _ _ _\n",
		"CoNLL-2012":         "7 0 0 Owls N * - - - - * -\n7 0 1 hunt V * - - - - * -\n",
		"CoreNLP":            "1 Owls owl N O 2 nsubj\n2 hunt hunt V O 0 ROOT\n",
		"offsets":            "1 Owls owl N a b 30 x\n2 hunt hunt V a b 35 x\n3 it it P a b 0 x\n",
		"numbers in a pair":  "1 Owls owl N a b 0 1\n2 hunt hunt V a b 1 2\n",
		"a header":           "n text lemma pos tag dep head entity\n1 Owls owl N a b 2 x\n2 hunt hunt V a b 0 x\n",
		"no root":            "1 Owls owl N a b 2 x\n2 hunt hunt V a b 1 x\n",
		"offsets and tags":   "1 Owls owl N a b 0 4 x y\n2 hunt hunt V a b 1 2 x y\n",
		"offsets and blanks": "1 Owls owl N a b 30 34 _ _\n2 hunt hunt V a b 35 39 _ _\n",
		"IDs that stay":      "4 Owls owl N a b 0 x\n4 hunt hunt V a b 0 x\n4 it it P a b 0 x\n",
		"a column with gaps": "1 Owls owl N a b _ _ x y\n2 hunt hunt V a b _ _ x y\n3 it it P a b neuter _ x y\n",
	} {
		if fit := conllu.Fit(strings.Repeat(tabs(data+"\n"), 3)); fit > 0.5 {
			t.Errorf("%s has the fit %v", name, fit)
		}
	}
}

func TestALineOfProseDoesNotFit(t *testing.T) {
	for line, want := range map[string]float64{
		"3 / 4 / 21 , 5 / 6 / 21 seen again": 0,
		"1 pill every four hours for 3 days": 0,
		"1 Hoot hoot V V x 0 root\n":         1,
	} {
		testkit.Equal(t, line, conllu.Fit(line), want)
	}
}

func TestTenUsualColumnsNeedNoRootAndNoNamedLabels(t *testing.T) {
	for name, data := range map[string]string{
		"numbers as labels": "1 Owls owl N N _ 2 1 _ _\n2 hunt hunt V V _ 0 2 _ SpaceAfter=No\n\n",
		"no root":           "1 Owls owl N N _ 2 a _ _\n2 hunt hunt V V _ 1 b _ _\n\n",
	} {
		f := codectest.MustRead(t, tabs(data+data))
		testkit.Equal(t, name, f.Record.Format, "conllu")
		testkit.Contains(t, f.Says(t), "  dep ")
	}
}

func TestAStartFitsWhereverItEnds(t *testing.T) {
	unparsed := tabs("1 Owls _ _ _ _ _ _ _ _\n2 hunt _ _ _ _ _ _ _ _\n\n")
	for _, data := range []string{usual + usual, unparsed + unparsed} {
		for end := strings.Index(data, "\n"); end <= len(data); end++ {
			testkit.Equal(t, data[:end], conllu.Fit(data[:end]), 1)
		}
	}
}

func TestTheOutlineHasTheReadersTokens(t *testing.T) {
	for _, data := range []string{
		"# global.columns = NE FORM\nO\tOwls\nO\t3.5\n",
		"<text id=\"a\">\n<s>\n" + usual + "</s>\n</text>\n",
		"0\tROOT\t_\t_\t_\t_\t_\t_\t_\t_\n" + strings.Split(usual, "\n\n")[0],
	} {
		outline := conllu.Outliner(analysis.Options{Start: data})
		var forms []string
		for line := range strings.SplitSeq(data, "\n") {
			var l analysis.Line
			outline(line, &l)
			forms = append(forms, l.Forms...)
			testkit.Equal(t, "whether "+line+" begins a document", l.Document && l.ID == "a", line == `<text id="a">`)
		}
		testkit.Equal(t, "the forms", strings.Join(forms, "|"), codectest.MustRead(t, data).Tokens())
	}
}

func BenchmarkFit(b *testing.B) {
	for name, data := range map[string]string{"words": "Owls\tNNS\towl\n", "numbered": "1\tOwls\tNNS\n", "own": usual} {
		start := strings.Repeat(data, 64<<10/len(data))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				conllu.Fit(start)
			}
		})
	}
}

func FuzzRead(f *testing.F) {
	codectest.Fuzz(f, "conllu", "", usual, owls("1 2  2 0  3 2  4 0  5 4"), owls("0 1  1 1  2 1  0 0  1 0"),
		"<s><a b=\"c\" />\n"+usual+"</s>\n", "# global.columns = FORM HEAD A:MWE\na\t0\t1:X\nb\t1\t1\n",
		tabs("# text = zum\n1-2 zum _ _ _ _ _ _ _ _\n1 zu _ X _ _ 0 root Y a.01 _\n2 dem _ X _ _ 1 det _ _ A0\n"),
		"1 a _ _ _ _ _ _ _ Entity=(e1[1/2]) (EntityID=1\n2 b _ _ _ _ _ _ _ Entity=(e1[2/2]) )\n")
}
