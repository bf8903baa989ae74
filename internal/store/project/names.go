package project

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/terms"
)

// The names of files that a merged document has once.
const (
	ManifestName = "tokmerge.json"
	AnnoSetName  = "merged.anno.xml"
)

// GoneName is where a pointer at a node that does not exist is sent, so that it cannot bind to a new one.
const GoneName = Namespace + ".gone.xml"

// The choices of privileged tokens other than a source's label.
const (
	TermTokens    = "terms"
	MaximalTokens = "maximal"
)

// Namespace is the namespace of the layers that belong to no source.
const Namespace = "merged"

// A TextNumber counts the texts of a merged document from 0, and names their layers.
type TextNumber int

func (n TextNumber) name(layer string) string {
	if n == 0 {
		return Namespace + "." + layer + ".xml"
	}
	return Namespace + "." + strconv.Itoa(int(n)+1) + "." + layer + ".xml"
}

// Text returns the name of the text's file.
func (n TextNumber) Text() string { return n.name("text") }

// Term returns the name of the layer of terms.
func (n TextNumber) Term() string { return n.name("term") }

// Tok returns the name of the layer of privileged tokens.
func (n TextNumber) Tok() string { return n.name("tok") }

// Stok returns the name of the layer of tokens that no source owns.
func (n TextNumber) Stok() string { return n.name("stok") }

// TermID returns the id of term i, counted from 0.
func TermID(i int) string { return "term_" + strconv.Itoa(i+1) }

// AppendTerms appends the pointer to a run of terms.
func AppendTerms(b []byte, run terms.Run) []byte {
	if run.First == run.Last {
		return strconv.AppendInt(append(b, "#term_"...), int64(run.First+1), 10)
	}
	b = strconv.AppendInt(append(b, "#xpointer(id('term_"...), int64(run.First+1), 10)
	b = strconv.AppendInt(append(b, "')/range-to(id('term_"...), int64(run.Last+1), 10)
	return append(b, "')))"...)
}

// TokID returns the id of privileged token i, counted from 0.
func TokID(i int) string { return "tok_" + strconv.Itoa(i+1) }

var labelForm = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9-]{0,63}$`)

// CheckLabel returns an error unless label may name a source.
func CheckLabel(label string) error {
	if !labelForm.MatchString(label) {
		return fmt.Errorf(
			"%q cannot be a label: use up to 64 ASCII letters, digits and hyphens, and start with a letter", label)
	}
	if slices.Contains([]string{Namespace, TermTokens, MaximalTokens}, strings.ToLower(label)) {
		return fmt.Errorf("%q cannot be a label: merged, terms and maximal are taken", label)
	}
	return nil
}

// Strip returns a name without the prefix "LABEL." or "LABEL_", if it has one.
func Strip(label, name string) (string, bool) {
	n := len(label)
	if len(name) > n && name[:n] == label && (name[n] == '.' || name[n] == '_') {
		return name[n+1:], true
	}
	return name, false
}

// Stem returns a name up to its first dot, which in PAULA is a layer's namespace.
func Stem(name string) string {
	stem, _, _ := strings.Cut(name, ".")
	return stem
}

// CheckChoice returns an error unless name is empty or one of the labels.
func CheckChoice(name string, labels []string) error {
	if name != "" && !slices.Contains(labels, name) {
		return fmt.Errorf("there is no source %q; there are %s", name, strings.Join(labels, ", "))
	}
	return nil
}
