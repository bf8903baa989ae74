package main

import (
	"errors"
	"fmt"
	"strings"
)

// writeRespelled writes the tokens of a text as respell gives them.
func (t *text) writeRespelled(name string, respell func(i int, form string) string) error {
	return writeFile(name, func(printf func(string, ...any)) {
		for i, token := range t.tokens[0] {
			printf("%s\t%s\n", respell(i, t.body[token[0]:token[1]]), tags[i%len(tags)])
			if i%20 == 19 {
				printf("\n")
			}
		}
	})
}

func asItIs(_ int, form string) string { return form }

// asLemma gives every second word another ending, and makes one in twenty another word.
func asLemma(i int, form string) string {
	switch {
	case i%20 == 0:
		return "be"
	case i%2 == 0:
		return form[:max(1, len(form)-1)] + "en"
	}
	return form
}

func inCyrillic(_ int, form string) string {
	letters := []rune("абцдефгхийклмнопкрстуввхыз")
	return strings.Map(func(r rune) rune {
		if r < 'a' || r > 'z' {
			return r
		}
		return letters[r-'a']
	}, form)
}

func (b *bench) respelled() error {
	small, large := newText(taggerWords, 0), newText(10*taggerWords, 0)
	err := errors.Join(
		small.writeRaw(b.path("raw.txt")), large.writeRaw(b.path("large-raw.txt")),
		small.writeRespelled(b.path("exact.tsv"), asItIs), small.writeRespelled(b.path("lemmas.tsv"), asLemma),
		small.writeRespelled(b.path("cyrillic.tsv"), inCyrillic), large.writeRespelled(b.path("large.tsv"), asLemma))
	if err != nil {
		return err
	}
	jobs := []job{
		b.onText("exact", "exact.tsv", "raw.txt"),
		b.onText("lemmas", "lemmas.tsv", "raw.txt"),
		b.onText("another script", "cyrillic.tsv", "raw.txt"),
		b.onText("ten times the lemmas", "large.tsv", "large-raw.txt"),
	}
	costs, err := b.table("Respelled words on their text", 0, withRelease(jobs))
	if err == nil {
		fmt.Printf("  ten times the text takes %.1f × the time\n", costs[3].over(costs[1]))
	}
	return err
}
