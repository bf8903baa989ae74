package cli_test

import (
	"context"
	"os"

	"github.com/tokmerge/tokmerge/cli"
)

func ExampleRun() {
	args := []string{
		"query", "../testdata/example/gold.conllu", `upos="VERB" ->dep[func="obj"] lemma`, "--frequency",
		"#1:lemma,#2:lemma",
	}
	cli.Run(context.Background(), args, os.Stdout, os.Stderr)
	// Output:
	// count	#1:lemma	#2:lemma
	// 2	trust	lab
	// 1	see	moth
}
