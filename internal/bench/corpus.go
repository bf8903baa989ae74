package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// A text is made-up words with two tokenizations that conflict at about one word in twenty.
type text struct {
	body   string
	tokens [2][][2]int32
}

func newText(words int, seed uint64) *text {
	random := rand.New(rand.NewPCG(seed, 1))
	syllables := strings.Fields("an ber co di e fa gin ho is ju ka lo men nu or pe qui ra so tu ve wo")
	var b strings.Builder
	t := new(text)
	for i := range words {
		start := int32(b.Len())
		for range 1 + random.IntN(3) {
			b.WriteString(syllables[random.IntN(len(syllables))])
		}
		end := int32(b.Len())
		if random.IntN(20) == 0 {
			b.WriteString("n't")
			t.tokens[0] = append(t.tokens[0], [2]int32{start, end}, [2]int32{end, end + 3})
			t.tokens[1] = append(t.tokens[1], [2]int32{start, end + 1}, [2]int32{end + 1, end + 2},
				[2]int32{end + 2, end + 3})
		} else {
			t.tokens[0], t.tokens[1] = append(t.tokens[0], [2]int32{start, end}),
				append(t.tokens[1], [2]int32{start, end})
		}
		if i+1 < words {
			b.WriteByte(' ')
		}
	}
	t.body = b.String()
	return t
}

var tags = strings.Fields("NN VBZ DT IN JJ NNS RB PRP VBD CC")

// writeFile streams a file, so that this program stays small: a child starts out with its parent's
// peak of memory.
func writeFile(name string, write func(printf func(string, ...any))) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	f, err := os.Create(name)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(f)
	write(func(format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }) // Flush reports it
	return errors.Join(w.Flush(), f.Close())
}

// writePAULA writes one side as tokens with tags and chunks. A rich document also has what makes up
// most of a published corpus: more features, a tree and dependencies.
func (t *text) writePAULA(dir string, side int, rich bool) error {
	tokens := t.tokens[side]
	var errs []error
	layer := func(name, list, attributes string, n int, item func(printf func(string, ...any), i int)) {
		errs = append(errs, writeFile(filepath.Join(dir, "doc."+name+".xml"), func(printf func(string, ...any)) {
			printf("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<paula version=\"1.1\">\n<header "+
				"paula_id=\"doc.%s\"/>\n", name)
			if list == "body" {
				printf("<body>%s</body>\n</paula>\n", t.body)
				return
			}
			printf("<%s xmlns:xlink=\"http://www.w3.org/1999/xlink\" %s>\n", list, attributes)
			for i := 1; i <= n; i++ {
				item(printf, i)
			}
			printf("</%s>\n</paula>\n", list)
		}))
	}
	features := func(name, base, id string, n int) {
		layer(base+"_"+name, "featList", `type="`+name+`" xml:base="doc.`+base+`.xml"`, n,
			func(printf func(string, ...any), i int) {
				printf("<feat xlink:href=\"#%s_%d\" value=\"%s\"/>\n", id, i, tags[(i*i+side)%len(tags)])
			})
	}
	layer("text", "body", "", 0, nil)
	layer("tok", "markList", `type="tok" xml:base="doc.text.xml"`, len(tokens),
		func(printf func(string, ...any), i int) {
			printf("<mark id=\"tok_%d\" xlink:href=\"#xpointer(string-range(//body,'',%d,%d))\"/>\n", i,
				tokens[i-1][0]+1,
				tokens[i-1][1]-tokens[i-1][0])
		})
	features("pos", "tok", "tok", len(tokens))
	layer("chunk", "markList", `type="chunk" xml:base="doc.tok.xml"`, len(tokens)/5,
		func(printf func(string, ...any), i int) {
			printf("<mark id=\"chunk_%d\" xlink:href=\"#xpointer(id('tok_%d')/range-to(id('tok_%d')))\"/>\n", i, 5*i-4,
				5*i)
		})
	if rich {
		for k := range 12 {
			features(fmt.Sprint("feature", k), "tok", "tok", len(tokens))
		}
		layer("const", "structList", `type="const"`, len(tokens), func(printf func(string, ...any), i int) {
			printf("<struct id=\"const_%d\">\n<rel id=\"a_%[1]d\" type=\"edge\" "+
				"xlink:href=\"doc.tok.xml#tok_%[1]d\"/>\n", i)
			if i%10 != 0 && i < len(tokens) {
				printf("<rel id=\"b_%d\" type=\"edge\" xlink:href=\"#const_%d\"/>\n", i, i+1)
			}
			printf("</struct>\n")
		})
		features("cat", "const", "const", len(tokens))
		layer("dep", "relList", `type="dep"`, len(tokens)-1, func(printf func(string, ...any), i int) {
			printf("<rel id=\"dep_%d\" xlink:href=\"doc.tok.xml#tok_%[1]d\" target=\"doc.tok.xml#tok_%d\"/>\n", i, i+1)
		})
		features("func", "dep", "dep", len(tokens)-1)
	}
	return errors.Join(errs...)
}

func (t *text) writeColumns(name string, side int) error {
	return writeFile(name, func(printf func(string, ...any)) {
		for i, token := range t.tokens[side] {
			form := t.body[token[0]:token[1]]
			printf("%s\t%s\t%[1]s\n", form, tags[(i*i+side)%len(tags)])
			if i%20 == 19 {
				printf("\n")
			}
		}
	})
}

// A pair is two inputs of one text.
type pair [2]string

// paulaPair writes two corpora, or two documents if documents is 0.
func paulaPair(dir string, documents, words int) (pair, error) {
	p := pair{filepath.Join(dir, "a"), filepath.Join(dir, "b")}
	for d := range max(1, documents) {
		t, name := newText(words, uint64(d)), ""
		if documents > 0 {
			name = fmt.Sprint("doc", d)
		}
		for side := range p {
			if err := t.writePAULA(filepath.Join(p[side], name), side, side == 0 && documents > 0); err != nil {
				return p, err
			}
		}
	}
	return p, nil
}

func taggerPair(dir string, words int) (pair, error) {
	t, p := newText(words, 0), pair{filepath.Join(dir, "a.tsv"), filepath.Join(dir, "b.tsv")}
	return p, errors.Join(t.writeColumns(p[0], 0), t.writeColumns(p[1], 1))
}
