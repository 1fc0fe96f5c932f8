package nl

import (
	"slices"
	"strconv"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

// The operators that can make a linear expression.
const (
	plus   = 0
	minus  = 1
	times  = 2
	divide = 3
	negate = 16
	sum    = 54
)

// operatorNames holds the commoner of the others, for the message that refuses them.
var operatorNames = map[int]string{
	4: "mod", 5: "a power", 11: "min", 12: "max", 13: "floor", 14: "ceil", 15: "abs", 35: "if",
	37: "tanh", 38: "tan", 39: "sqrt", 41: "sin", 42: "log10", 43: "log", 44: "exp", 46: "cos",
	64: "a piecewise-linear function", 76: "a power", 77: "a power", 78: "a power",
}

// Multiplying expressions out may touch freeWork terms, and workPerNode more for
// each node read. Without a limit, a small file of nested definitions could fill memory.
const (
	deepest     = 10_000
	freeWork    = 1 << 22
	workPerNode = 32
)

// expressions is the state of multiplying out the format's expression trees. In a
// linear model nearly all are a lone constant.
type expressions struct {
	open    []term // of the segment being read; a column may repeat
	defined map[int]definition
	owner   func() string // names what the expression belongs to
	work    int64         // the terms touched, less those that the nodes allow
}

// definition is the value of a defined variable.
type definition struct {
	terms    []term
	constant float64
}

// readExpression makes an expression's variables the open terms, and returns its constant.
func (r *reader) readExpression(owner func() string) float64 {
	r.open = r.open[:0]
	r.owner = owner
	return r.readNode(0)
}

func (r *reader) readDefinedVariable() {
	number := index(r.in, "variable", r.header.columns+r.header.definedVariables)
	size := count(r.in, "number of terms", r.header.columns)
	r.in.integer() // which row uses it
	if _, repeated := r.defined[number]; repeated || number < r.header.columns {
		r.in.failf("variable %d cannot be defined here", number)
	}
	r.readTerms(size)
	r.owner = func() string { return "a named expression" }
	constant := r.readNode(0)
	if r.defined == nil {
		r.defined = map[int]definition{}
	}
	r.defined[number] = definition{slices.Clone(r.open), constant}
}

// readNode appends a subtree's variables to the open terms, and returns its constant.
func (r *reader) readNode(depth int) float64 {
	r.work -= workPerNode
	if depth > deepest {
		r.in.failf("%s is nested deeper than the limit of %d", r.owner(), deepest)
	}
	switch letter := r.requireLetter(); letter {
	case 'n':
		return r.in.number()
	case 's':
		return float64(r.in.short())
	case 'l':
		return float64(r.in.integer())
	case 'v':
		return r.readVariable()
	case 'o':
		return r.readOperation(depth + 1)
	case 'f', 'h':
		r.refuseTerm("a function call")
	default:
		r.in.failf("expected an expression, found %s", textio.Quote([]byte{letter}))
	}
	return 0
}

func (r *reader) readVariable() float64 {
	number := index(r.in, "variable", r.header.columns+r.header.definedVariables)
	if number < r.header.columns {
		r.open = append(r.open, term{int32(number), 1})
		return 0
	}
	value, found := r.defined[number]
	if !found {
		r.in.failf("variable %d is used before it is defined", number)
	}
	r.spend(len(value.terms))
	r.open = append(r.open, value.terms...)
	return value.constant
}

func (r *reader) readOperation(depth int) float64 {
	switch operator := r.in.operator(); operator {
	case plus, minus, times, divide:
		return r.readPair(operator, depth)
	case negate:
		start := len(r.open)
		constant := r.readNode(depth)
		r.scale(start, -1)
		return -constant
	case sum:
		total := 0.0
		r.in.record()
		for n := count(r.in, "number of terms", textio.MaxCount); n > 0 && r.sound(); n-- {
			total += r.readNode(depth)
		}
		return total
	default:
		name, known := operatorNames[operator]
		if !known {
			name = "operator " + strconv.Itoa(operator)
		}
		r.refuseTerm(name)
		return 0
	}
}

func (r *reader) readPair(operator, depth int) float64 {
	leftStart := len(r.open)
	left := r.readNode(depth)
	rightStart := len(r.open)
	right := r.readNode(depth)
	leftVaries := rightStart > leftStart
	rightVaries := len(r.open) > rightStart
	switch {
	case operator == plus:
		return left + right
	case operator == minus:
		r.scale(rightStart, -1)
		return left - right
	case operator == divide && rightVaries:
		r.refuseTerm("a division by a variable")
	case operator == divide:
		r.scale(leftStart, 1/right)
		return left / right
	case leftVaries && rightVaries:
		r.refuseTerm("a product of variables")
	case leftVaries:
		r.scale(leftStart, right)
	default:
		r.scale(rightStart, left)
	}
	return left * right
}

// scale multiplies the open terms from start on.
func (r *reader) scale(start int, factor float64) {
	r.spend(len(r.open) - start)
	for k := start; k < len(r.open) && r.sound(); k++ {
		r.open[k].value *= factor
	}
}

func (r *reader) spend(terms int) {
	r.work += int64(terms)
	if r.work > freeWork {
		r.in.failf("%s is too large when multiplied out", r.owner())
	}
}

func (r *reader) refuseTerm(what string) {
	if r.sound() {
		r.refuse("a nonlinear term (" + what + ") in " + r.owner())
	}
}
