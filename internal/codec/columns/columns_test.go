package columns_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

// A table is a file, with what it must be read as. In its data a "→" is a tab, and a "¶" the end of a line.
type table struct{ name, data, tokens, columns string }

var plain = strings.NewReplacer("→", "\t", "¶", "\n")

func read(t *testing.T, data string) *codectest.File {
	t.Helper()
	return codectest.MustRead(t, plain.Replace(data))
}

func readWith(t *testing.T, data string, options codec.Options) *codectest.File {
	t.Helper()
	f, err := codectest.Read(plain.Replace(data), "", options)
	testkit.Check(t, err)
	f.ComesBack(t)
	return f
}

// readsInSilence checks the tokens and the columns of each table, and that no warning doubts them.
func readsInSilence(t *testing.T, tables []table) {
	t.Helper()
	for _, c := range tables {
		t.Run(c.name, func(t *testing.T) {
			f := read(t, c.data)
			testkit.Equal(t, "the tokens", f.Tokens(), c.tokens)
			testkit.Equal(t, "the columns", strings.Join(f.Doc.Origin().Columns, ","), c.columns)
			testkit.Equal(t, "the warnings", f.Warnings(), "")
		})
	}
}

func TestTheSeparatorIsFoundByTheColumnsThatItGives(t *testing.T) {
	readsInSilence(t, []table{
		{"one row", "Owls→NNS¶", "Owls", "word,pos"},
		{"one row with a space", "owls N¶", "owls", "word,pos"},
		{"short tags", "Researchers sb¶investigate vb¶", "Researchers|investigate", "word,pos"},
		{"one token", "Owls¶", "Owls", "word"},
		{"commas within cells", "猫→名詞,一般,猫¶だ→助動詞,*,だ¶", "猫|だ", "word,pos"},
		{"semicolons, and commas within cells", "Owls;N,pl¶hunt;V,pres¶mice;N,pl¶", "Owls|hunt|mice", "word,pos"},
		{"commas, and semicolons within cells", "Owls,N;pl¶hunt,V;pres¶mice,N;pl¶", "Owls|hunt|mice", "word,pos"},
		{"spaces, and commas within cells", "Owls N,PL¶hunt V,PRS¶mice N,PL¶at P,X¶", "Owls|hunt|mice|at", "word,pos"},
		{"bars", "Owls|NNS|O¶hunt|VBP|O¶at dusk|RB|B-TIME¶", "Owls|hunt|at dusk", "word,pos,ner"},
		{"tags in small letters", "owls noun¶hunt verb¶", "owls|hunt", "word,pos"},
		{
			"tags that only repeat", "owls sb¶hunt vb¶mice sb¶and kn¶eat vb¶voles sb¶or kn¶rats sb¶",
			"owls|hunt|mice|and|eat|voles|or|rats", "word,pos",
		},
		{"lemmas", "Owls owl¶hunted hunt¶voles vole¶", "Owls|hunted|voles", "word,lemma"},
		{"clauses", "天黑了，→IP¶猫头鹰→NN¶出来了。→VP¶", "天黑了，|猫头鹰|出来了。", "word,pos"},
		{"idioms", "at the crack of dawn→ADV¶owls→NOUN¶", "at the crack of dawn|owls", "word,pos"},
		{
			"a space in the first cell", "s: 1,Nora,B-PER¶s: 1,saw,O¶s: 1,two,O¶s: 1,owls,O¶s: 1,.,O¶",
			"Nora|saw|two|owls|.", "col1,word,ner",
		},
		{"a comma and a space", "Owls, NNS¶hunt, VBP¶mice, NNS¶", "Owls|hunt|mice", "word,pos"},
		{"a declared separator", "sep=;¶Owls;x¶", "Owls", "word,pos"},
	})
}

