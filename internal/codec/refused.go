package codec

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec/inlinexml"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
)

// This file knows files that are not read, so that they are refused by name and with advice.

// refusals compete with the formats. Each returns its fit as a format does, and the error for such a file.
var refusals = []func(start string) (fit float64, why error){
	refuseOtherXML, refuseHTML, refuseNEGRA, refuseMarkdown, refuseOpenNLP, refuseSentenceRows,
}

// otherXML names the formats whose root elements are theirs alone. The reader of inline XML refuses other stand-off
// XML by what it holds, since that may show only after the beginning of the file.
var otherXML = map[string]string{
	"XMI": "UIMA XMI", "CAS": "UIMA XCAS", "FoLiA": "FoLiA", "NAF": "NAF", "KAF": "KAF, the forerunner of NAF",
	"D-Spin": "TCF", "TextCorpus": "TCF", "rst": "RST (rs3 or rs4)", "ANNOTATION_DOCUMENT": "ELAN's format",
	"basic-transcription": "EXMARaLDA's format", "GateDocument": "GATE's format", "Workbook": "an Excel workbook",
	"alpino_ds": "Alpino's format", "markables": "MMAX2's format", "source_file": "ACE's APF",
}

const readAsXML = "--format LABEL=xml reads it as inline XML anyway"

func refuseOtherXML(start string) (float64, error) {
	name, ok := otherXML[inlinexml.Root(start)]
	if !ok {
		return 0, nil
	}
	return 1, fmt.Errorf(
		"this is %s, which tokmerge does not read, since its text is not the string value of its XML; %s; %s",
		name, inlinexml.Convert, readAsXML)
}

var (
	htmlPage = regexp.MustCompile(`(?s)^(?:\s|<\?.*?\?>|<!--.*?-->)*<(?:!doctype\s+html|html[\s>])`)
	// onlyHTML are elements that corpora do not use, and alsoHTML are the rest of the usual ones.
	onlyHTML = strings.Fields("br hr img script style h1 h2 h3 h4 h5 h6 ul ol li tr td th tbody thead strong " +
		"font iframe nav blockquote")
	alsoHTML = strings.Fields("html head meta link title body div span p a b i u s em sub sup table pre code mark " +
		"section article header footer main aside figure figcaption small center label form input button dl dt dd")
)

func refuseHTML(start string) (float64, error) {
	start = strings.TrimLeft(start, "\uFEFF \t\r\n")
	if !strings.HasPrefix(start, "<") {
		return 0, nil
	}
	const prolog = 2 << 10 // It leaves room for a comment with a licence.
	top := strings.ToLower(start[:min(len(start), prolog)])
	isPage := htmlPage.MatchString(top)
	if !isPage && !hasElementsOfHTML(start) {
		return 0, nil
	}
	// A vertical text made of web pages has such tags too, and so may the first cell of a table.
	fit := inlinexml.Fit(start)
	hasParts := strings.Contains(top, "<head") || strings.Contains(top, "<body")
	isBarePage := isPage && hasParts && !strings.Contains(start, "\t")
	if isBarePage || strings.HasPrefix(top, "<!doctype html") {
		fit = 1
	}
	return fit, errors.New("this is HTML, which tokmerge does not read; save the page as plain text, and give " +
		"that with --text; if it is well-formed and its tags are annotations, " + readAsXML)
}

// hasElementsOfHTML reports whether all the elements of a text are those of HTML, and something in it is nothing else.
func hasElementsOfHTML(text string) bool {
	telling := false
	for piece := range strings.SplitSeq(text, "<") {
		end := strings.IndexAny(piece, " \t\r\n/>")
		if end <= 0 || piece[0] == '!' || piece[0] == '?' {
			continue
		}
		name := strings.ToLower(piece[:end])
		switch {
		case slices.Contains(onlyHTML, name), name == "a" && strings.Contains(piece, "href="):
			telling = true
		case !slices.Contains(alsoHTML, name):
			return false
		}
	}
	return telling || strings.Contains(text, "&nbsp;") && !strings.Contains(text, "<!ENTITY")
}

