package records

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/jsontree"
	"github.com/tokmerge/tokmerge/internal/restore"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file has the shapes whose records are tokens, without a text.

// A word is a token with what it says of its head.
type word struct {
	node            analysis.Node
	id, head, label string
}

func (r *reader) dependencies(words []word) {
	byID := map[string]analysis.Node{}
	for _, w := range words {
		byID[w.id] = w.node
	}
	for _, w := range words {
		if head, ok := byID[w.head]; ok && w.head != "" && head != w.node {
			r.DeriveDependency(head, w.node, w.label)
		}
	}
}

// token adds a token whose form is a string of the record.
func (r *reader) token(form *jsontree.Value, t analysis.Token) analysis.Node {
	t.Form = textOf(form)
	t.Line = r.line(form)
	n := r.Add(t)
	r.hole(form, restore.HoleForm, n, "")
	return n
}

func (r *reader) sentence(first int) {
	if n, ok := r.Sentence(first); ok {
		r.Derive(n)
	}
}

// noteOffsets notes where the last token says that it lies.
func (r *reader) noteOffsets(start, end *jsontree.Value) {
	from, startOK := start.Int()
	to, endOK := end.Int()
	if startOK && endOK {
		r.given = append(r.given, standoff.Span{Start: from, End: to})
	}
}

func allOf(list []*jsontree.Value, test func(*jsontree.Value) bool) bool {
	return !slices.ContainsFunc(list, func(v *jsontree.Value) bool { return !test(v) })
}

func isString(v *jsontree.Value) bool { return v.Is(jsontree.String) }

func hasTokenList(record *jsontree.Value) bool {
	tokens := record.Get("tokens", "words")
	return tokens.Is(jsontree.Array) && allOf(tokens.Items, isString) &&
		(len(tokens.Items) > 0 || record.Get("text") == nil)
}

// tokenList reads a list of tokens, and as their features all other lists that are as long.
func (r *reader) tokenList(record *jsontree.Value) error {
	first, tokens := r.Len(), record.Get("tokens", "words")
	for _, form := range tokens.Items {
		r.Word(textOf(form), r.line(form))
	}
	r.sentence(first)
	for _, list := range record.Items {
		if list == tokens || len(list.List()) != len(tokens.Items) {
			continue
		}
		name := strings.TrimSuffix(strings.TrimSuffix(list.Key, "_tags"), "_labels")
		if name == "ner" && list.At(0).Is(jsontree.Literal) {
			r.numbered.Add(func() fault.Problem {
				return fault.AtLine(r.line(list),
					"%s are numbers, whose names this file does not have, so they give no spans; "+
						"save the names in their place", list.Key).AsWarning()
			})
		}
		r.tokenFeatures(first, name, list)
	}
	if len(tokens.Items) > 0 {
		r.listHole(tokens, restore.HoleForm, r.Token(first), "")
	}
	return nil
}

func isCoreNLP(record *jsontree.Value) bool {
	sentences := record.Get("sentences")
	return sentences.Is(jsontree.Array) && allOf(sentences.Items, func(s *jsontree.Value) bool {
		tokens := s.Get("tokens")
		return tokens.Is(jsontree.Array) && allOf(tokens.Items, func(t *jsontree.Value) bool {
			return isString(t.Get("word"))
		})
	})
}

var coreNLPNames = map[string]string{
	"index": "", "originalText": "", "characterOffsetBegin": "", "characterOffsetEnd": "", "before": "", "after": "",
}

func (r *reader) coreNLP(record *jsontree.Value) error {
	var sentences []terms.Run
	for _, s := range record.Get("sentences").Items {
		first := r.Len()
		for _, t := range s.Get("tokens").Items {
			n := r.token(t.Get("word"), analysis.Token{
				Surface: cmp.Or(textOf(t.Get("originalText")), textOf(t.Get("word"))),
			})
			r.noteOffsets(t.Get("characterOffsetBegin"), t.Get("characterOffsetEnd"))
			if after := t.Get("after"); isString(after) && terms.Blank(after.Text) {
				r.SetAfter(r.Len()-1, textOf(after))
			}
			r.features(n, t, coreNLPNames)
		}
		r.sentence(first)
		sentences = append(sentences, terms.Run{First: first, Last: r.Len() - 1})
		r.coreNLPSentence(s, sentences[len(sentences)-1])
	}
	return r.coreNLPChains(record.Get("corefs"), sentences)
}