func TestRunningTextIsNoTable(t *testing.T) {
	for _, text := range []string{
		"Owls hunt at dusk.¶Mice hide by day.¶Voles dig all night.¶Bats fly till dawn.¶",
		"Owls hunt¶Mice hide¶",
		"I left¶",
		"owl box plans¶barn owl¶tawny owl call tonight¶owl pellets¶what owls eat¶snowy owl size¶",
		"1¶00:01,000 --> 00:04,000¶Owls hunt¶¶2¶00:05,000 --> 00:07,000¶And mice hide from them¶¶",
		"We saw 12 owls and 3 bats¶We ate 14 buns and 2 pies¶",
		"Well, the owls hunt, and the mice hide¶Still, some are caught, and some get away¶",
		"→Owls hunt mice at dusk, when they can.¶→The mice know that.¶",
		"天黑了，猫头鹰出来了。¶",
		"1 In the dusk the owls came out¶2 and the mice hid¶3 until the sun rose over the field again¶",
	} {
		_, err := codectest.Read(plain.Replace(text), "", codec.Options{})
		testkit.Equal(t, text, errors.Is(err, codec.ErrRawText), true)
	}
}

func TestTheTokensAreTheColumnThatLooksLikeText(t *testing.T) {
	readsInSilence(t, []table{
		{"tags first", "NOUN→Owls¶VERB→hunt¶NOUN→mice¶", "Owls|hunt|mice", "pos,word"},
		{"letters first", "N→Owls¶V→hunt¶N→mice¶P→at¶N→dusk¶", "Owls|hunt|mice|at|dusk", "pos,word"},
		{"entities first", "B-PER→Nora¶O→counts¶O→owls¶", "Nora|counts|owls", "ner,word"},
		{
			"numbers first", "d,1,1,Owls,NNS¶d,1,2,hunt,VBP¶d,1,3,old,JJ¶d,1,4,mice,NNS¶d,1,5,.,.¶",
			"Owls|hunt|old|mice|.", "col1,col2,id,word,pos",
		},
		{
			"ids with letters", "t1→Owls¶t2→hunt¶t3→old¶t4→grey¶t5→mice¶t6→.¶",
			"Owls|hunt|old|grey|mice|.", "col1,word",
		},
		{"offsets", "x→0→4→Owls¶y→5→10→glide¶z→11→13→by¶", "Owls|glide|by", "col1,start,end,word"},
		{
			"few tags in small letters", strings.Repeat("sb→a¶vb→b¶", 2) + "sb→c¶vb→d¶sb→e¶vb→f¶sb→g¶vb→h¶sb→i¶vb→j¶",
			"a|b|a|b|c|d|e|f|g|h|i|j", "pos,word",
		},
		{
			"capitals with lemmas", "OWLS→owl¶HUNTED→hunt¶THE→the¶VOLES→vole¶OFTEN→often¶",
			"OWLS|HUNTED|THE|VOLES|OFTEN", "word,lemma",
		},
		{"a lemma with a capital", "we→we¶joined→join¶the→the¶party→Party¶", "we|joined|the|party", "word,lemma"},
		{
			"capitals with small tags", "OWLS→nn¶HUNT→vb¶MICE→nn¶BATS→nn¶CATCH→vb¶MOTHS→nn¶FROGS→nn¶WAIT→vb¶",
			"OWLS|HUNT|MICE|BATS|CATCH|MOTHS|FROGS|WAIT", "word,pos",
		},
		{
			"a text in small letters", "we→we¶met→meet¶nora→Nora¶and→and¶jonas→Jonas¶",
			"we|met|nora|and|jonas", "word,lemma",
		},
		{"named by a header", "lemma→token¶owl→owls¶hunt→hunted¶", "owls|hunted", "lemma,word"},
	})
}

func TestLemmasBeforeWordsAreACloseCall(t *testing.T) {
	const data = "owl→Owls¶hunt→hunted¶the→the¶vole→voles¶"
	testkit.Contains(t, read(t, data).Warnings(), "tokens in column 2",
		"--columns x=lemma,word", "--columns x=word,lemma")
	f := readWith(t, data, codec.Options{Columns: []string{"word", "lemma"}})
	testkit.Equal(t, "the reading that was asked for", f.Tokens()+f.Warnings(), "owl|hunt|the|vole")
}

