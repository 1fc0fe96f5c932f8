package mps_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/encoding/mps"
)

// In these tables "|" stands for a line end.
const (
	oneRow    = "ROWS| N o| L a|COLUMNS| x o 1 a 2|"
	fixedRows = "ROWS| N  o| L  a| L  b|COLUMNS|"
)

func TestRead(t *testing.T) {
	formattest.CheckReadings(t, format, []formattest.Reading{
		{Name: "free", Text: freeSample,
			Want: "max 1 x -1.5 y 0 z -3; a: 2 x 1 z in [-Inf,10]; b: 1 y in [0,2]; c: 1 y in [3,4]; x in [0,1]; y in [-Inf,8]; z in [-Inf,+Inf]"},
		{Name: "fixed", Text: fixedSample,
			Want: "min 1.5 COL 1 0 COL$2; ROW 1: 2 COL 1 -1 COL$2 in [-Inf,4]; ROW 2: 10 COL 1 in [0,+Inf]; COL 1 in [0,3]; COL$2 in [-Inf,+Inf]"},
		{Name: "no indent, tabs, lower case", Text: "objsense maximize|name|rows|n\to|l RHS|columns|NAME o 1 RHS 2|rhs|RHS RHS 4|bounds|up NAME 3|endata",
			Want: "max 1 NAME; RHS: 2 NAME in [-Inf,4]; NAME in [0,3]"},
		{Name: "all indented", Text: "  * note|  NAME a|  ROWS|   N o|  COLUMNS|   x o 1|  ENDATA", Want: "min 1 x"},
		{Name: "free line within the fixed fields", Text: fixedRows + "    x a 1     b         2|ENDATA", Warning: "line 6: the line makes sense as fixed and as free",
			Want: "min 0 x a 1; a: in [-Inf,0]; b: 2 x a 1 in [-Inf,0]"},
		{Name: "short free lines", Text: fixedRows + "    x a 1|BOUNDS| FR BND x     0|ENDATA",
			Want: "min 0 x; a: 1 x in [-Inf,0]; b: in [-Inf,0]; x in [-Inf,+Inf]"},
		{Name: "a space in a set name only", Text: fixedRows + "    x         a         1|RHS|    SET 1     a         5|ENDATA",
			Want: "min 0 x; a: 1 x in [-Inf,5]; b: in [-Inf,0]"},
		{Name: "a number past its field", Text: fixedRows + "    x         a         1.000000000000e+02|ENDATA",
			Want: "min 0 x; a: 100 x in [-Inf,0]; b: in [-Inf,0]"},
		{Name: "names with a dollar", Text: "ROWS| N o| E $a|COLUMNS| $x o 1 $a 2 $ note|BOUNDS| UP b $x 1|ENDATA",
			Want: "min 1 $x; $a: 2 $x in [0,0]; $x in [0,1]"},
		{Name: "a dollar inside a fixed name", Text: "ROWS| N  o|COLUMNS|              $ note|    x $y      o         1|BOUNDS| FR BND       x $y|ENDATA",
			Want: "min 1 x $y; x $y in [-Inf,+Inf]"},
		{Name: "a column named like a section", Text: oneRow + "SOS a 3|ENDATA", Want: "min 1 x 0 SOS; a: 2 x 3 SOS in [-Inf,0]"},
		{Name: "ranges", Text: "ROWS| E a| E b| L c| G d| E e|COLUMNS|RHS| a 5 b 5| c 5 d 5|RANGES| r a 2 b -2| r c -2 d -2| r e -1e20|ENDATA",
			Want: "min; a: in [5,7]; b: in [3,5]; c: in [3,5]; d: in [5,7]; e: in [-Inf,0]"},
		{Name: "infinite, but not a cost", Text: "ROWS| N o| G a|COLUMNS| x o 1e30 a 0|RHS| r a -1e20|BOUNDS| UP b x 1e20| LO b x -Inf|ENDATA",
			Want: "min 1e+30 x; a: in [-Inf,+Inf]; x in [-Inf,+Inf]"},
		{Name: "integer bounds", Text: "ROWS| N o|COLUMNS| m 'MARKER' 'INTORG'| x o 1| y o 1| m 'MARKER' 'INTEND'| z o 1| w o 1|BOUNDS| BV w 1| LI y 2| UI z 3|ENDATA",
			Want: "min 1 x 1 y 1 z 1 w; x in [0,1]; y in [2,+Inf]; z in [0,3]; w in [0,1]"},
		{Name: "negative UP", Text: oneRow + "BOUNDS| UP b x -1|ENDATA", Warning: "line 7: column \"x\" has a negative upper bound",
			Want: "min 1 x; a: 2 x in [-Inf,0]; x in [-Inf,-1]"},
		{Name: "negative UP, then LO", Text: oneRow + "BOUNDS| UP b x -1| LO b x 0|ENDATA", Want: "min 1 x; a: 2 x in [-Inf,0]; x in [0,-1]"},
		{Name: "a bound twice", Text: oneRow + "BOUNDS| UP b x 1| UP b x 2|ENDATA", Warning: "line 8: a bound",
			Want: "min 1 x; a: 2 x in [-Inf,0]; x in [0,2]"},
		{Name: "later sets", Text: oneRow + "RHS| r a 1| s a 2|RANGES| r a 3| s a 4|BOUNDS| UP r x 5| UP s x 6|ENDATA", Warning: "line 14: only the first BOUNDS",
			Want: "min 1 x; a: 2 x in [-2,1]; x in [0,5]"},
		{Name: "OBJNAME", Text: "OBJNAME| p|ROWS| N o| N p|COLUMNS| x o 1 p 2|RHS| r o 3 p 4|ENDATA", Want: "min 2 x -4", Warning: "line 4: N rows"},
		{Name: "lazy rows and cuts", Text: "ROWS| N o|USERCUTS| L a|LAZYCONS| G b|COLUMNS| x a 1 b 2|ENDATA", Warning: "user cuts",
			Want: "min 0 x; b: 2 x in [0,+Inf]"},
		{Name: "empty sections", Text: oneRow + "RANGES|SOS|QUADOBJ|QSECTION o|ENDATA", Want: "min 1 x; a: 2 x in [-Inf,0]"},
		{Name: "the sense in a comment", Text: "*SENSE:Maximize|ROWS|ENDATA", Want: "max"},
		{Name: "OBJSENSE beats the comment", Text: "*SENSE:Maximize|OBJSENSE MIN|ROWS|ENDATA", Want: "min"},
		{Name: "a column only in BOUNDS", Text: oneRow + "BOUNDS| UP b y 5| UP b x 3| LO b y 1| FR b z|ENDATA", Warning: `line 7: column "y" is only in BOUNDS`,
			Want: "min 1 x 0 y 0 z; a: 2 x in [-Inf,0]; x in [0,3]; y in [1,5]; z in [-Inf,+Inf]"},
		{Name: "rounded integer", Text: "ROWS| N o|COLUMNS| x o 9007199254740993|ENDATA", Want: "min 9.007199254740992e+15 x", Warning: "line 4: the integer"},
		{Name: "text after the end", Text: "ROWS|ENDATA|ROWS| E a", Want: "min", Warning: "line 4: the text after ENDATA"},
	})
}

