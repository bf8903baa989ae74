package records

import (
	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file reads what CoreNLP says of sentences and documents.

func isCoreNLP(record *value) bool {
	first := record.Get("sentences").At(0)
	return isObject(first) && (first.Get("tokens").At(0).Get("word") != nil || record.Get("corefs") != nil)
}

// tokensAt returns the tokens of a sentence from one index up to another, which count from origin.
func tokensAt(sentence terms.Run, start, end *value, origin int) (terms.Run, bool) {
	from, startOK := number(start)
	to, endOK := number(end)
	run := terms.Run{First: sentence.First + from - origin, Last: sentence.First + to - origin - 1}
	return run, startOK && endOK && origin <= from && from < to && to-origin <= sentence.Len()
}

// readSentenceObject reads the members of a sentence other than its words.
func (r *reader) readSentenceObject(s sentence, tokens terms.Run) {
	if s.object == nil {
		return
	}
	for _, member := range s.object.Items {
		switch member.Key {
		case s.list.Key:
		case "basicDependencies", "basic-dependencies":
			r.readBasicDependencies(member, tokens)
		case "entitymentions":
			r.readEntityMentions(member, tokens)
		case "parse", "sentiment":
			r.unreadKey(member.Key, member)
		default:
			if member.At(0).Get("governor") != nil {
				r.Note(r.line(member), "a list of enhanced dependencies")
			} else {
				r.account(member.Key, member)
			}
		}
	}
}

func (r *reader) readBasicDependencies(list *value, tokens terms.Run) {
	for _, d := range list.List() {
		head, hasHead := number(d.Get("governor"))
		own, _ := number(d.Get("dependent"))
		switch {
		case !hasHead || head < 0 || own < 1 || max(head, own) > tokens.Len():
			r.Unread(r.line(d), "a dependency between words that its sentence lacks")
		case head > 0:
			r.DeriveDependency(r.Token(tokens.First+head-1), r.Token(tokens.First+own-1), textOf(d.Get("dep")))
		}
	}
}

func (r *reader) readEntityMentions(list *value, tokens terms.Run) {
	if !isCoreNLP(r.value) && isArray(lookUp(r.value, "ner")) { // One layer cannot be both derived and written back.
		r.unreadKey(list.Key, list)
		return
	}
	for _, m := range list.List() {
		run, ok := tokensAt(tokens, m.Get("tokenBegin"), m.Get("tokenEnd"), 0)
		if !ok {
			r.Unread(r.line(m), "an entity mention that does not lie in its sentence")
			continue
		}
		n := r.Mark(analysis.Spans("ner"), run)
		r.Derive(n)
		r.Label(n, textOf(m.Get("ner")))
	}
}

func (r *reader) readCoreNLPChains(chains *value, sentences []terms.Run) error {
	if !isObject(chains) {
		r.account("corefs", chains)
		return nil
	}
	linked := r.NewChains()
	for _, chain := range chains.Items {
		for _, m := range chain.List() {
			n, _ := m.Get("sentNum").Int()
			if n < 1 || n > len(sentences) {
				return r.errorAt(m, "this mention is in no sentence of the document")
			}
			run, ok := tokensAt(sentences[n-1], m.Get("startIndex"), m.Get("endIndex"), 1)
			if !ok {
				return r.errorAt(m, "this mention does not lie inside its sentence")
			}
			linked.Add(r.Mark(analysis.Plain(analysis.MentionLayer), run), legal(chain.Key), "")
		}
	}
	return nil
}