func TestThePartnerTellsTheColumnOfTokens(t *testing.T) {
	const data = "sein→ist¶der→das¶ein→eine¶Eule→Eule¶"
	f := readWith(t, data, codec.Options{Partner: func() string { return "Ist das eine Eule?" }})
	testkit.Equal(t, "the tokens", f.Tokens()+f.Warnings(), "ist|das|eine|Eule")
}

func TestAModelsMarkIsNoHeaderThoughThePartnerLacksIt(t *testing.T) {
	partner := func() string { return "Owls hunt." }
	for _, mark := range []string{"[CLS]", "<s>"} {
		for _, rest := range []string{"¶Owl¶##s¶hunt¶.¶", "→-100¶Owl→B-A¶##s→I-A¶hunt→O¶.→O¶"} {
			f := readWith(t, mark+rest, codec.Options{Partner: partner})
			testkit.Equal(t, "the tokens", f.Tokens(), mark+"|Owl|##s|hunt|.")
		}
	}
}

func TestAHeaderMayHaveItsNamesInBrackets(t *testing.T) {
	for _, header := range []string{"<word>→<tag>", "[Item]→[Kind]"} {
		f := readWith(t, header+"¶Owls→B-A¶hunt→O¶mice→B-A¶at→O¶dusk→O¶.→O¶", codec.Options{})
		testkit.Equal(t, "the tokens", f.Tokens()+f.Warnings(), "Owls|hunt|mice|at|dusk|.")
	}
}

func TestAPartnerDoesNotMakeATableOfASentence(t *testing.T) {
	partner := func() string { return "Owls hunt um at dusk , and so do bats ." }
	_, err := codectest.Read("Owls hunt at dusk, and so do bats.\n", "", codec.Options{Partner: partner})
	testkit.Equal(t, "it is running text", errors.Is(err, codec.ErrRawText), true)
}

func TestATableWithoutWordsIsRefused(t *testing.T) {
	for _, row := range []string{
		"9137→4→9→B-PER¶", "Owls hunt mice at dusk and dawn→good¶",
		"9137→4→9→PERSON¶9137→12→19→PLACE¶", "*MOT:→Look at the owls up there !¶*CHI:→I see them , and a bat too .¶",
	} {
		data := plain.Replace(strings.Repeat(row, 10))
		_, err := codectest.Read(data, "", codec.Options{})
		testkit.Fails(t, err, "none of its columns", "--columns x=")
		_, err = codectest.Read(data, "", codec.Options{Format: "columns"})
		testkit.Check(t, err)
	}
}