// tokensAt returns the tokens of a sentence from one index up to another, which count from origin.
func tokensAt(sentence terms.Run, start, end *jsontree.Value, origin int) (terms.Run, bool) {
	from, startOK := start.Int()
	to, endOK := end.Int()
	run := terms.Run{First: sentence.First + from - origin, Last: sentence.First + to - origin - 1}
	return run, startOK && endOK && origin <= from && from < to && to-origin <= sentence.Len()
}

func (r *reader) coreNLPSentence(s *jsontree.Value, tokens terms.Run) {
	for _, d := range s.Get("basicDependencies").List() {
		head, _ := d.Get("governor").Int()
		own, _ := d.Get("dependent").Int()
		if min(head, own) > 0 && max(head, own) <= tokens.Len() {
			r.DeriveDependency(r.Token(tokens.First+head-1), r.Token(tokens.First+own-1), textOf(d.Get("dep")))
		}
	}
	for _, m := range s.Get("entitymentions").List() {
		if run, ok := tokensAt(tokens, m.Get("tokenBegin"), m.Get("tokenEnd"), 0); ok {
			n := r.Mark(analysis.Spans("ner"), run)
			r.Derive(n)
			r.Label(n, textOf(m.Get("ner")))
		}
	}
}

func (r *reader) coreNLPChains(chains *jsontree.Value, sentences []terms.Run) error {
	if !chains.Is(jsontree.Object) {
		return nil
	}
	linked := r.NewChains()
	for _, chain := range chains.Items {
		entity := textOf(&jsontree.Value{Text: chain.Key})
		for _, m := range chain.List() {
			n, _ := m.Get("sentNum").Int()
			if n < 1 || n > len(sentences) {
				return r.errorAt(m, "this mention is in no sentence of the document")
			}
			run, ok := tokensAt(sentences[n-1], m.Get("startIndex"), m.Get("endIndex"), 1)
			if !ok {
				return r.errorAt(m, "this mention does not lie inside its sentence")
			}
			linked.Add(r.Mark(analysis.Plain(analysis.MentionLayer), run), entity, "")
		}
	}
	return nil
}

// isStanza reports whether a record is a list of sentences, each a list of words.
func isStanza(record *jsontree.Value) bool {
	return len(record.List()) > 0 && allOf(record.Items, func(s *jsontree.Value) bool {
		return len(s.List()) > 0 && allOf(s.Items, func(w *jsontree.Value) bool {
			return isString(w.Get("text")) && w.Get("id") != nil
		})
	})
}

var stanzaNames = map[string]string{"id": "", "head": "", "start_char": "", "end_char": "", "misc": ""}

func (r *reader) stanza(record *jsontree.Value) error {
	for _, s := range record.Items {
		first := r.Len()
		var words []word
		for rest := s.Items; len(rest) > 0; {
			var multiword *jsontree.Value
			own := rest[:1]
			from, _ := rest[0].Get("id").At(0).Int()
			to, _ := rest[0].Get("id").At(1).Int()
			if from < to {
				if from < 1 || to-from+1 >= len(rest) {
					return r.errorAt(rest[0], "the words of this multiword token do not follow it")
				}
				multiword, rest = rest[0], rest[1:]
				own = rest[:to-from+1]
			}
			words = append(words, r.stanzaToken(multiword, own)...)
			rest = rest[len(own):]
		}
		r.sentence(first)
		r.dependencies(words)
	}
	return nil
}

// stanzaToken adds a word, or the words of a multiword token, which all cover it.
func (r *reader) stanzaToken(multiword *jsontree.Value, own []*jsontree.Value) (words []word) {
	token, first := cmp.Or(multiword, own[0]), r.Len()
	surface := textOf(token.Get("text"))
	for i, w := range own {
		t := analysis.Token{Surface: surface}
		if i > 0 {
			t = analysis.Token{Shares: true}
		}
		n := r.token(w.Get("text"), t)
		r.noteOffsets(token.Get("start_char"), token.Get("end_char"))
		words = append(words, word{
			n, cmp.Or(w.Get("id").At(0), w.Get("id")).Scalar(), w.Get("head").Scalar(), textOf(w.Get("deprel")),
		})
		if i == 0 && multiword != nil { // Stanza tags the token, and not its words
			r.feature(n, "ner", multiword.Get("ner"))
		}
		r.features(n, w, stanzaNames)
	}
	if multiword != nil {
		n := r.Mark(analysis.Plain("mwt"), terms.Run{First: first, Last: r.Len() - 1})
		r.feature(n, "surface", multiword.Get("text"))
	}
	return words
}
