package lpfile

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

type tokenKind int

const (
	endOfInput tokenKind = iota
	keywordToken
	labelToken // a name and its colon
	nameToken
	numberToken
	signToken
	senseToken
	otherToken
)

type sense int

const (
	atMost  sense = -1
	equalTo sense = 0
	atLeast sense = 1
)

// token is a piece of input. Its text is valid until the lexer advances.
type token struct {
	kind    tokenKind
	text    []byte
	first   bool    // on its line
	value   float64 // of a number, or ±1 for a sign
	sense   sense
	keyword keyword
}

// lexer holds the current token of an LP file.
type lexer struct {
	token
	lines  *textio.Lines
	warner textio.Warner
	rest   []byte // of the current line

	// These tell a keyword from a variable of the same spelling.
	section    section
	isVariable func(name []byte) bool

	// These tell a colon that ends a label from one within a name.
	labelMayCome bool // as the token being scanned
	onRightSide  bool // a comparison sign has come, and no name or label since

	commentedConstant float64 // of the objective
}

// typography maps what a word processor puts in to what was meant.
var typography = strings.NewReplacer("\u00a0", " ", "−", "-", "≤", "<=", "≥", ">=")

// endsName marks the bytes that cannot be part of a name.
var endsName = func() (ends [256]bool) {
	for c := range ends {
		ends[c] = c <= ' ' || strings.IndexByte("+-<>=:*^]", byte(c)) >= 0
	}
	return ends
}()

// advance moves to the next token.
func (l *lexer) advance() {
	afterSign := l.kind == signToken
	l.rest = skipBlanks(l.rest)
	afterFactor := l.kind == numberToken && !l.onRightSide && len(l.rest) > 0
	l.labelMayCome = !afterSign && !afterFactor && l.kind != labelToken && (l.section < inBounds || l.section >= inRefused)
	l.first = false
	for len(l.rest) == 0 {
		line, ok := l.lines.Next()
		if !ok {
			l.token = token{kind: endOfInput, first: true}
			return
		}
		line, comment, _ := bytes.Cut(line, []byte(`\`))
		if len(comment) > 0 {
			l.readComment(comment)
		}
		if bytes.IndexByte(line, 0xc2) >= 0 || bytes.IndexByte(line, 0xe2) >= 0 {
			line = []byte(typography.Replace(string(line)))
		}
		l.rest = skipBlanks(line)
		l.first = true
		if len(l.rest) > 0 && !afterSign && (l.scanKeyword(len(l.rest) < len(line)) || l.scanOddLabel()) {
			return
		}
	}
	l.scan()
}

// constantComment is where GLPK keeps the objective's constant.
var constantComment = regexp.MustCompile(`^\*\s*constant term = (\S+)\s*\*\\`)

func (l *lexer) readComment(comment []byte) {
	if l.section != inMinimize && l.section != inMaximize {
		return
	}
	if match := constantComment.FindSubmatch(comment); match != nil {
		l.commentedConstant, _ = textio.ParseFloat(match[1]) // with no number it is only a comment
	}
}

// scan takes a token other than a keyword.
func (l *lexer) scan() {
	c := l.rest[0]
	next := byte(0)
	if len(l.rest) > 1 {
		next = l.rest[1]
	}
	switch {
	case c == '-' && next == '>':
		l.take(otherToken, 2)
	case c == '+':
		l.value = 1
		l.take(signToken, 1)
	case c == '-':
		l.value = -1
		l.take(signToken, 1)
	case isSense(c):
		l.scanSense(c, next)
	case isDigit(c) || c == '.' && isDigit(next):
		l.scanNumber()
	case !startsName(c):
		l.take(otherToken, 1)
	default:
		l.scanName()
	}
}

func (l *lexer) take(kind tokenKind, length int) {
	l.kind = kind
	l.text = l.rest[:length]
	l.rest = l.rest[length:]
}

func (l *lexer) scanSense(c, next byte) {
	length := 1
	if next == '=' || c == '=' && isSense(next) {
		length = 2
	}
	l.take(senseToken, length)
	l.onRightSide = true
	switch {
	case bytes.IndexByte(l.text, '<') >= 0:
		l.sense = atMost
	case bytes.IndexByte(l.text, '>') >= 0:
		l.sense = atLeast
	default:
		l.sense = equalTo
	}
}

// scanNumber takes an "e" only if an exponent follows, so "2e" is 2 times e.
func (l *lexer) scanNumber() {
	text := l.rest
	n := 0
	for n < len(text) && (isDigit(text[n]) || text[n] == '.') {
		n++
	}
	if n+1 < len(text) && text[n]|0x20 == 'e' {
		end := n + 1
		if text[end] == '+' || text[end] == '-' {
			end++
		}
		for ; end < len(text) && isDigit(text[end]); end++ {
			n = end + 1
		}
	}
	l.take(numberToken, n)
	value, ok := textio.ParseFloat(l.text)
	l.value = value
	if !ok {
		l.kind = otherToken
	} else if textio.RoundedInteger(l.text, l.value) {
		l.warner.Rounded(l.lines.Number(), l.text, l.value)
	}
}

func skipBlanks(text []byte) []byte {
	for len(text) > 0 && text[0] <= ' ' {
		text = text[1:]
	}
	return text
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func isSense(c byte) bool { return c == '<' || c == '=' || c == '>' }

func isWord(text []byte, word string) bool {
	return len(text) == len(word) && bytes.EqualFold(text, []byte(word))
}

func isInfinity(name []byte) bool { return isWord(name, "inf") || isWord(name, "infinity") }

// is reports whether the token is the given punctuation.
func (l *lexer) is(mark string) bool { return l.kind == otherToken && string(l.text) == mark }

// unexpected returns the error for a token that is not what the grammar wants.
func (l *lexer) unexpected(want string) error {
	switch {
	case l.lines.Err() != nil:
		return l.lines.Err()
	case l.kind == endOfInput:
		return l.lines.Errorf("the file ends before %s, so it may be cut off", want)
	case l.section != inPreamble && (l.is("[") || l.is("^") || l.is("*")):
		return textio.NotLinearError(l.lines.Number(), "quadratic terms")
	case l.is("->"):
		return textio.NotLinearError(l.lines.Number(), "indicator constraints")
	case l.kind == labelToken && bytes.HasPrefix(l.rest, []byte(":")):
		return textio.NotLinearError(l.lines.Number(), "special ordered sets (SOS)")
	case l.kind != labelToken && bytes.HasSuffix(bytes.TrimSpace(l.rest), []byte(";")), l.is(";"):
		return l.lines.Errorf("expected %s, found %s; lp_solve's format, with semicolons, is not CPLEX LP", want, textio.Quote(l.text))
	case l.kind == labelToken:
		return l.lines.Errorf("expected %s, found the label %s", want, textio.Quote(l.text))
	}
	return l.lines.Errorf("expected %s, found %s", want, textio.Quote(l.text))
}