// negraLine matches the lines that begin a sentence or a table. The tables of a header may be very long.
var negraLine = regexp.MustCompile(`^#(BOS\s+\d+|BOT\s+[A-Z]+|FORMAT\s+\d)(\s|$)`)

// refuseNEGRA knows the format by its first line other than comments. Its rows alone would pass for a table.
func refuseNEGRA(start string) (float64, error) {
	for line := range strings.Lines(strings.TrimPrefix(start, "\uFEFF")) {
		if negraLine.MatchString(line) {
			return 1, errors.New("this is NEGRA's export format, which tokmerge does not read; " +
				"convert it to TIGER-XML, as TIGERRegistry and treetools can")
		}
		if strings.TrimSpace(line) != "" && !strings.HasPrefix(line, "%%") {
			break
		}
	}
	return 0, nil
}

// refuseMarkdown is asked only when the fence holds nothing that can be read.
func refuseMarkdown(start string) (float64, error) {
	if !strings.HasPrefix(start, "```") || !strings.Contains(start, "\n```") {
		return 0, nil
	}
	return 1, errEmptyFence
}

var errEmptyFence = errors.New("this is a block of Markdown with no annotations in it; if it is a raw text, take " +
	"away the lines with ``` above and below it, and if nothing in it got a label, say that its --format is tags")

// fitsInPart is for a refusal whose evidence may also stand in a string of JSON or in XML, which then win.
const fitsInPart = 0.6

var openNLPSpan = regexp.MustCompile(`<START(:\S+)?> [^\t\n]* <END>`)

func refuseOpenNLP(start string) (float64, error) {
	if !openNLPSpan.MatchString(start) {
		return 0, nil
	}
	return fitsInPart, errors.New("this is OpenNLP's markup of names, which tokmerge does not read; " +
		"convert it to one token a line, with tags such as B-PER")
}

// listOfTags matches a cell that begins with three tags, between spaces or in a list as Python prints it.
var listOfTags = regexp.MustCompile(`[\t,;]"?(\[['"]*)?((O|[BIES][-_][\w.-]+)( |['"]+,? ['"]+)){2}(O\b|[BIES][-_])`)

// refuseSentenceRows knows a table with a sentence on each row, which would otherwise pass for running text.
func refuseSentenceRows(start string) (float64, error) {
	const enough = 20
	lines := rows.LinesUpTo(start, enough)
	if rows.Share(lines, listOfTags.MatchString) < 0.5 {
		return 0, nil
	}
	return fitsInPart, errors.New("this table has a sentence on each row, with all its tags in one cell; " +
		`save it with one token a row, or as JSON Lines such as {"tokens": ["Ada", "left"], "tags": ["B-PER", "O"]}`)
}

const saveAsCSV = "; save the sheet as CSV, or as text with tabs"

// binaries are the kinds of file that are not text, by bytes that they have at some offset.
var binaries = []struct {
	offset      int
	magic, what string
}{
	{4, "1AY&SY", "compressed with bzip2; unpack it first, as bunzip2 does"},
	{0, "\xFD7zXZ\x00", "compressed with xz; unpack it first, as unxz does"},
	{0, "\x28\xB5\x2F\xFD", "compressed with zstd; unpack it first, as unzstd does"},
	{257, "ustar", "a tar archive; unpack it first, as tar -xf does, or use a zip"},
	{0, "7z\xBC\xAF", "a 7z archive; unpack it first, or use a zip"},
	{0, "\xD0\xCF\x11\xE0", "an Excel workbook or another Office file" + saveAsCSV},
	{0, "PK\x03\x04", "a zip or a workbook; name a zip as an input by itself, and for a workbook" + saveAsCSV[1:]},
	{0, "%PDF-", "a PDF; save its text, and give that with --text"},
	{0, "PAR1\x15", "a Parquet file; save it as JSON Lines"},
}

func refuseBinary(data string) error {
	for _, b := range binaries {
		isTar := b.magic == "ustar"
		if len(data) > b.offset && strings.HasPrefix(data[b.offset:], b.magic) &&
			(!isTar || strings.Contains(data[:b.offset], "\x00")) {
			return errors.New("this is " + b.what)
		}
	}
	return nil
}
