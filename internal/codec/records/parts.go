package records

import "slices"

// This file takes a record apart.

func newField(member *value, hints hints) *field {
	f := &field{key: member.Key, value: member, hint: hints.of(member.Key)}
	finder{f, hints}.walk(member, context{})
	return f
}

// isTagList reports whether a member has a value for each token of a body.
func (b *body) isTagList(member *value) bool {
	if isScalars(member) {
		return len(member.Items) == len(b.forms) && len(b.forms) > 0 && !b.guessed
	}
	if len(b.starts) == 0 || len(member.List()) != len(b.starts) {
		return false
	}
	for i, tags := range member.Items {
		if room := b.sentence(i); !isScalars(tags) || len(tags.Items) != room.End-room.Start {
			return false
		}
	}
	// With one sentence of three tokens, [[0, 1, "PER"]] is as long, but its values are not of one kind.
	items := flat(member)
	return !slices.ContainsFunc(items, isString) || !slices.ContainsFunc(items, isOffset)
}

// parts is a record taken apart.
type parts struct {
	tags   []*value // lists with a value for each token
	fields []*field // that may have offsets
	others []*value // members that have neither
}

// split takes a record apart. It leaves out the text, and tokens that have no offsets.
func (l *Layout) split(record *value, b *body, hints hints) (p parts) {
	if l.LacksText() && isArray(record) {
		f, _ := l.fieldOfRecord(record, hints)
		return parts{fields: []*field{f}}
	}
	text, tokens := l.text(record), l.tokens(record)
	if tokens == record {
		return p
	}
	if l.quotes(wholeRecord) {
		f, others := l.fieldOfRecord(record, hints)
		return parts{fields: []*field{f}, others: others}
	}
	restating := restatingTokens(record)
	isTask, onlyWords := isTask(record), isCoreNLP(record) && l.Tokens == tokenObjects
	for _, member := range membersOf(record) {
		switch {
		case member == text || member == tokens && l.Tokens != tokenOffsets:
		case isTask:
			p.fields = append(p.fields, l.taskFields(member, hints)...)
		case onlyWords && member.Key == "corefs":
		case !isContainer(member) || onlyWords || isExtension(member) || slices.Contains(member.Items, text):
			p.others = append(p.others, member)
		case l.hasOtherWords(record, member):
			p.others = append(p.others, member)
		case slices.Contains(restating, member):
		case b.isTagList(member):
			p.tags = append(p.tags, member)
		case hints.of(member.Key).metadata:
		case l.quotes(member.Key):
			f := l.quotedField(member.Key, member, hints)
			f.takeClassesBeside(record, hints)
			p.fields = append(p.fields, f)
		case l.LacksText():
			p.others = append(p.others, member)
		default:
			p.fields = append(p.fields, newField(member, hints))
		}
	}
	p.fields = append(p.fields, ownSpans(record, hints)...)
	return p
}

// isExtension reports whether a member has the values of spaCy's extensions, whose offsets only say whose they are.
func isExtension(member *value) bool {
	return member.Key == "underscore_span" || member.Key == "underscore_token"
}

// restatingTokens returns the lists that give the place of each of the words of a record, and if it has spaCy's tokens
// too, those words and their tags. The export to JSON Lines has all three, and they say what its tokens and spans say.
func restatingTokens(record *value) (lists []*value) {
	words, offsets := record.Get("words", "tokens"), record.Get("offsets", "offset_mapping", "token_offsets")
	if !isListOf(offsets, isPair) || !isStrings(words) || len(offsets.Items) != len(words.Items) {
		return nil
	}
	hasOwnTokens := isObject(record.Get("tokens").At(0))
	for _, list := range record.Items {
		isOfWords := isStrings(list) && len(list.Items) == len(words.Items)
		if list == offsets || hasOwnTokens && isOfWords {
			lists = append(lists, list)
		}
	}
	return lists
}
