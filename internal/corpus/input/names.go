package input

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/tokmerge/tokmerge/internal/corpus/pairing"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/syntax/xmlscan"
)

var (
	device    = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|$)`)
	notInName = regexp.MustCompile(`[<>:"/\\|?*\x00-\x1F]|^[. ]|[. ]$`)
	// Format 2 put a number after the parts of a second document of one name.
	partName = regexp.MustCompile(`^part-\d+(-\d+)?$`)
)

// IsDevice reports whether Windows takes a name for a device, and so allows no such file.
func IsDevice(name string) bool {
	// This quick test spares most names the regular expression.
	mayBe := name != "" && strings.ContainsAny(name[:1], "acnlpACNLP")
	return mayBe && device.MatchString(name)
}

// safeName returns a name for a folder that every system allows.
func safeName(name string) string {
	const longest = 120
	if len(name) > longest {
		name = strings.ToValidUTF8(name[:longest], "")
	}
	if strings.ContainsAny(name, `<>:"/\|?*. `) || strings.ContainsFunc(name, unicode.IsControl) {
		name = notInName.ReplaceAllString(name, "_")
	}
	// Readers of a zip pass over the folder in which macOS keeps attributes.
	if IsDevice(name) || strings.EqualFold(name, project.ManifestName) || name == "__MACOSX" {
		return "_" + name
	}
	return name
}

// safePath makes the last name of a path safe. It also replaces characters that XML cannot hold, since a bundle lists
// the path in a layer.
func safePath(p string) string {
	legal := func(r rune) rune {
		if r == utf8.RuneError || !xmlscan.Legal(r) {
			return '_'
		}
		return r
	}
	return strings.Map(legal, path.Join(Parent(p), safeName(path.Base(p))))
}

// numbered returns the name of item i of n. The number counts from 1, and is padded with zeros so that names sort.
func numbered(prefix string, i, n int) string {
	return fmt.Sprintf("%s-%0*d", prefix, len(strconv.Itoa(n)), i+1)
}

// fold removes differences in letter case and Unicode normalization from a name.
func fold(name string) string { return strings.ToLower(norm.NFC.String(name)) }

// Parent returns the folder that holds a path, which is "" for the root.
func Parent(p string) string { return strings.TrimPrefix(path.Dir("/"+p), "/") }

// takenPaths holds the folded paths of a project, each with the last number that was appended to it.
type takenPaths map[string]int

// claim reserves a path and returns it. It appends a number if the path is taken on a disk that ignores case.
func (t takenPaths) claim(wanted string) string {
	key := fold(wanted)
	if t[key] == 0 {
		t[key] = 1
		return wanted
	}
	for {
		t[key]++
		numbered := wanted + "-" + strconv.Itoa(t[key])
		if t[fold(numbered)] == 0 {
			return t.claim(numbered)
		}
	}
}

// nameForms are the forms of a name by which documents pair, from the strictest to the loosest.
var nameForms = []func(string) string{
	func(p string) string { return p },
	fold,
	path.Base,
	func(p string) string { return fold(path.Base(p)) },
	shortestName,
}

// shortestName returns the folded base name up to its first dot, which may or may not begin an extension.
func shortestName(p string) string { return project.Stem(fold(path.Base(p))) }

// A nameKey returns one form of a document's name, or "" if the document has none.
type nameKey struct {
	of      func(*document) string
	binding bool
}

// nameKeys are in the order in which they are tried.
var nameKeys = func() (keys []nameKey) {
	for _, form := range nameForms[:len(nameForms)-1] {
		keys = append(keys, nameKey{binding: true, of: func(d *document) string {
			if !d.isNamed() {
				return ""
			}
			return form(d.name())
		}})
	}
	withExtension := func(d *document) string { // An id may be the name of a file.
		if d.isPiece() || d.unit.File == "" || d.id != "" {
			return fold(d.id)
		}
		return fold(path.Base(d.unit.File))
	}
	withoutExtensions := func(d *document) string { // Document ids keep their dots.
		if d.isPiece() {
			return ""
		}
		return shortestName(d.name())
	}
	return append(keys, nameKey{withExtension, true}, nameKey{withoutExtensions, false})
}()

// propose returns, for each document, the one row that has its name.
func propose(rows []*row, documents []*document) []pairing.Proposal {
	const several = -2
	proposals := slices.Repeat([]pairing.Proposal{{Known: pairing.None}}, len(documents))
	proposed := make([]bool, len(rows))
	left := min(len(rows), len(documents))
	for _, key := range nameKeys {
		if left == 0 {
			break
		}
		holders := map[string][2]int32{} // It maps a name to the row and the document that have it.
		for k, r := range rows {
			if proposed[k] {
				continue
			}
			name, holder := key.of(r.named()), int32(k)
			if _, seen := holders[name]; seen {
				holder = several
			}
			holders[name] = [2]int32{holder, pairing.None}
		}
		delete(holders, "")
		for i, d := range documents {
			if proposals[i].Known != pairing.None || len(holders) == 0 {
				continue
			}
			name := key.of(d)
			if holder, ok := holders[name]; ok && holder[1] == pairing.None {
				holders[name] = [2]int32{holder[0], int32(i)}
			} else if ok {
				holders[name] = [2]int32{holder[0], several}
			}
		}
		for _, holder := range holders {
			if k, i := holder[0], holder[1]; k >= 0 && i >= 0 {
				loose := documents[i].looseID || rows[k].named().looseID
				proposals[i] = pairing.Proposal{Known: k, Binding: key.binding && !loose}
				proposed[k] = true
				left--
			}
		}
	}
	return proposals
}

// WholeOfPart returns the path of the document that a folder is a part of, or else the path itself.
func WholeOfPart(folder string) (whole string, isPart bool) {
	if partName.MatchString(path.Base(folder)) {
		return Parent(folder), true
	}
	return folder, false
}