func TestReadRefuses(t *testing.T) {
	formattest.CheckRefusals(t, format, map[string]string{
		"":                                    "the file is empty",
		"p min 2 1":                           `line 1: expected NAME or ROWS, found "p"`,
		"ROWS|\x00":                           "line 2: binary data",
		"OBJSENSE| UP":                        "line 2: OBJSENSE must be",
		"OBJNAME p|ROWS| N o|ENDATA":          `line 1: OBJNAME "p" is not an N row`,
		"ROWS| X a":                           "line 2: unknown row type",
		"ROWS| E a| L a":                      `line 3: row "a" is declared twice`,
		"ROWS| E " + strings.Repeat("a", 5e3): "line 2: the name",
		oneRow:                                "line 5: the file ends without ENDATA",
		oneRow + "ROWS":                       "line 6: ROWS is out of place",
		oneRow + "BONDS":                      `line 6: unknown section "BONDS"`,
		oneRow + " y b 1| y a oops":           `line 6: row "b" is not declared`,
		oneRow + " y a 1,5":                   `line 6: "1,5" is not a number`,
		oneRow + " y a nan":                   `line 6: "nan" is not a number`,
		oneRow + " y a 1e999":                 "line 6: the coefficient",
		oneRow + " y a 1 o":                   "line 6: expected a column",
		oneRow + " x a 3":                     `line 6: column "x" has a second entry in row "a"`,
		oneRow + " y a 1| x a 1|ENDATA":       `line 7: column "x" returns`,
		oneRow + "RHS| r a 1 a 2":             "line 7: row \"a\" already has another right-hand side",
		oneRow + "RHS| r a -1e20|ENDATA":      `line 7: row "a" has an upper bound of -infinity`,
		oneRow + "RHS| r o inf|ENDATA":        "line 7: the objective's constant is infinite",
		oneRow + "BOUNDS| LO b x 1e20":        `line 7: column "x" has a lower bound of +infinity`,
		oneRow + "BOUNDS| XX b x 1":           "line 7: unknown bound type",
		oneRow + "BOUNDS| SC b x 1":           "line 7: the model has semi-continuous",
		oneRow + " S1 s 'MARKER' 'SOSORG'":    "line 6: the model has special ordered sets",
		oneRow + "CSECTION k 0 QUAD| x":       "line 7: the model has conic",
		oneRow + "INDICATORS| IF a x 1":       "line 7: the model has indicator",
		oneRow + "ENDATA|NAME|QUADOBJ| x x 1": "line 9: the model has quadratic",
	})
}

func TestIntegers(t *testing.T) {
	const columns = "ROWS| N o|COLUMNS| a o 1| m 'MARKER' 'INTORG'| b o 1| c o 1| m 'MARKER' 'INTEND'| d o 1| e o 1| f o 1| g o 1|"
	text := strings.ReplaceAll(columns+"BOUNDS| PL B c| BV B d| LI B e 2| UI B f 7| UP B g 1|ENDATA", "|", "\n")
	m, err := mps.Read(strings.NewReader(text), mps.Options{})
	require.NoError(t, err)
	p := formattest.Open(m)
	require.Equal(t, []bool{false, true, true, true, true, true, false}, p.Whole)
	require.Contains(t, formattest.Describe(p), "g; b in [0,1]; d in [0,1]; e in [2,+Inf]; f in [0,7]; g in [0,1]")

	relaxed, err := mps.Read(strings.NewReader(text), mps.Options{Relax: true})
	require.NoError(t, err)
	require.Equal(t, m.Relaxed(), relaxed)

	m, err = mps.Read(strings.NewReader("ROWS\nCOLUMNS\n m 'MARKER' 'INTORG'\n m 'MARKER' 'INTEND'\nENDATA"), mps.Options{})
	require.NoError(t, err)
	require.Nil(t, formattest.Open(m).Whole)
}