func TestAHeaderDiffersInKindFromItsRows(t *testing.T) {
	readsInSilence(t, []table{
		{"above tags", "vocable→kind¶Owls→NOUN¶hunt→VERB¶mice→NOUN¶", "Owls|hunt|mice", "word,kind"},
		{"above entities", "Ding,Art¶Nora,B-PER¶counts,O¶the,O¶owls,O¶now,O¶", "Nora|counts|the|owls|now", "word,Art"},
		{
			"above lemmas", "vocable→root¶" + strings.Repeat("Owls→owl¶hunted→hunt¶", 3),
			"Owls|hunted|Owls|hunted|Owls|hunted", "word,root",
		},
		{"above another script", "aa→bb¶猫→名詞¶が→助詞¶家→名詞¶で→助詞¶寝る→動詞¶", "猫|が|家|で|寝る", "word,bb"},
		{"by its names alone", "word→tag¶owls→sb¶hunt→vb¶", "owls|hunt", "word,tag"},
		{"translated", "Wort;Wortart¶Eulen;NN¶jagen;VVFIN¶", "Eulen|jagen", "word,pos"},
		{"of R", "w→k¶1→Owls→NNS¶2→hunt→VBP¶3→mice→NNS¶", "Owls|hunt|mice", "col1,word,k"},
		{
			"of R with spaces", `"w" "k"¶"1" "Old owls" "NNS"¶"2" "hunt" "VBP"¶"3" "." "."¶`,
			"Old owls|hunt|.", "col1,word,k",
		},
		{"of pandas", "0,1¶Owls,NNS¶hunt,VBP¶", "Owls|hunt", "word,pos"},
		{"without rows", "word→pos¶", "", ""},
		{"a row that has a name", "word→NN¶games→NNS¶amuse→VBP¶", "word|games|amuse", "word,pos"},
		{"with an odd name", "word→pos→<note>¶owls→NNS→x¶hunt→VBP→x¶", "owls|hunt", "word,pos,<note>"},
		{
			"a row whose tag recurs", "token→sb¶is→vb¶a→at¶word→sb¶for→pp¶words→sb¶",
			"token|is|a|word|for|words", "word,pos",
		},
		{"a row with equal cells", "OWLS→OWLS¶Act→Act¶is→be¶", "OWLS|Act|is", "word,lemma"},
		{"a row with the commonest tag", "13th→c¶June→c¶we→c¶goed→i¶out→c¶", "13th|June|we|goed|out", "word,pos"},
		{"a row with a rare tag", "eBay→FW¶The→DT¶owls→NNS¶", "eBay|The|owls", "word,pos"},
		{"a row with an entity", "tag→B-GAME¶The→O¶old→O¶owls→O¶", "tag|The|old|owls", "word,ner"},
		{"a row with a number", "1→CARD→@card@¶Eulen→NN→Eule¶jagen→VVFIN→jagen¶", "1|Eulen|jagen", "word,pos,lemma"},
		{"a row with a user", "@nora→USR¶It→PRP¶hoots→VBZ¶", "@nora|It|hoots", "word,pos"},
		{
			"a row with an address", "https://owls.example/word/of/the/night→<u>¶is→X¶up→X¶",
			"https://owls.example/word/of/the/night|is|up", "word,pos",
		},
		{"a list", "text¶me¶later¶", "text|me|later", "word"},
	})
}

func TestTheFlagsOfACloseCallDecideIt(t *testing.T) {
	const data = "text→sb¶me→pn¶later→ab¶"
	testkit.Contains(t, read(t, data).Warnings(), "--format x=columns:header", "--format x=columns:no-header")
	for format, tokens := range map[string]string{
		"columns:header": "me|later", "columns:no-header": "text|me|later",
		"tsv:no-header:comma": "text\tsb|me\tpn|later\tab",
	} {
		f := readWith(t, data, codec.Options{Format: format})
		testkit.Equal(t, format, f.Tokens()+f.Warnings(), tokens)
	}
	testkit.Fails(t, codec.CheckName("columns:heder"), "no-header")
	testkit.Fails(t, codec.CheckName("json:header"), "unknown format")
}

func TestAFileIsReadAgainAsItWasRecorded(t *testing.T) {
	for _, c := range []struct{ format, data string }{
		{"columns:header", "word→tag¶owls→sb¶hunt→vb¶"},
		{"columns:no-header", "word→tag¶owls→sb¶hunt→vb¶"},
		{"", "<text>¶word→pos¶Owls→NNS¶hunt→VBP¶</text>¶"},
		{"", "word→pos¶Owls→NNS¶¶word→pos¶Mice→NNS¶hide→VBP¶"},
		{"", "PHOTO:17¶Owls→O¶hunt→O¶¶PHOTO:18¶Nora→B-PER¶looks→O¶"},
		{"", "Owls,O¶hunt,O¶,O¶Mice,B-X¶hide,O¶,O¶"},
	} {
		f := readWith(t, c.data, codec.Options{Format: c.format})
		doc, err := codec.Reread(plain.Replace(c.data), "", f.Record)
		testkit.Check(t, err)
		testkit.Equal(t, c.data, strings.Join(doc.Origin().Forms.Slice(), "|"), f.Tokens())
	}
}

