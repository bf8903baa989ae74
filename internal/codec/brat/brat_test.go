package brat_test

import (
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/brat"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

const (
	text  = "Ines left on 3 5 1999\nfor Cádiz."
	usual = "T1\tPER 0 4\tInes\nT2\tMove 5 9;22 25\tleft for\nT3\tDATE 13 21\t3 5 1999\n" +
		"E1\tMove:T2 Agent:T1\nR1\tWhen Arg1:E1 Arg2:T3\nA1\tSure E1 quite\nM1\tPast E1\n" +
		"N1\tReference T1 Wiki:7\tInes of Castile\n#1\tAnnotatorNotes T1\ta first name\n*\tEquiv T1 T3\n"
)

func read(t *testing.T, data string) *codectest.File {
	t.Helper()
	f, err := codectest.Read(data, text, codec.Options{})
	testkit.Check(t, err)
	testkit.Equal(t, "the format", f.Record.Format, "brat")
	f.ComesBack(t)
	return f
}

func TestTabsAndSpacesForEachOther(t *testing.T) {
	want := read(t, usual).Says(t)
	var tabbed strings.Builder
	for line := range strings.Lines(usual) {
		cells := strings.Split(line, "\t")
		cells[1] = strings.ReplaceAll(cells[1], " ", "\t")
		tabbed.WriteString(strings.Join(cells, "\t"))
	}
	for _, data := range []string{tabbed.String(), strings.ReplaceAll(usual, "\t", " ")} {
		f := read(t, data)
		testkit.Equal(t, "what it says", f.Says(t), want)
		testkit.Equal(t, "the patches", len(f.Record.Lines.Odd), 0)
	}
	testkit.Equal(t, "with wide gaps", read(t, strings.ReplaceAll(usual, "\t", "    ")).Says(t), want)
}

func TestWhatBratAndItsConvertersAllow(t *testing.T) {
	const ines = "T1\tPER 0 4\tInes\n"
	for _, c := range []struct{ data, says, note string }{
		{"#1\tAnnotatorNotes T1\tfirst\n" + ines, "AnnotatorNotes=first", ""},
		{"T1\tPER 0 4\tInes\tsure\n", "tail=sure", ""},
		{ines + "R1\tIs Arg1:T1 Arg2:T1\t0.9\n", "tail=0.9", ""},
		{"T1\tPER 0 4\n", `"Ines"`, ""},
		{"TA1_b\tFirst name 0 4\tInes\n", "label=First name", ""},
		{"T1\tX 17 25\t1999\nfor\n", `"1999\nfor"`, ""},
		{"T1\tX 5 9;22 25\tleftfor\n", "label=X", ""},
		{ines + "N1\tReference Annotation:T1 Referent:Wiki:7\n", "Reference=Wiki:7", ""},
		{ines + "N1\tReference Referent:Wiki:7 Annotation:T1\n", "Reference=Wiki:7", ""},
		{ines + "*\tEquiv T1\n", "PER", "1 noted: an equivalence with one member"},
		{"T1\tPER 0 4\tInes left\n", `"Ines"`, "1 unread: a quote's text beyond"},
		{ines + "A1\tOld T1\tvery\n", "Old=true", "1 unread: text after an attribute"},
		{ines + "A1\tOld T1\n#1\tAnnotatorNotes A1\twhy\n", "Old=true", "1 unread: a line about something other"},
		{ines + "A1\tOld T1\nA2\tSure A1\n", "Old=true", "1 unread: a line about something other"},
		{ines + "X1\tOdd T1\nA1\tOld T1\n", "Old=true", "1 unread: a line without one of brat's ids"},
	} {
		f := read(t, c.data)
		testkit.Contains(t, f.Says(t), c.says)
		notes := strings.Join(f.Notes(), "")
		testkit.Contains(t, notes, c.note)
		testkit.Equal(t, "whether there are notes on "+c.data, notes != "", c.note != "")
	}
}

func TestBadLinesAreErrors(t *testing.T) {
	for data, says := range map[string]string{
		"T1\tPER 0 3\tInes\n":       `line 1: T1: the line quotes "Ines"`,
		"T1 PER 1 5 Ines\n":         `line 1: T1: the line quotes "Ines"`,
		usual + "T4\tPER 0\tI\n":    `line 11: T4: "0" is not a start and an end`,
		usual + "A2\tSure T9\n":     `line 11: A2: "T9" names nothing`,
		usual + "T4\tPER 0 99\tI\n": "line 11: T4: 0 to 99 is not a part of the text",
	} {
		_, err := codectest.Read(data, text, codec.Options{})
		testkit.Fails(t, err, says)
	}
	_, err := codectest.Read("Ines\tPER\n", text, codec.Options{Format: "brat"})
	testkit.Fails(t, err, "line 1: a line of brat has an id")
}

func TestFit(t *testing.T) {
	for end := strings.Index(usual, "\n"); end <= len(usual); end++ {
		if fit := brat.Fit(usual[:end]); fit <= 0.5 {
			t.Errorf("%q has the fit %v", usual[:end], fit)
		}
	}
	for _, data := range []string{
		"T1\tInes\t12\t90\tPER\nT2\tleft\t14\t70\tO\n",
		"T1\tNN\nR2\tNN\nA4\tNN\n",
		"# Notes\n* one thing\n* another\n",
		"T1 PER 0 4 Ines\nis how a line of brat looks.\nIt has an id\nand some offsets.\n",
	} {
		testkit.Equal(t, data, brat.Fit(data), 0)
	}
}

func BenchmarkFit(b *testing.B) {
	start := strings.Repeat("The\tDT\tthe\n", 6000)
	for b.Loop() {
		brat.Fit(start)
	}
}

func FuzzRead(f *testing.F) {
	codectest.Fuzz(f, "brat", text, usual, strings.ReplaceAll(usual, "\t", " "), "T1\tX\t17\t25\t1999\nfor\n",
		"T1\tPER 0 4\tInes\tsure\nN1\tReference Annotation:T1 Referent:W:7\nodd\n")
}
