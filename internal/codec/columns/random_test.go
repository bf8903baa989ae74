package columns_test

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
)

// tagged has sentences as word/lemma/tag.
var tagged = []string{
	"Nora/Nora/PROPN counted/count/VERB the/the/DET owls/owl/NOUN ././PUNCT",
	"They/they/PRON were/be/AUX late/late/ADJ ,/,/PUNCT as/as/ADP always/always/ADV ././PUNCT",
	"Word/word/NOUN of/of/ADP it/it/PRON reached/reach/VERB Port/Port/PROPN Ellen/Ellen/PROPN !/!/PUNCT",
	"#/#/SYM 12/12/NUM was/be/AUX a/a/DET \"/\"/PUNCT young/young/ADJ \"/\"/PUNCT bird/bird/NOUN",
	"Die/der/DET Eulen/Eule/NOUN jagen/jagen/VERB nachts/nachts/ADV ;/;/PUNCT Jonas/Jonas/PROPN schläft/schlafen/VERB",
}

// randomTable returns some sentences in a layout, with their tokens. Its header has names that mean nothing.
func randomTable(r *rand.Rand) (data string, tokens []string) {
	pick := func(all ...string) string { return all[r.IntN(len(all))] }
	numbers, values := pick("", "", "n", "s n", "d s"), pick("w t", "w l t", "t w", "w e", "w t e", "w l")
	columns := strings.Fields(numbers + " " + values)
	separator, comment := pick("\t", "\t", ",", ";", " "), pick("", "", "# no. 1\n")
	var b strings.Builder
	row := func(cell func(column string) string) {
		var cells []string
		for _, column := range columns {
			value := cell(column)
			isCSV := separator == "," || separator == ";"
			if isCSV && strings.ContainsAny(value, separator+`"`) {
				value = `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
			}
			cells = append(cells, value)
		}
		b.WriteString(strings.Join(cells, separator) + "\n")
	}
	if r.IntN(2) == 0 {
		row(func(column string) string { return column + pick("_item", "value", "x") })
	}
	for s := range 1 + r.IntN(4) {
		b.WriteString(comment)
		for n, item := range strings.Fields(pick(tagged...)) {
			parts := strings.Split(item, "/")
			cells := map[string]string{
				"d": "doc", "s": strconv.Itoa(s + 1), "n": strconv.Itoa(n + 1),
				"w": parts[0], "l": parts[1], "t": parts[2], "e": "O",
			}
			if parts[2] == "PROPN" {
				cells["e"] = "B-NAME"
			}
			row(func(column string) string { return cells[column] })
			tokens = append(tokens, parts[0])
		}
		b.WriteString("\n")
	}
	return b.String(), tokens
}

func TestRandomLayoutsAreReadRightlyOrDoubted(t *testing.T) {
	const seeds = 500
	doubted := 0
	for seed := range uint64(seeds) {
		data, tokens := randomTable(rand.New(rand.NewPCG(seed, 0)))
		f, err := codectest.Read(data, "", codec.Options{})
		switch {
		case err != nil:
			t.Errorf("seed %d: %v, in:\n%s", seed, err, data)
		case strings.Contains(f.Warnings(), "might be meant"):
			doubted++
		case f.Tokens() != strings.Join(tokens, "|"):
			t.Errorf("seed %d: the tokens are %s, in:\n%s", seed, f.Tokens(), data)
		}
	}
	if 10*doubted > seeds {
		t.Errorf("%d of %d layouts are doubted", doubted, seeds)
	}
}