func TestATitleIsCountedAsUnread(t *testing.T) {
	for _, data := range []string{
		"Tagged by night¶¶Owls→NNS¶hunt→VBP¶mice→NNS¶",
		"Tagged by night¶¶word pos lemma¶Owls NNS owl¶hunt VBP hunt¶mice NNS mouse¶",
	} {
		f := read(t, data)
		testkit.Equal(t, "the tokens", f.Tokens()+f.Warnings(), "Owls|hunt|mice")
		testkit.Equal(t, "the account", f.Notes(), []string{"1 unread: a title"})
	}
}

func TestCommentsAreToldFromTokens(t *testing.T) {
	readsInSilence(t, []table{
		{"with a tab", "## a→Owls hunt¶Owls→B-X¶hunt→O¶", "Owls|hunt", "word,ner"},
		{"as wide as a row", "# sentence 1¶Owls NOUN owl¶hunt VERB hunt¶", "Owls|hunt", "word,pos,lemma"},
		{
			"a word after the sign", "#first of two¶Owls O owl¶#owls O #owls¶hunt O hunt¶",
			"Owls|#owls|hunt", "word,ner,col3",
		},
		{"above lemmas", "## 1¶Owls owl¶hunted hunt¶12 12¶voles vole¶", "Owls|hunted|12|voles", "word,lemma"},
		{"above ids", "#→news→2020¶1→Owls→O¶2→hunt→O¶3→.→O¶", "Owls|hunt|.", "id,word,ner"},
		{"a value", "#id=4¶Owls→NNS¶hunt→VBP¶", "Owls|hunt", "word,pos"},
		{"slashes", "// first¶Owls→NNS¶hunt→VBP¶", "Owls|hunt", "word,pos"},
		{"a sign", "# SYM¶1 NUM¶owl NOUN¶# #¶", "#|1|owl|#", "word,pos"},
		{"hashtags and pieces", "#owls→HT¶hun→VB¶##ts→X1¶#→SYM¶", "#owls|hun|##ts|#", "word,pos"},
		{"an address", "//owl.example→O¶hunts→O¶", "//owl.example|hunts", "word,ner"},
	})
}

func TestHeadingsAboveSentencesAreUnread(t *testing.T) {
	f := read(t, "PHOTO:17¶Owls→O¶hunt→O¶¶PHOTO:18¶Nora→B-PER¶looks→O¶")
	testkit.Equal(t, "the tokens", f.Tokens(), "Owls|hunt|Nora|looks")
	testkit.Contains(t, f.Warnings(), "a heading above a sentence is unread")
	f = read(t, strings.Repeat("<file>→a.txt¶Owls→1→0.5¶hunt→0→0.2¶", 3))
	testkit.Equal(t, "sentences without blank lines", f.Marks(t, "s"), []string{"Owls hunt", "Owls hunt", "Owls hunt"})
	readsInSilence(t, []table{
		{
			"a model's mark", "[CLS]¶Owls→O¶hunt→O¶¶[CLS]¶Nora→B-PER¶looks→O¶",
			"[CLS]|Owls|hunt|[CLS]|Nora|looks", "word,ner",
		},
		{"rows without tags", "a¶owl→X¶a¶cat→X¶is→X¶¶a¶bat→X¶too→X¶", "a|owl|a|cat|is|a|bat|too", "word,pos"},
	})
}

