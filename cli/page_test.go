package cli_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/tokmerge/tokmerge/internal/testkit"
)

// A tab is a page in headless Chromium.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func browse(t *testing.T) tab {
	t.Helper()
	browser := testkit.Program(t, "chromium", "chromium-browser", "google-chrome")
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(browser), chromedp.WindowSize(1200, 800), chromedp.DisableGPU,
		chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return tab{t, ctx}
}

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	testkit.Check(p.t, chromedp.Do(p.ctx, actions...))
}

// open shows the merge of two files of columns.
func (p tab) open(a, b string) {
	p.t.Helper()
	dir := testkit.Files{"a.tsv": a, "b.tsv": b}.Write(p.t, p.t.TempDir())
	run(p.t, "export", merged(p.t, filepath.Join(dir, "a.tsv"), filepath.Join(dir, "b.tsv")), "--to", "html", "-o",
		filepath.Join(dir, "page.html"))
	p.do(chromedp.Navigate("file://" + filepath.ToSlash(dir) + "/page.html"))
}

// is checks an expression, in which all(SELECTOR) gives elements, and texts(SELECTOR) their texts.
func (p tab) is(expression, want string) {
	p.t.Helper()
	got, err := chromedp.Run(p.ctx, chromedp.Evaluate[string](`{
		const all = (selector) => [...document.querySelectorAll(selector)];
		const texts = (selector) => all(selector).map((e) => e.textContent).join("|");
		const box = (selector, n = 0) => all(selector)[n].getBoundingClientRect();
		String(`+expression+`)
	}`))
	testkit.Check(p.t, err)
	testkit.Equal(p.t, expression, got, want)
}

func TestThePage(t *testing.T) {
	p := browse(t)

	p.open("does\tVBZ\nn't\tRB\ngo\tVB\nNew\tNNP\nYork\tNNP\n", "doesn\tNN\n'\tPOS\nt\tNN\ngo\tNN\nNew_York\tNNP\n")
	p.is(`texts("#comparison table:not(.scores) td")`, "1|NewYork|New York|1|doesn't|doesn't|1|VB|NN")
	p.is(`texts(".term")`, "does|n|'|t|go|New|York")
	// Doesn.
	p.is(`[box(".token", 2).left - box(".term", 0).left, box(".token", 2).right - box(".term", 1).right]`, "0,0")
	p.is(`getComputedStyle(all(".conflict")[0], "::after").content`, `"conflict"`)
	p.is(`texts("#status")`, "2 conflicts")
	p.do(chromedp.KeyEvent("n"), chromedp.Click("#next"))
	p.is(`texts("#status") + ": " + texts(".current .term")`, "2 of 2: New|York")
	p.do(chromedp.Click(".source:first-child label:nth-child(2) input"))
	p.is(`texts(".tag")`, "NN|POS|NN|NN|NNP")
	p.do(chromedp.Click(".source:last-child input"))
	p.is(`texts("#status") + ": " + texts(".token")`, "0 conflicts: does|n't|go|New|York")

	// Markup stays text, in the grid and in the comparison.
	const markup = `</script><img/src=x/onerror="document.title=1">`
	p.open("word\tpos\t<i>\n"+markup+"\t<b>\tx\n<!--\t&amp;\tx\n", markup+"\t<u>\n<!\tX\n--\tX\n")
	p.is(`texts(".term")`, markup+"|<!|--")
	p.is(`texts(".tag")`, "<b>|<u>|&amp;|X|X")
	p.is(`all("img, b, i, u").length + " " + document.title`, "0 merged · tokmerge")
	p.is(`texts("#layers label") + " " + texts("#comparison td bdi")`, "a|pos|<i>|b|pos <!--|<!--|<b>|<u>")

	p.open("ו\tCC\nבית\tNN\nגדול\tJJ\n", "ובית\tNN\nגדול\tJJ\n")
	p.is(`box(".term", 0).left > box(".term", 1).left && box(".term", 1).left > box(".term", 2).left`, "true")
	p.is(`box(".piece", 0).left > box(".piece", 1).left`, "true")
	p.open("猫\tN\nです\tV\n", "猫です\tN\n")
	p.is(`all("main")[0].lang`, "ja")

	// Of a long text only what is near is built, and a jump builds the rest as needed.
	long := strings.Repeat("word\tNN\n", 60_000)
	p.open(long+"can\tMD\nnot\tRB\n", long+"cannot\tMD\n")
	p.is(`all(".term").length < 2000`, "true")
	p.do(chromedp.KeyEvent("n"))
	p.is(`texts(".current .term") + " " + (box(".current").top > 0 && box(".current").bottom < innerHeight)`,
		"can|not true")
}

// show opens what a command writes.
func (p tab) show(args ...string) {
	p.t.Helper()
	name := filepath.Join(p.t.TempDir(), "page.html")
	run(p.t, append(args, "-o", name)...)
	p.do(chromedp.Navigate("file://" + filepath.ToSlash(name)))
}

func TestTreesSpansAndMatchesOnThePage(t *testing.T) {
	p := browse(t)
	example := func(name string) string { return testkit.Path("testdata/example/" + name) }

	trees := merged(t, example("high.ptb"), example("low.ptb"))
	p.show("export", trees, "--to", "html")
	p.is(`texts(".caption button") + " " + all("svg").length`, "Trees|Trees differ|Trees 0")
	p.do(chromedp.KeyEvent("d"))
	p.is(`texts("figcaption") + " " + texts(".lacking") + " " + all(".edge.differs").length`,
		"high: phrases|low: phrases NP 4")
	p.do(chromedp.KeyEvent("t"))
	p.is(`texts("figure:first-child .word").slice(0, 10) + " " + all(".differs path").length`, "Dr.|Okafor 0")

	parses := merged(t, example("gold.conllu"), example("parser.conllu"))
	p.show("export", parses, "--to", "html")
	p.do(chromedp.KeyEvent("d"))
	p.is(`texts(".arc.differs text")`, "obl|nmod")

	p.show("query", parses, `gold:lemma="trust" ->dep[func="obj"] tok`, "--page")
	p.is(`texts("#status") + ": " + texts(".matched")`, "2 matches: trust|lab|trust|labs")
	p.is(`texts(".caption bdi")`, "merged, sentence 1|merged, sentence 3")

	p.show("export", testkit.Path("internal/codec/testdata/mentions.conllu"), "--to", "html")
	p.is(`texts(".bar.opens") + " " + texts("#metadata td")`, "person|animal|person|person fable")
	p.is(`all(".bar")[0].click() ?? "clicked"`, "clicked")
	p.is(`all(".lit.opens").map((e) => e.title).join("|")`,
		"mentions person: Ada Okafor|mentions person: She|mentions person: her")

	p.show("export", testkit.Path("internal/codec/testdata/words.conllu"), "--to", "html")
	p.is(`texts("#r5 .term") + " " + texts("#r5 .token")`, "zum zu|dem")
}
