package lpfile

// scanName takes a name or a label. PuLP leaves the colons of a time in both, as in
// "need_06:00: buy_06:00 >= 1", while others write "need:2x>=1".
func (l *lexer) scanName() {
	length := nameLength(l.rest)
	if long := throughColons(l.rest, length); long > length {
		if !l.labelMayCome || endsLabel(l.rest[long:]) || l.isVariable(l.rest[:long]) {
			length = long
		}
	}
	l.take(nameToken, length)
	l.onRightSide = false
	if after := skipBlanks(l.rest); len(after) > 0 && after[0] == ':' {
		l.kind = labelToken
		l.rest = after[1:]
	}
}

// throughColons lengthens the name text[:n] by each colon that more of a name follows.
func throughColons(text []byte, n int) int {
	for n+1 < len(text) && text[n] == ':' && !endsName[text[n+1]] {
		n += 1 + nameLength(text[n+1:])
	}
	return n
}

// endsLabel reports whether text starts with one colon. Two open a special ordered set.
func endsLabel(text []byte) bool {
	return len(text) > 0 && text[0] == ':' && (len(text) == 1 || text[1] != ':')
}

// scanOddLabel takes a label at the start of a line that would not do as a
// variable's name, such as "12:" or "north-east:".
func (l *lexer) scanOddLabel() bool {
	if endsName[l.rest[0]] || !l.labelMayCome {
		return false
	}
	odd := !startsName(l.rest[0])
	for n, c := range l.rest {
		switch {
		case c <= ' ' || isSense(c) || c == '[' || c == '(', c == ':' && !odd:
			return false
		case c == ':':
			if long := throughColons(l.rest, n); endsLabel(l.rest[long:]) {
				n = long
			}
			l.take(labelToken, n)
			l.rest = l.rest[1:]
			l.onRightSide = false
			return true
		}
		odd = odd || endsName[c]
	}
	return false
}

func startsName(c byte) bool {
	return !endsName[c] && !isDigit(c) && c != '[' && c != ',' && c != ';' && c != '/' && c != '.'
}

// nameLength measures the name that text starts with. A subscript such as
// "[a-b]" or "(1,-2)" belongs to it whatever it holds.
func nameLength(text []byte) int {
	n := 0
	for n < len(text) && !endsName[text[n]] {
		if text[n] == '[' || text[n] == '(' {
			n += subscriptLength(text[n:]) - 1
		}
		n++
	}
	return n
}

// subscriptLength measures the brackets that text starts with, or returns 1 if
// they do not close soon.
func subscriptLength(text []byte) int {
	const longest = 255
	depth := 0
	for n, c := range text[:min(len(text), longest)] {
		switch {
		case c <= ' ':
			return 1
		case c == '[' || c == '(':
			depth++
		case c == ']' || c == ')':
			depth--
			if depth == 0 {
				return n + 1
			}
		}
	}
	return 1
}