func TestRowsThatWereSavedOtherwise(t *testing.T) {
	const rest = "Nora B-PER¶saw O¶two O¶owls O¶"
	readsInSilence(t, []table{
		{"a token with spaces", rest + ". . . O¶" + rest, "Nora|saw|two|owls|. . .|Nora|saw|two|owls", "word,ner"},
		{"a token with a comma", "saw,O¶1,000,B-NUM¶owls,O¶go,O¶", "saw|1,000|owls|go", "word,ner"},
		{"a space as a token", rest + "  O¶" + rest, "Nora|saw|two|owls| |Nora|saw|two|owls", "word,ner"},
		{"a space for a tab", "saw→O¶New→B-LOC¶Ulm I-LOC¶today→O¶", "saw|New|Ulm|today", "word,ner"},
		{"a ragged row", "Owls NNS¶hunt VBP x¶mice NNS¶at IN y¶dusk NN¶", "Owls|hunt|mice|at|dusk", "word,pos,lemma"},
		{"a multiword token", "1→We¶2-3→can't¶2→ca¶3→n't¶4→go¶", "We|ca|n't|go", "id,word"},
		{
			"two files joined", "\uFEFFword→pos¶Owls→NNS¶¶\uFEFFword→pos¶\uFEFFMice→NNS¶hide→VBP¶",
			"Owls|Mice|hide", "word,pos",
		},
		{"EOS as a word", "The¶EOS¶works¶", "The|EOS|works", "word"},
		{"EOS as a mark", "Owls¶EOS¶hunt¶EOS¶", "Owls|hunt", "word"},
	})
	late := read(t, strings.Repeat("owl→NN¶", 1500)+`""""→QUOT¶`)
	testkit.Equal(t, "a spreadsheet's quote far down", strings.HasSuffix(late.Tokens(), `owl|"`), true)
}

func TestRaggedRowsKeepTheirSpans(t *testing.T) {
	last := read(t, "12→名詞→数→B-DAT¶月→名詞→一般→ツキ→I-DAT¶に→助詞→格→ニ→O¶")
	testkit.Equal(t, "tags at the ends of rows", last.Marks(t, "span"), []string{"12 月/DAT"})
	nested := read(t, strings.Repeat("and O¶", 20)+"head B-JOB¶Owl I-JOB B-ORG¶Trust I-JOB I-ORG¶")
	testkit.Equal(t, "nested tags", len(nested.Marks(t, "span")), 2)
	_, err := codectest.Read(strings.Repeat("owl sb\nhunts vb\n", 10)+"New York sb\n", "", codec.Options{})
	testkit.Fails(t, err, "line 21", "may hold the separator")
}

func TestExpressionsAndHalfTags(t *testing.T) {
	f := read(t, "1→We→_→_¶2→gave→_→1:VPC¶3→it→_→_¶4→up→_→1¶")
	testkit.Equal(t, "the expressions", len(f.Marks(t, "span")), 1)
	f = read(t, "word→x¶Nora→B-PER¶Holm→I-PER¶saw→12¶two→?¶owls→3¶")
	testkit.Contains(t, f.Warnings(), "in x, tags such as B-X stand among too many other values, and are unread")
	f = read(t, "word→x¶Nora→PER-B¶Holm→PER-I¶saw→12¶two→?¶owls→3¶")
	testkit.Contains(t, f.Warnings(), "stand among too many other values")
}

func TestOnlyATraceIsEmptiedByItsTag(t *testing.T) {
	f := read(t, "Owls→NNS¶(→-NONE-¶*T*-1→-NONE-¶hunt→VBP¶")
	testkit.Equal(t, "the text", f.Doc.Texts()[0].Items().Text, "Owls ( hunt")
}

