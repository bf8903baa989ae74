package merge_test

import (
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/oracle"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
	"github.com/tokmerge/tokmerge/merge"
)

// children lists the ids that each node of a layer points at.
func children(d oracle.Document, layer string) []string {
	var all []string
	for _, node := range d[layer].Items {
		var ids []string
		for _, child := range d.Children(node) {
			ids = append(ids, child.ID)
		}
		all = append(all, strings.Join(ids, " "))
	}
	return all
}

func TestTokenIntegration(t *testing.T) {
	for _, c := range []struct {
		name, privileged, other string
		want                    []string
	}{
		{"A, one privileged token", "[it] [is]", "[it] [is]", []string{"tok_1", "tok_2"}},
		{"B, a part of one", "[doesn't]", "[does][n't]", []string{"term_1", "term_2"}},
		{"C, several", "[department] [store]", "[department store]", []string{"tok_1 tok_2"}},
		{"D, across a boundary", "[does][n't]", "[doesn]['][t]", []string{"term_1 term_2", "term_3", "term_4"}},
		{"A, where a third source cuts finer", "[doesn't]", "[doesn't]", []string{"tok_1"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			sources := []testkit.Files{sample.Cut(c.privileged), sample.Cut(c.other)}
			if strings.Contains(c.name, "third") {
				sources = append(sources, sample.Cut("[does][n't]"))
			}
			project := merged(t, merge.Options{}, sources...)
			testkit.Equal(t, "the structs", children(oracle.Read(t, project), "b.d.tok.xml"), c.want)
			comesBack(t, project, sources...)
		})
	}
}

func TestTermsAndPrivilegedTokens(t *testing.T) {
	for _, c := range []struct{ a, b, choice, terms, tokens string }{
		{"[does][n't]", "[doesn]['][t]", "", "does|n|'|t", "does|n't"},
		{"[does][n't]", "[doesn]['][t]", "b", "does|n|'|t", "doesn|'|t"},
		{"[does][n't]", "[doesn]['][t]", merge.Terms, "does|n|'|t", "does|n|'|t"},
		{"[does][n't] [go]", "[doesn]['][t] [go]", merge.Maximal, "does|n|'|t|go", "doesn't|go"},
		{"[New York]", "[New] [York]", "", "New|York", "New York"},
		{"[a ][b]", "[a] [b]", "b", "a| |b", "a|b"},
		{"[a], [b]", "[a][,] [b]", "", "a|,|b", "a|,|b"},
		{"[a][][] [b]", "[a][] [b]", "b", "a|||b", "a||b"},
		{"[ab]", "[a][][b]", "", "a||b", "ab"},
		{"x [a] y", "x [a] y", "", "a", "a"},
	} {
		d := oracle.Read(t, merged(t, merge.Options{Tokens: c.choice}, sample.Cut(c.a), sample.Cut(c.b)))
		got := [2]string{strings.Join(d.Forms("merged.term.xml"), "|"), strings.Join(d.Forms("merged.tok.xml"), "|")}
		testkit.Equal(t, c.a+" with "+c.b+" under "+c.choice, got, [2]string{c.terms, c.tokens})
	}
}

func TestMarkablesBecomeRangesOfTerms(t *testing.T) {
	a := sample.Cut("[one], [two] [three] [four]")
	a["d.np.xml"] = sample.List("mark", "np", "d.tok.xml", sample.Mark("m1", "#t1 #t2"), sample.Mark("m2", "(#t2,#t4)"))
	project := merged(t, merge.Options{}, a, sample.Cut("[one][,] [two] [three] [fo][ur]"))
	testkit.Contains(t, project["a.d.np.xml"],
		`xml:base="merged.term.xml"`, sample.Mark("m1", sample.Range("term_1", "term_3")),
		sample.Mark("m2", "#term_3 "+sample.Range("term_5", "term_6")))
}

func TestNamesOfFiles(t *testing.T) {
	a, b := sample.Cut("[x]"), sample.Cut("[x]")
	for _, name := range []string{"const.d.struct.xml", "no_layer.d.head.xml", "anno.xml"} {
		a[name] = sample.List("struct", "s", "")
	}
	a["same.mp3"], b["same.mp3"], a["own.txt"], b["own.txt"] = "♪", "♪", "a", "b"
	project := merged(t, merge.Options{}, a, b)
	testkit.Equal(t, "the files", project.Document(t).Files(), []string{
		"a.anno.xml", "a.d.tok.xml", "a.d.tok_pos.xml", "a.no_layer.d.head.xml", "a_const.d.struct.xml", "b.d.tok.xml",
		"b.d.tok_pos.xml",
		"merged.anno.xml", "merged.term.xml", "merged.text.xml", "merged.tok.xml",
		"b.own.txt", "own.txt", "paula_mark.dtd", "paula_struct.dtd", "paula_text.dtd", "same.mp3", "tokmerge.json",
	})
	comesBack(t, project, a, b)
}

func TestDanglingPointersNeverBind(t *testing.T) {
	a, b := sample.Cut("[x] [y]"), sample.Cut("[x] [y]")
	a["d.np.xml"] = sample.List("mark", "np", "d.tok.xml", sample.Mark("m1", "#term_1"))
	a["d.dep.xml"] = sample.List("rel", "dep", "", sample.Rel("r1", "merged.tok.xml#tok_1", "b.d.tok.xml#t1"))
	result, err := merge.Merge(labelled(t, a, b), merge.Options{})
	testkit.Check(t, err)
	testkit.Contains(t, result.Warnings.Error(), `a: d.np.xml:5: m1: the pointer "#term_1" names nothing`)
	testkit.Contains(t, result.Document.Check(0).Error(), "a.d.np.xml:5: m1", "a.d.dep.xml:5: r1")
	comesBack(t, testkit.FilesOf(t, result.Document), a, b)
}

func TestRefusals(t *testing.T) {
	doc := sample.Cut("[x]").Document(t)
	for says, labels := range map[string][]string{
		"no source":         nil,
		"cannot be a label": {"a", "b_c"},
		"are taken":         {"Merged"},
		"have the label":    {"a", "A"},
	} {
		var sources []merge.Source
		for _, label := range labels {
			sources = append(sources, merge.Source{Label: label, Document: doc})
		}
		_, err := merge.Merge(sources, merge.Options{})
		testkit.Fails(t, err, says)
	}
	_, err := merge.Merge([]merge.Source{{Label: "a", Document: doc}}, merge.Options{Tokens: "b"})
	testkit.Fails(t, err, "there are a, terms and maximal")
	_, err = merge.Merge([]merge.Source{{Label: "a"}}, merge.Options{})
	testkit.Fails(t, err, "no document")
}
