package sample

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
)

// A Random makes texts and analyses.
type Random struct {
	*rand.Rand
	// Wild allows tokens that are empty, blank, overlapping or out of order.
	Wild bool
}

// Each runs a subtest for each of n seeds, or of as many as TOKMERGE_SEEDS says. Odd ones are wild.
func Each(t *testing.T, n int, test func(*testing.T, *Random)) {
	t.Helper()
	if more, err := strconv.Atoi(os.Getenv("TOKMERGE_SEEDS")); err == nil {
		n = more
	}
	for seed := range uint64(n) {
		if !t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			test(t, &Random{rand.New(rand.NewPCG(seed, 0)), seed%2 == 1})
		}) {
			return
		}
	}
}

// Pick returns one of some choices.
func Pick[T any](r *Random, choices ...T) T { return choices[r.IntN(len(choices))] }

// OneIn is true once in n times.
func (r *Random) OneIn(n int) bool { return r.IntN(n) == 0 }

// Texts returns a short text, and now and then another that is nothing like it.
func (r *Random) Texts() []string {
	texts := []string{r.text("a", "b", "ab", "'", "é", "語", "😀", "&", "<")}
	if r.OneIn(5) {
		texts = append(texts, "7 "+r.text("1", "23", "4", "5"))
	}
	return texts
}

func (r *Random) text(pieces ...string) string {
	text := Pick(r, "", "", " ") + pieces[0]
	for range r.IntN(16) {
		text += Pick(r, "", "", "", " ", " ", "\n ") + Pick(r, pieces...)
	}
	return text + Pick(r, "", "", "\n")
}

// spans cuts a text, and leaves some of it out.
func (r *Random) spans(text []rune) (spans [][2]int) {
	blank := func(i int) bool { return text[i] == ' ' || text[i] == '\n' }
	for start := 0; start < len(text); {
		end := min(len(text), start+1+r.IntN(4))
		if !r.OneIn(8) && (r.Wild || !blank(start) && !blank(end-1)) {
			spans = append(spans, [2]int{start, end})
		} else {
			end = start + 1
		}
		for r.Wild && r.OneIn(7) {
			spans = append(spans, Pick(r, [2]int{end, end}, [2]int{end, end}, [2]int{start, end},
				[2]int{r.IntN(end), end}))
		}
		start = end
	}
	if r.Wild && r.OneIn(4) {
		r.Shuffle(len(spans), func(i, j int) { spans[i], spans[j] = spans[j], spans[i] })
	}
	return spans
}

// Analysis returns a document on some texts, with tokens, markables (some with gaps), trees,
// relations, and features of them all. Its files are spelled in various ways.
func (r *Random) Analysis(texts ...string) testkit.Files {
	files := testkit.Files{}
	for i, text := range texts {
		r.analyse(files, string(rune('d'+i)), text)
	}
	for name, data := range files {
		if !strings.Contains(name, "text") {
			data = strings.ReplaceAll(data, "/>\n<", Pick(r, "/>\n<", "/>\n<", "/><", " />\n\t<", "/><!-- c -->\r\n<"))
		}
		files[name] = data
	}
	return files
}

func (r *Random) analyse(files testkit.Files, stem, text string) {
	tok, marks, structs, relations := stem+".tok.xml", stem+".chunk.xml", "tree."+stem+".const.xml", stem+".dep.xml"
	features := func(base, name string, ids []string, values ...string) {
		var items []string
		for _, id := range ids {
			if !r.OneIn(6) {
				items = append(items, Feat("#"+id, Pick(r, values...)))
			}
		}
		files[strings.TrimSuffix(base, ".xml")+"_"+name+".xml"] = List("feat", name, base, items...)
	}
	files[stem+".text.xml"] = Text(text)
	var ids, items []string
	spans := r.spans([]rune(text))
	numbers := r.Perm(len(spans)) // ranges follow the file, whatever the ids say
	if !r.OneIn(4) {
		slices.Sort(numbers)
	}
	for i, span := range spans {
		ids = append(ids, fmt.Sprint(Pick(r, "t", "t", "t", "t", "tok_"), numbers[i]+1))
		items = append(items, Token(ids[i], span[0], span[1]))
	}
	// Such tokens may fit UTF-16 as well, so the file says what it counts.
	files[tok] = strings.Replace(List("mark", "tok", stem+".text.xml", items...), "<paula",
		`<?tokmerge offsets="codepoints"?><paula`, 1)
	features(tok, "pos", ids, "N", "V", `"&`)
	if len(ids) == 0 {
		return
	}
	tokens := ids

	ids, items = nil, nil
	for i := range r.IntN(5) {
		ids = append(ids, fmt.Sprint("m", i))
		items = append(items, Mark(ids[i], r.pointer(tokens)))
	}
	files[marks] = List("mark", "chunk", tok, items...)
	features(marks, "kind", ids, "A", "B")

	var nodes, edges []string
	for _, id := range tokens {
		nodes = append(nodes, tok+"#"+id)
	}
	for _, id := range ids {
		nodes = append(nodes, marks+"#"+id)
	}
	ids, items = nil, nil
	for i := range r.IntN(6) {
		ids = append(ids, fmt.Sprint("s", i))
		var children []string
		for k, at := 0, r.IntN(len(nodes)); k < 3 && at < len(nodes); k, at = k+1, at+Pick(r, 1, 1, 2, 9) {
			children = append(children, nodes[at])
			edges = append(edges, fmt.Sprint(ids[i], ".", k+1))
		}
		items = append(items, Struct(ids[i], children...))
		nodes = append(nodes, structs+"#"+ids[i])
	}
	files[structs] = List("struct", "const", "", items...)
	features(structs, "cat", ids, "NP", "VP")
	features(structs, "func", edges, "SB", "OA")

	ids, items = nil, nil
	for i := range r.IntN(7) {
		ids = append(ids, fmt.Sprint("r", i))
		items = append(items, Rel(ids[i], Pick(r, nodes...), tok+"#"+Pick(r, tokens...)))
	}
	files[relations] = List("rel", "dep", "", items...)
	features(relations, "func", ids, "SB", "OA")
}

// pointer names some tokens in one of the forms that corpora have.
func (r *Random) pointer(ids []string) string {
	var parts []string
	for at := r.IntN(len(ids)); at < len(ids) && (parts == nil || r.OneIn(2)); at += 1 + r.IntN(2) {
		if last := min(len(ids)-1, at+r.IntN(4)); r.OneIn(2) {
			parts = append(parts, Range(ids[at], ids[last]))
			at = last
		} else {
			parts = append(parts, "#"+ids[at])
		}
	}
	if r.OneIn(3) {
		return "(" + strings.Join(parts, ",") + ")"
	}
	return strings.Join(parts, " ")
}