func TestColumnsAreNamedByTheirValues(t *testing.T) {
	readsInSilence(t, []table{
		{"universal tags", "Owls→NNS→NOUN¶hunt→VBP→VERB¶", "Owls|hunt", "word,pos,upos"},
		{"lemmas first", "Owls→owl→NNS¶hunted→hunt→VBD¶", "Owls|hunted", "word,lemma,pos"},
		{"scores", "Owls→0.93→NNS¶hunt→0.5→VBP¶", "Owls|hunt", "word,col2,pos"},
		{"bare classes", "Nora→PERSON¶saw→OTHER¶it→OTHER¶Jo→PERSON¶", "Nora|saw|it|Jo", "word,ner"},
		{
			"heads", "1→Owls→owl→NNS→2→subj¶2→hunt→hunt→VBP→0→root¶3→mice→mouse→NNS→2→obj¶", "Owls|hunt|mice",
			"id,word,lemma,pos,head,deprel",
		},
		{
			"CoNLL-2008", "1 Owls owl NNS _ Owls owl NNS 2 SBJ _ A0¶2 hunt hunt VBP _ hunt hunt VBP 0 ROOT hunt.01 _¶",
			"Owls|hunt", "id,word,lemma,pos,ppos,split_form,split_lemma,split_ppos,head,deprel,pred,arg1",
		},
		{
			"CoNLL-2012 with a narrow first sentence",
			"d 0 0 Hi UH * - - - - * -¶d 0 1 ! . * - - - - * -¶¶" +
				"d 0 0 Owls NNS * - - - - * (A0*) (1)¶d 0 1 do VBP * - - - - * * -¶d 0 2 hunt VB * - - - - * (V*) -¶",
			"Hi|!|Owls|do|hunt", "document,part,id,word,pos,parse,predicate,frameset,sense,speaker,ner,roles1,coref",
		},
	})
	former := read(t, "Nora→NNP→B-NP→B-PER¶left→VBD→B-VP→O¶").Record.Style.Former
	testkit.Equal(t, "the names by place", former, map[string]string{"chunk": "lemma", "ner": "col4"})
}

func TestAColumnMayMarkTheSentences(t *testing.T) {
	for name, data := range map[string]string{
		"numbers of sentences":   "7,Owls,NNS¶7,hunt,VBP¶7,.,.¶8,Mice,NNS¶8,hide,VBP¶8,.,.¶",
		"on first rows only":     "n,word,pos¶S: 1,Owls,NNS¶,hunt,VBP¶,.,.¶S: 2,Mice,NNS¶,hide,VBP¶,.,.¶",
		"blank lines with a tag": "Owls,O¶hunt,O¶.,O¶,O¶Mice,B-X¶hide,O¶.,O¶,O¶",
		"numbers of tokens":      "1→Owls¶2→hunt¶3→.¶1→Mice¶2→hide¶3→.¶",
		"a flag on the first":    "word→sent_start¶Owls→True¶hunt→False¶.→False¶Mice→True¶hide→False¶.→False¶",
		"a flag on the last":     "word→x¶Owls→_¶hunt→_¶.→A|EndOfSentence¶Mice→_¶hide→_¶.→EndOfSentence¶",
	} {
		testkit.Equal(t, name, read(t, data).Marks(t, "s"), []string{"Owls hunt .", "Mice hide ."})
	}
	listed := read(t, "word→misc¶Owls→A1¶hunt→A2¶mice→A3¶.→A4|EndOfSentence¶Mice→A5¶hide→A6¶.→EndOfSentence¶")
	testkit.Equal(t, "a flag among many values", listed.Marks(t, "s"), []string{"Owls hunt mice .", "Mice hide ."})
	lemmas := read(t, "word→lemma¶Long→long¶sentences→sentence¶tire→tire¶all→all¶of→of¶us→we¶.→.¶")
	testkit.Equal(t, "sentences by a lemma", len(lemmas.Marks(t, "s")), 1)
	moods := read(t, "word→sentiment¶Owls→good¶hunt→bad¶old→bad¶mice→good¶at→bad¶dusk→bad¶")
	testkit.Equal(t, "sentences by another column", len(moods.Marks(t, "s")), 1)
}

