package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/public"
)

// A session is one run's standard output and error.
type session struct {
	out      *bufio.Writer // keeps its first error for finish
	stderr   io.Writer
	aligned  bool // standard output is a terminal
	colour   bool // that wants more than plain text
	terminal bool // standard error is a terminal
	started  time.Time
	drawn    time.Time // when the progress bar was, or zero if it is not showing
	repeats  map[string]int
	kinds    []string // of warnings, in order
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

func newSession(stdout, stderr io.Writer) *session {
	return &session{
		out: bufio.NewWriterSize(stdout, 64<<10), stderr: stderr, started: time.Now(), repeats: map[string]int{},
		aligned: isTerminal(stdout), colour: isTerminal(stdout) && os.Getenv("NO_COLOR") == "", terminal: isTerminal(stderr),
	}
}

// printf writes a result.
func (s *session) printf(format string, args ...any) { _, _ = fmt.Fprintf(s.out, format, args...) }

func printJSON[T any](s *session, result T) error {
	encoder := json.NewEncoder(s.out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}

// toStderr ignores a failure, which there would be nowhere to report.
func (s *session) toStderr(text string) { _, _ = io.WriteString(s.stderr, text) }

// tell writes a message.
func (s *session) tell(message string) {
	s.clearBar()
	s.toStderr("tokmerge: " + message + "\n")
}

func (s *session) fail(err error) {
	for _, p := range public.Faults(err) {
		s.tell("error: " + p.Error())
	}
}

// shownRepeats is how many warnings of one kind are shown before the rest are only counted.
const shownRepeats = 8

var particulars = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\d+`)

func (s *session) warn(p fault.Problem) {
	first, _, _ := strings.Cut(p.Message, "\n")
	kind := particulars.ReplaceAllString(first, "…")
	if s.repeats[kind]++; s.repeats[kind] == 1 {
		s.kinds = append(s.kinds, kind)
	}
	if s.repeats[kind] <= shownRepeats {
		s.tell("warning: " + p.Error())
	}
}

// progress draws a bar on a terminal, once a run has lasted long enough to need one.
func (s *session) progress(done, total int) {
	const width, pause = 30, 100 * time.Millisecond
	if done == total {
		s.clearBar()
	} else if s.terminal && time.Since(s.started) > pause && time.Since(s.drawn) > pause {
		filled := width * done / total
		s.toStderr(fmt.Sprintf("\r[%s%s] %d/%d", strings.Repeat("#", filled), strings.Repeat(" ", width-filled), done, total))
		s.drawn = time.Now()
	}
}

func (s *session) clearBar() {
	if !s.drawn.IsZero() {
		s.toStderr("\r\x1b[K")
		s.drawn = time.Time{}
	}
}

// finish counts the warnings that were not shown, and writes what is left of the results.
func (s *session) finish() error {
	s.clearBar()
	for _, kind := range s.kinds {
		if more := s.repeats[kind] - shownRepeats; more > 0 {
			s.tell(fmt.Sprintf("warning: %d more like this: %s", more, kind))
		}
	}
	if err := s.out.Flush(); err != nil {
		return fmt.Errorf("cannot write the results: %w", err)
	}
	return nil
}

// count returns a number with its noun, as in "1 file" and "2 files".
func count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "ch"):
		noun += "es"
	default:
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
