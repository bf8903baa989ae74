package align

import (
	"regexp"
	"slices"
	"strings"
)

// This file finds the tokens that stand for no text, or for unknown text. They have lost their marks by then.

var (
	control = regexp.MustCompile(
		`^(\[(CLS|SEP|PAD|BOS|EOS)\]|</?s>|<(pad|bos|eos|cls|sep|(start|end)_of_turn)>|<\|\w+\|>|<｜[\w▁]+｜>)$`)
	placeholder = regexp.MustCompile(`^((?i:\[(UNK|MASK)\]|<(unk|mask|num)>)|@card@|@ord@)$`)
	trace       = regexp.MustCompile(`^(\*([A-Za-z?]+\*)?(-\d+)?|[0Ø∅ø])$`)
)

// doubtfulTraces are also a number, a sign and a word of Danish.
var doubtfulTraces = []string{"0", "*", "Ø", "ø"}

// IsControl reports whether a token is one that a model adds to its input, such as "[CLS]" or "</s>".
func IsControl(form string) bool { return beginsWithOneOf(form, "[<") && control.MatchString(form) }

// OpensInput reports whether a token is the one with which a model's input begins.
func OpensInput(form string) bool { return form == "<s>" || form == "[CLS]" || form == "<bos>" }

// IsSpecial reports whether a token is a control token, or stands for unknown text as "<unk>" does.
func IsSpecial(form string) bool { return IsControl(form) || isPlaceholder(form) }

func isPlaceholder(form string) bool {
	return beginsWithOneOf(form, "[<@") && placeholder.MatchString(form)
}

func isTrace(form string) bool { return beginsWithOneOf(form, "*0\xC3\xE2") && trace.MatchString(form) }

// beginsWithOneOf spares nearly all tokens a regular expression.
func beginsWithOneOf(form, bytes string) bool {
	return form != "" && strings.IndexByte(bytes, form[0]) >= 0
}

// NeedsNoText reports whether a token is of a kind that is rightly empty: a trace, a model's control
// token, or a mark of a boundary by itself.
func NeedsNoText(form string) bool {
	form = strings.Trim(strings.TrimSuffix(form, "</w>"), "▁ĠĊĉ \t\n")
	return form == "" || IsControl(form) || isTrace(form)
}

// judgeModelsTokens finds the control tokens and the placeholders. One that the text has may be meant as it stands.
func (u *units) judgeModelsTokens(text string) {
	inText := map[string]bool{}
	for i, form := range u.surfaces {
		if !IsSpecial(form) {
			continue
		}
		if _, known := inText[form]; !known {
			inText[form] = strings.Contains(text, form)
		}
		switch {
		case IsControl(form) && inText[form]:
			u.roles[i] = optional
		case IsControl(form):
			u.surfaces[i] = ""
		case !inText[form]:
			u.surfaces[i] = unknownSign
			u.roles[i] = unknown
		}
	}
}

// judgeTraces finds the traces and zero morphs. A "0" is a number, unless the file shows that it has traces.
func (u *units) judgeTraces(text string) {
	var traces []int
	for i, form := range u.surfaces {
		if isTrace(form) && !u.isPieceOfWord(i) {
			traces = append(traces, i)
		}
	}
	isSure := func(i int) bool { return !slices.Contains(doubtfulTraces, u.surfaces[i]) }
	hasNoRoom := func(i int) bool { return standTogether(text, u.neighbour(i, -1), u.neighbour(i, +1)) }
	if slices.ContainsFunc(traces, isSure) || slices.ContainsFunc(fewFromAllOver(traces), hasNoRoom) {
		for _, i := range traces {
			u.roles[i] = optional
		}
	}
}

// isPieceOfWord reports whether a model has cut a unit from a longer word. A segmenter also joins zero morphs to
// their words.
func (u *units) isPieceOfWord(i int) bool {
	if !u.marked || u.segments {
		return false
	}
	continues := i > 0 && u.joined[i] && u.surfaces[i-1] != ""
	goesOn := i+1 < len(u.surfaces) && u.joined[i+1] && u.surfaces[i+1] != ""
	return continues || goesOn
}

// neighbour returns the surface beside a unit, past one that is empty or a trace, or "" at an end of the file.
func (u *units) neighbour(i, step int) string {
	for i += step; 0 <= i && i < len(u.surfaces); i += step {
		if form := u.surfaces[i]; form != "" && !isTrace(form) {
			return form
		}
	}
	return ""
}

// standTogether reports whether a text has two words with at most whitespace between them. "" is an end of the text.
func standTogether(text, first, second string) bool {
	if first == "" {
		return strings.HasPrefix(text[skipSpace(text, 0):], second)
	}
	for found := true; found; {
		_, text, found = strings.Cut(text, first)
		rest := text[skipSpace(text, 0):]
		follows := rest == second || second != "" && strings.HasPrefix(rest, second)
		if found && follows {
			return true
		}
	}
	return false
}

// fewFromAllOver returns a few items from all over a list, for a test that searches the whole text.
func fewFromAllOver(all []int) (some []int) {
	const most = 16
	for i := 0; i < len(all); i += 1 + len(all)/most {
		some = append(some, all[i])
	}
	return some
}
