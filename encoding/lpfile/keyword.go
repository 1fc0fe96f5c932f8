package lpfile

import (
	"bytes"
	"regexp"
)

// section is the part of the file that the reader is in.
type section int

const (
	inPreamble section = iota
	inMinimize
	inMaximize
	inConstraints
	inLazyConstraints
	inCuts
	inBounds
	inGenerals
	inBinaries
	inRefused
	afterEnd
)

// keyword is the meaning of the words that open a section.
type keyword struct {
	section section
	content string // for a refused section, what it holds
}

const longestKeyword = len("general constraints")

// keywords holds each spelling in lower case, with one space between words.
var keywords = func() map[string]keyword {
	all := map[string]keyword{}
	add := func(k keyword, spellings ...string) {
		for _, spelling := range spellings {
			all[spelling] = k
		}
	}
	add(keyword{section: inMinimize}, "min", "minimize", "minimise", "minimum")
	add(keyword{section: inMaximize}, "max", "maximize", "maximise", "maximum")
	add(keyword{section: inConstraints}, "subject to", "subjectto", "such that", "suchthat", "st", "s.t.", "st.", "s.t")
	add(keyword{section: inLazyConstraints}, "lazy constraints", "delayed rows")
	add(keyword{section: inCuts}, "user cuts", "model cuts")
	add(keyword{section: inBounds}, "bounds", "bound")
	add(keyword{section: inGenerals}, "generals", "general", "gens", "gen", "integers", "integer", "ints", "int")
	add(keyword{section: inBinaries}, "binaries", "binary", "bins", "bin")
	add(keyword{section: afterEnd}, "end")
	add(keyword{inRefused, "semi-continuous variables"}, "semi-continuous", "semi continuous", "semis", "semi", "s.c.")
	add(keyword{inRefused, "semi-continuous integer variables"}, "semi-integer", "semi integer", "s.i.")
	add(keyword{inRefused, "partial integer variables"}, "partial integer", "p.i.")
	add(keyword{inRefused, "special ordered sets (SOS)"}, "sos", "sos1", "sos2")
	add(keyword{inRefused, "general constraints"}, "general constraints", "general constraint", "gencons", "g.c.")
	add(keyword{inRefused, "piecewise-linear functions"}, "pwlobj", "pwl")
	return all
}()

// appendLowerWord appends the word that text starts with, cut off if no keyword
// is so long, and returns its length too.
func appendLowerWord(spelling, text []byte) ([]byte, int) {
	n := 0
	for ; n < len(text) && n <= longestKeyword && text[n] > ' ' && text[n] != ':'; n++ {
		c := text[n]
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		spelling = append(spelling, c)
	}
	return spelling, n
}

// findKeyword returns the keyword that text starts with and its length, or 0.
func findKeyword(text []byte) (keyword, int) {
	if c := text[0] | 0x20; c < 'a' || c > 'u' {
		return keyword{}, 0
	}
	var buffer [2*longestKeyword + 3]byte
	one, length := appendLowerWord(buffer[:0], text)
	after := skipBlanks(text[length:])
	two, more := appendLowerWord(append(one, ' '), after)
	if k, found := keywords[string(two)]; found {
		return k, len(text) - len(after) + more
	}
	if k, found := keywords[string(one)]; found {
		return k, length
	}
	return keyword{}, 0
}

// What may follow a keyword on its line, although it looks like part of a constraint.
var (
	lazyLevel   = regexp.MustCompile(`^-?\d\s*$`) // how eagerly Gurobi adds the rows
	signedBound = regexp.MustCompile(`(?i)^[-+]\s*([\d.]+(e[-+]?\d+)?|inf|infinity)\s*[<=>]+\s*[^-+.\d\s<=>]`)
)

// scanKeyword takes the keyword that starts the line, if it has one. Variables
// and labels such as "gen" and "end" are common, so the context has a say.
func (l *lexer) scanKeyword(indented bool) bool {
	k, length := findKeyword(l.rest)
	if length == 0 {
		return false
	}
	word := l.rest[:length]
	after, colon := bytes.CutPrefix(skipBlanks(l.rest[length:]), []byte(":"))
	after = skipBlanks(after)
	alsoVariable := l.isVariable(word)
	inObjective := l.section == inMinimize || l.section == inMaximize
	switch {
	case k.section == inLazyConstraints && lazyLevel.Match(after):
		after = nil
	case k.section == inBounds && !colon && signedBound.Match(after):
	case l.section == inPreamble || bytes.ContainsAny(word, " \t"):
	case k.section == inMinimize || k.section == inMaximize, k.section == inConstraints && !inObjective:
		return false
	case indented && alsoVariable:
		return false
	case k.section == inConstraints:
		if l.kind == keywordToken && colon && len(after) > 0 {
			return false // the objective's label
		}
	case colon && (len(after) > 0 || indented || l.section <= inCuts && k.section != inBounds), continuesVariable(after):
		return false
	}
	if alsoVariable && l.section >= inGenerals {
		l.warner.Oncef(l.lines.Number(), "%q is read as a keyword; indent it if the variable is meant", string(word))
	}
	l.kind = keywordToken
	l.text = word
	l.keyword = k
	l.rest = after
	return true
}

// continuesVariable reports whether text can follow a variable but not a keyword.
func continuesVariable(text []byte) bool {
	if len(text) == 0 {
		return false
	}
	return text[0] == '+' || text[0] == '-' || isSense(text[0]) || isWord(text[:nameLength(text)], "free")
}
