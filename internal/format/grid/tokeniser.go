package grid

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/lines"
)

// tokeniser reads a text file a word at a time, however it is spaced, and tracks the line number. Anything from
// a # to the end of its line is skipped.
type tokeniser struct {
	in      *bufio.Reader
	word    []byte // the current one; empty at the end of the file
	line    int    // where the current word is
	breaks  int    // line ends passed so far
	afterCR bool
	err     error
}

// newTokeniser returns a tokeniser that is positioned at the first word.
func newTokeniser(r io.Reader) *tokeniser {
	w := &tokeniser{in: bufio.NewReader(lines.Decode(r))}
	w.next()
	return w
}

func (w *tokeniser) done() bool { return len(w.word) == 0 }

func (w *tokeniser) next() {
	w.word = w.word[:0]
	comment := false
	for w.err == nil {
		c, err := w.in.ReadByte()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				w.err = err
			}
			return
		}
		if c == '\r' || (c == '\n' && !w.afterCR) {
			w.breaks++
			comment = false
		}
		w.afterCR = c == '\r'
		comment = comment || (c == '#' && w.done())
		switch {
		case comment:
		case c == 0 || len(w.word) > MaxCells:
			w.word, w.err = nil, errors.New("this is not a map in a text format")
		case !isSeparator(c):
			w.word, w.line = append(w.word, c), w.breaks+1
		case !w.done():
			return
		}
	}
}

// isSeparator accepts semicolons, which spreadsheets put between numbers with
// decimal commas, and the control characters, such as DOS's end-of-file mark.
func isSeparator(c byte) bool { return c <= ' ' || c == ';' }

// number returns the current word as a number, with a decimal point or comma.
func (w *tokeniser) number() (float64, bool) {
	value, err := strconv.ParseFloat(string(w.word), 64)
	if err != nil {
		text := strings.TrimSuffix(string(w.word), ",")
		value, err = strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	}
	return value, err == nil
}

// key returns the current word as the name of a header entry.
func (w *tokeniser) key() string { return strings.ToLower(string(w.word)) }

// entry reads a key and the number beside it.
func (w *tokeniser) entry() (float64, error) {
	key, line := w.key(), w.line
	w.next()
	value, ok := w.number()
	if !ok || w.line != line {
		return math.NaN(), w.failure("line %d: %s needs a number", line, key)
	}
	w.next()
	return value, nil
}

// failure returns a syntax error, or the read error if there was one.
func (w *tokeniser) failure(format string, args ...any) error {
	if w.err != nil {
		return w.err
	}
	return fmt.Errorf(format, args...)
}
