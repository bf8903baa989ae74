package columns

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec/rows"
)

// word is the name of the column of tokens in a style.
const word = "word"

var (
	wordNames  = strings.Fields("word token form tok surface text orth wordform tokens words")
	otherNames = strings.Fields(
		"pos tag tags lemma upos xpos postag pos_tag morph feats label class ner chunk id dep " +
			"labels ner_tag ner_tags ent_type start end")
	startNames    = strings.Fields("start begin start_char start_offset char_start")
	endNames      = strings.Fields("end end_char end_offset char_end")
	sentenceNames = []string{"sentence", "sentence_id", "sent_id", "sentence #", "sent", "sentence_idx"}
)

// translations are the headers of other languages, with the names that their columns get.
var translations = func() map[string]string {
	names := map[string]string{}
	for name, all := range map[string]string{
		word: "wort wortform mot forme palabra forma parola palavra woord ord sana slovo słowo kelime слово " +
			"словоформа 単語 表層形 词 词语 詞 단어",
		"pos": "wortart catégorie categoria categoría etiqueta étiquette woordsoort ordklass sanaluokka чр 品詞 词性 " +
			"詞性 품사",
		"lemma": "grundform lemme lema lemat лемма 原形 基本形 語彙素",
	} {
		for _, header := range strings.Fields(all) {
			names[header] = name
		}
	}
	return names
}()

func among(names []string) func(string) bool {
	return func(name string) bool { return slices.Contains(names, strings.ToLower(name)) }
}

var isWordName = among(wordNames)

// namesIn returns the names that a row gives its columns, or nil if it is no header. A header names the
// tokens' column and another that is well known; a row of tags such as "word NN word" does not.
func namesIn(cells []string) []string {
	names := slices.Clone(cells)
	if !slices.ContainsFunc(cells, isWordName) {
		for i, cell := range cells {
			names[i] = cmp.Or(translations[strings.ToLower(cell)], strings.ToLower(cell))
		}
	}
	at := slices.IndexFunc(names, isWordName)
	if at < 0 {
		return nil
	}
	for i, name := range names {
		if i != at && translations[strings.ToLower(name)] != word {
			names[i] = cmp.Or(translations[strings.ToLower(name)], name)
		}
	}
	isPlainName := func(name string) bool {
		return len(name) >= 4 && name == strings.ToLower(name) && !isWordName(name)
	}
	allPlain := at == 0 && len(cells) > 1 && isWordName(cells[0]) && rows.Share(cells[1:], isPlainName) == 1
	if !slices.ContainsFunc(names, among(otherNames)) && !allPlain {
		return nil
	}
	names[at] = word
	return names
}

// isNumberedHeader reports whether a row is the header that pandas gives columns without names.
func isNumberedHeader(cells []string) bool {
	if len(cells) > 0 && cells[0] == "" {
		cells = cells[1:]
	}
	for i, cell := range cells {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return len(cells) > 1
}

// findHeader returns the number of lines above the first row, and the names in a header among them.
// Above the header, or in its place, there may be a title of a few lines.
func (l *layout) findHeader(lines []string) (skip int, names []string) {
	const longestTitle = 3
	title := 0
	for i, line := range lines {
		if i == 0 && strings.HasPrefix(line, "sep=") {
			skip = 1
		}
		cells := rows.Filled(l.cells(nil, line))
		if len(cells) == 0 || len(rows.Sample([]string{line})) == 0 {
			continue
		}
		if names := namesIn(cells); names != nil || isNumberedHeader(cells) {
			return i + 1, names
		}
		title++
		if title > longestTitle || len(cells) > 1 && l.style.Separator != " " || l.width == 1 || len(cells) == l.width {
			break
		}
		// Without a header to show it, a title has several words or a blank line after it, and the rows
		// of its file are seldom as short as it.
		setOff := i+1 < len(lines) && len(rows.Filled(l.cells(nil, lines[i+1]))) == 0
		if several := strings.Contains(cells[0], " "); l.even && (several || setOff) {
			skip = i + 1
		}
	}
	return skip, nil
}