func TestAFrameOfAParserGivesItsTree(t *testing.T) {
	says := read(t, ",token_id,token,head_token_id,dep_rel,misc¶0,1,We,2,nsubj,NA¶1,2-3,can't,NA,NA,NA¶"+
		"2,2,ca,0,root,NA¶3,3,n't,2,advmod,x¶4,4,go,2,xcomp,NA¶5,5,.,2,punct,NA¶").Says(t)
	testkit.Contains(t, says, `"We ca n't go ."`, "dep tok_1 func=nsubj", "misc=x")
}

func TestHeadsNameRowsByTheColumnThatMakesTrees(t *testing.T) {
	const rows = "1→Owls→0→2→subj¶2→hunt→1→0→root¶3→mice→2→2→obj¶¶1→Mice→3→2→subj¶2→hide→4→0→root¶"
	f := read(t, "token_id→word→line→head→deprel¶"+rows)
	testkit.Contains(t, f.Says(t), "dep tok_1 func=subj", "dep tok_3 func=obj", "dep tok_4 func=subj")
	testkit.Equal(t, "the notes", f.Notes(), nil)

	f = read(t, "id→word→line→head→deprel¶"+strings.Replace(rows, "2→obj", "7→obj", 1))
	testkit.Equal(t, "the notes", f.Notes(), []string{"1 unread: a head that names no row of its sentence"})

	unlabelled := read(t, "token_id→word→line→chunk_head→role¶"+rows).Says(t)
	testkit.Equal(t, "whether heads without labels give relations", strings.Contains(unlabelled, "  dep "), false)
}

func TestARangeOfIDsIsATokenUnlessItsWordsFollow(t *testing.T) {
	sentence := "1→Owls→NNS¶2→hunt→VBP¶3→here→RB¶¶"
	f := read(t, strings.Repeat(sentence, 20)+"1-2→New York→NNP¶3→sleeps→VBZ¶")
	testkit.Contains(t, f.Tokens(), "here|New York|sleeps")
}

func TestASecondColumnOfTagsIsNoLemma(t *testing.T) {
	var b strings.Builder
	for i := range 26 {
		fmt.Fprintf(&b, "owl%c→en→N_%d¶", 'a'+i, i%3)
	}
	testkit.Equal(t, "the columns", read(t, b.String()).Doc.Origin().Columns, []string{"word", "pos", "col3"})
}

func TestAColumnMayTellTheSpacing(t *testing.T) {
	f := read(t, "word→misc¶Owls→_¶hunt→NoSpaceAfter¶.→_¶")
	testkit.Equal(t, "the text", f.Doc.Texts()[0].Items().Text, "Owls hunt.")
}

func FuzzRead(f *testing.F) {
	codectest.Fuzz(f, "columns", "",
		"A title\n\nword\tpos\n# a\nOwls\tB-X\n\n<s id=\"1\">\nhunt\tO\n</s>\n",
		",sid,w,k\n0,1,\"a,b\",NN\n1,2,\"\"\"\",NN\n",
		"#begin document (d); part 0\nd 0 0 a (1\nd 0 1 b 1)\n\n#end document\n",
		"* 0 1D\n猫\t名詞\n* 1 -1D\nだ\t助動詞\nEOS\n",
		"1 Owls 2 subj\n2 . . . 0 O\n  O\n",
	)
}

func TestATagMayHaveATabInAValue(t *testing.T) {
	f := read(t, "<text note=\"one→two\">¶Owls→NNS¶hunt→VBP¶</text>¶")
	testkit.Equal(t, "the tokens", f.Tokens(), "Owls|hunt")
}

func TestAFewLemmasMayBeMostlyNumbers(t *testing.T) {
	readsInSilence(t, []table{
		{"with a word", "two→CD→2¶dozen→CD→12¶owls→NNS→owl¶", "two|dozen|owls", "word,pos,lemma"},
		{"unlike the words", "two→CD→2¶dozen→CD→12¶went→VBD→go¶", "two|dozen|went", "word,pos,lemma"},
		{"without one", "two→CD→2¶dozen→CD→12¶went→VBD→7¶", "two|dozen|went", "word,pos,col3"},
	})
}
