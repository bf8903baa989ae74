package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
)

// This file times short records, which come in two orders.

// recordPair writes sentences as JSON Lines: with entities on one tokenization, and shuffled with tags on another.
func recordPair(dir string, count int) (pair, error) {
	const wordsEach, distinct = 21, 3000
	sentences := make([]*text, distinct)
	for i := range sentences {
		sentences[i] = newText(wordsEach, uint64(i))
	}
	write := func(name, key string, side int, order []int, tag func(token int) string) error {
		return writeFile(name, func(printf func(string, ...any)) {
			for _, i := range order {
				t := sentences[i%distinct]
				words, values := []string{fmt.Sprint("n", i)}, []string{tag(0)}
				for k, token := range t.tokens[side] {
					words = append(words, t.body[token[0]:token[1]])
					values = append(values, tag(k+1))
				}
				printf(`{"doc_id": "d%d", "tokens": ["%s"], %q: ["%s"]}`+"\n", i, strings.Join(words, `", "`), key,
					strings.Join(values, `", "`))
			}
		})
	}
	inOrder := make([]int, count)
	for i := range inOrder {
		inOrder[i] = i
	}
	entity := func(token int) string {
		return [...]string{"O", "O", "O", "B-NAME", "I-NAME", "O", "O", "O", "O", "O", "O", "O", "O", "O"}[token%14]
	}
	shuffled := rand.New(rand.NewPCG(1, 1)).Perm(count)
	p := pair{dir + "/ner.jsonl", dir + "/pos.jsonl"}
	return p, errors.Join(write(p[0], "ner_tags", 0, inOrder, entity),
		write(p[1], "pos", 1, shuffled, func(token int) string { return tags[token%len(tags)] }))
}

// records takes pairs from the flags, or makes them of 20,000 records and of ten times as many.
func (b *bench) records(few, many string) error {
	small, err := given(few, func() (pair, error) { return recordPair(b.path("records"), 20_000) })
	if err != nil {
		return err
	}
	large, err := given(many, func() (pair, error) { return recordPair(b.path("more-records"), 200_000) })
	if err != nil {
		return err
	}
	jobs := b.recordJobs(small, "records.zip")
	ours := len(jobs)
	jobs = append(jobs, b.recordJobs(large, "more-records.zip")...)
	script, named := peer("the script", "TOKMERGE_RECORDS_SCRIPT", small, "")
	if named {
		jobs = append(jobs, script)
	}
	costs, err := measure(b.rounds, jobs...)
	if err != nil {
		return err
	}
	fmt.Printf("\nShort records in two orders, and ten times as many\n")
	for i, c := range costs[:ours] {
		fmt.Printf("  %-16s %v → %v  %5.1f × the time", jobs[i].name, c, costs[ours+i], costs[ours+i].over(c))
		if named {
			fmt.Printf("  %5.2f × the script", c.over(costs[2*ours]))
		}
		fmt.Println()
	}
	if named {
		fmt.Printf("  %-16s %v\n", script.name, costs[2*ours])
	}
	_, size, err := small.xmlFiles()
	zip, errZip := os.Stat(b.path("records.zip"))
	if err := errors.Join(err, errZip); err != nil {
		return err
	}
	fmt.Printf("  the zip is %.2f × the inputs\n", float64(zip.Size())/float64(size))
	return nil
}

func (b *bench) recordJobs(p pair, name string) []job {
	inputs, merged := []string{"ner=" + p[0], "pos=" + p[1]}, b.path(name)
	return []job{
		b.tokmerge("merge", name, "merge", inputs[0], inputs[1]),
		b.tokmerge("verify", "", "verify", merged),
		b.tokmerge("verify, inputs", "", "verify", merged, inputs[0], inputs[1]),
		b.tokmerge("split", "split", "split", merged),
		b.tokmerge("compare", "", "compare", merged),
		b.tokmerge("compare, inputs", "", "compare", inputs[0], inputs[1]),
		b.tokmerge("export bio", "", "export", merged, "--to", "bio", "--tokens", "pos", "--layers", "ner"),
		b.tokmerge("export jsonl", "", "export", merged, "--to", "jsonl", "--tokens", "pos", "--layers", "ner"),
		b.tokmerge("export tsv", "", "export", merged, "--to", "tsv"),
		b.tokmerge("export conllu", "", "export", merged, "--to", "conllu", "--source", "pos"),
		b.tokmerge("query", "", "query", merged, `ner:label="NAME" _o_ pos:tok`, "--count"),
	}
}
