package codec_test

import (
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestFormatsThatAreNotReadAreRefusedWithAdvice(t *testing.T) {
	for data, says := range map[string][]string{
		"<!doctype html>\n<title>\nOwls\n</title>\n":                  {"HTML", "--text"},
		"<!-- saved -->\n<HTML lang=en><body><x-a>Owls</x-a></body>":  {"HTML", "=xml"},
		"<html>\n<body>\nOwls\n</body>\n</html>\n":                    {"HTML"},
		"<div><p>Owls<br>hoot</p></div>":                              {"HTML"},
		`<p>Owls <a href="x">hoot</a></p>`:                            {"HTML"},
		"<p>Owls&nbsp;hoot</p>":                                       {"HTML"},
		"%% A note\n\n#BOS 1 0 0 0\nEulen\tNN\t--\t--\t0\n#EOS 1\n":   {"NEGRA", "TIGER-XML"},
		"#FORMAT 3\n#BOT ORIGIN\n0\t--\n":                             {"NEGRA"},
		"<source_file><document><e>Otto</e></document></source_file>": {"APF", "=xml"},
		"We met <START:person> Otto <END> there .\n":                  {"OpenNLP"},
		"We met Otto\tO O B-PER\n":                                    {"a sentence on each row", "JSON Lines"},
		"w,t\n\"['We', 'met', 'Otto']\",\"['O', 'O', 'B-PER']\"\n":    {"a sentence on each row"},
	} {
		_, err := codectest.Read(data, "", codec.Options{})
		testkit.Fails(t, err, says...)
	}
}

func TestWhatOnlyResemblesThemIsRead(t *testing.T) {
	for data, format := range map[string]string{
		`<p><span class="PER">Otto</span> saw <b>it</b></p>`:        "xml",
		"<doc><h1>Owls</h1><PER>Otto</PER> saw one</doc>":           "xml",
		"<html>\n<h1>\nOwls\tNNS\nhoot\tVBP\n</h1>\n</html>\n":      "columns",
		"Otto B-PER O O\n, O O O\nhoots O B-X O\n":                  "columns",
		"Otto\tB-PER\tO\tO\nhoots\tO\tB-X\tO\n":                     "columns",
		`{"tokens":["We","met","Otto"],"tags":["O", "O", "B-PER"]}`: "json",
		`{"text": "<START> Otto <END>", "label": []}`:               "json",
		"Owls\tNNS\n#BOS 1\tSYM\nhoot\tVBP\n":                       "columns",
	} {
		testkit.Equal(t, data, codectest.MustRead(t, data).Record.Format, format)
	}
}
