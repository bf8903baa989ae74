package codec

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec/inlinexml"
)

// This file knows files that are not read, so that they are refused by name and with advice.

// refusals compete with the formats. Each returns its fit as a format does, and the error for such a file.
var refusals = []func(start string) (fit float64, why error){refuseOtherXML, refuseMarkdown}

func refuseOtherXML(start string) (float64, error) {
	name, ok := otherXML[inlinexml.Root(start)]
	if !ok {
		return 0, nil
	}
	return 1, fmt.Errorf(
		"this is %s, which tokmerge does not read, since its text is not the string value of its XML; "+
			"convert it to CoNLL-U, WebAnno TSV or brat, as INCEpTION and Pepper can", name)
}

func refuseMarkdown(start string) (float64, error) {
	if !strings.HasPrefix(start, "```") || !strings.Contains(start, "\n```") {
		return 0, nil
	}
	return 1, errors.New("this is a block of Markdown; take away the lines with ``` above and below it")
}

// otherXML names the formats that would be misread as inline XML, by their root elements.
var otherXML = map[string]string{
	"XMI": "UIMA XMI", "CAS": "UIMA XCAS", "FoLiA": "FoLiA", "NAF": "NAF", "KAF": "KAF, the forerunner of NAF",
	"D-Spin": "TCF", "TextCorpus": "TCF", "rst": "RST (rs3 or rs4)", "ANNOTATION_DOCUMENT": "ELAN's format",
	"basic-transcription": "EXMARaLDA's format", "GateDocument": "GATE's format", "Workbook": "an Excel workbook",
	"alpino_ds": "Alpino's format", "markables": "MMAX2's format",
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
