package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
)

// This file has the parts on tools' files.

const taggerWords = 63_000

func (b *bench) taggers(flag string) error {
	p, err := given(flag, func() (pair, error) { return taggerPair(b.path("taggers"), taggerWords) })
	if err != nil {
		return err
	}
	jobs := []job{b.tokmerge("merge", "merged", "merge", "a="+p[0], "b="+p[1])}
	costs, err := b.table("Two tools' files", 0, withRelease(jobs))
	if err != nil {
		return err
	}
	return b.against("CoNLL-Merge", "TOKMERGE_CONLL_MERGE", p, costs[0])
}

// withRelease adds the first job once more, for an earlier binary if one is named.
func withRelease(jobs []job) []job {
	release := os.Getenv("TOKMERGE_RELEASE")
	if release == "" {
		return jobs
	}
	earlier := jobs[0]
	earlier.name = "the release"
	earlier.argv = append([]string{release}, earlier.argv[1:]...)
	return append(jobs, earlier)
}

func (b *bench) scores(flag string) error {
	p, err := given(flag, func() (pair, error) { return pair{}, errors.New("the part scores needs -parses A,B") })
	if err != nil {
		return err
	}
	jobs := []job{b.tokmerge("compare", "", "compare", "a="+p[0], "b="+p[1])}
	if scorer, named := peer("the UD scorer", "TOKMERGE_UD_SCORER", p, b.path("peer")); named {
		jobs = append(jobs, scorer)
	}
	_, err = b.table("Scoring a parser", 0, jobs)
	return err
}

func (t *text) writeRaw(name string) error {
	return writeFile(name, func(printf func(string, ...any)) { printf("%s", t.body) })
}

// writePieces writes each word in pieces of up to four letters, as BERT marks them, and returns their number.
func (t *text) writePieces(name string) (count int, err error) {
	const longest = 4
	err = writeFile(name, func(printf func(string, ...any)) {
		for word := range strings.FieldsSeq(t.body) {
			for mark := ""; word != ""; mark = "##" {
				n := min(len(word), longest)
				printf("%s%s\t%s\n", mark, word[:n], tags[count%len(tags)])
				word = word[n:]
				count++
			}
		}
	})
	return count, err
}

func (b *bench) pieces() error {
	small, large := newText(taggerWords, 0), newText(10*taggerWords, 0)
	count, err := small.writePieces(b.path("pieces.tsv"))
	_, errLarge := large.writePieces(b.path("large-pieces.tsv"))
	err = errors.Join(err, errLarge, small.writeColumns(b.path("words.tsv"), 0),
		small.writeRaw(b.path("raw.txt")), large.writeRaw(b.path("large-raw.txt")))
	if err != nil {
		return err
	}
	costs, err := b.table("Word pieces on their text", 1, []job{
		b.onText("words", "words.tsv", "raw.txt"),
		b.onText("pieces", "pieces.tsv", "raw.txt"),
		b.onText("ten times those", "large-pieces.tsv", "large-raw.txt"),
	})
	if err == nil {
		fmt.Printf("  a piece takes %.2f × a word\n",
			costs[1].over(costs[0])*float64(len(small.tokens[0]))/float64(count))
	}
	return err
}

func (b *bench) spans() error {
	const count, words = 100_000, 3 // in a span
	t := newText(count, 0)
	t.tokens[0] = t.tokens[0][:count]
	t.body = t.body[:t.tokens[0][count-1][1]]
	err := writeFile(b.path("spans.ann"), func(printf func(string, ...any)) {
		for i, token := range t.tokens[0] {
			start, end := token[0], t.tokens[0][min(i+words, count)-1][1]
			printf("T%d\t%s %d %d\t%s\n", i+1, tags[i%len(tags)], start, end, t.body[start:end])
		}
	})
	if err := errors.Join(err, t.writeRaw(b.path("spans.txt")), t.writeColumns(b.path("tokens.tsv"), 0)); err != nil {
		return err
	}
	_, err = b.table("100,000 overlapping spans, and as many tokens with two tags", 0, []job{
		b.onText("tokens", "tokens.tsv", "spans.txt"),
		b.onText("spans", "spans.ann", "spans.txt"),
	})
	return err
}

// inParts returns the job that merges a pair in parts.
func (b *bench) inParts(name, output string, p pair) job {
	return b.tokmerge(name, output, "merge", "a="+p[0], "b="+p[1], "--documents", "50000")
}

func (b *bench) zip() error {
	p, err := taggerPair(b.path("zip"), 2_000_000)
	if err != nil {
		return err
	}
	_, err = b.table("Two million words in parts", 0, []job{
		b.inParts("a folder", "merged", p), b.inParts("a zip", "merged.zip", p),
	})
	return err
}

// large runs each job once, since they take long.
func (b *bench) large() error {
	var costs [2][]cost
	var jobs []job
	for k, words := range []int{2_000_000, 20_000_000} {
		p, err := taggerPair(b.path("large"), words)
		if err != nil {
			return err
		}
		merged := b.path("large.zip")
		jobs = []job{
			b.inParts("merge", "large.zip", p),
			b.tokmerge("verify", "", "verify", merged),
			b.tokmerge("compare", "", "compare", merged),
			b.tokmerge("export tsv", "", "export", merged, "--to", "tsv"),
			b.tokmerge("export bio", "", "export", merged, "--to", "bio", "--layers", "b:pos"),
		}
		costs[k], err = measure(1, jobs...)
		if err != nil {
			return err
		}
	}
	fmt.Printf("\n2 and 20 million words in parts, in a zip\n")
	for i, j := range jobs {
		fmt.Printf("  %-16s %v → %v  %5.1f × the time\n", j.name, costs[0][i], costs[1][i],
			costs[1][i].over(costs[0][i]))
	}
	return nil
}
