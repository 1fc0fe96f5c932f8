package lpfile_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/encoding/lpfile"
)

// In these tables "|" stands for a line end.

func TestRead(t *testing.T) {
	formattest.CheckReadings(t, format, []formattest.Reading{
		{Name: "every section", Text: sample, Warning: "line 10: user cuts",
			Want: "max 2 x 0.35 y -1 z[a-b] +4; a: 3 x 1 y in [-Inf,10]; r2: 1 x -1 z[a-b] in [-2,4]; c: 1 y in [1,2]; " +
				"x in [0,1]; y in [-Inf,8]; z[a-b] in [-Inf,+Inf]"},
		{Name: "constants and repeats", Text: "min|x + 100 - 1|st|a: x + 2 x - 3 + y - y >= 9 + 1|end",
			Want: "min 1 x 0 y +99; a: 3 x in [13,+Inf]"},
		{Name: "no spaces", Text: "MAXIMISE|o:2x+3e1y-.5e|SUCH  THAT|a:x+-y=<-1|b:x=>2|c:x<3|d:2*x==4|END",
			Want: "max 2 x 30 y -0.5 e; a: 1 x -1 y in [-Inf,-1]; b: 1 x in [2,+Inf]; c: 1 x in [-Inf,3]; d: 2 x in [4,4]"},
		{Name: "a term a line", Text: "min |o:|+2 x|+1|y||s.t.||c_u_a_:|-1 x|<= 4||bounds|   0 <= x <= +inf|end",
			Want: "min 2 x 1 y; c_u_a_: -1 x in [-Inf,4]"},
		{Name: "a right-hand side ends with its line", Text: "min|st|x >= 1|y >= 2|-x >= -3|0 >= -1|- y <= 0|end",
			Want: "min 0 x 0 y; r1: 1 x in [1,+Inf]; r2: 1 y in [2,+Inf]; r3: -1 x in [-3,+Inf]; r4: in [-1,+Inf]; r5: -1 y in [-Inf,0]"},
		{Name: "constant first", Text: "min|st|a: 3 <= x|b: 5 >= x| + y >= -inf|end",
			Want: "min 0 x 0 y; a: 1 x in [3,+Inf]; b: 1 x 1 y in [-Inf,5]"},
		{Name: "keywords share a line", Text: "Minimize o: x|Subject To: a: x >= 1 b: x <= 2|Bounds x <= 7|End",
			Want: "min 1 x; a: 1 x in [1,+Inf]; b: 1 x in [-Inf,2]; x in [0,7]"},
		{Name: "keywords as names", Text: "min|st: gen + end +|bin|st|bounds: gen >= 1|end + bin = 2|max:|gen <= 3|bounds|gen free|binary| end|End",
			Want: "min 1 gen 1 end 1 bin; bounds: 1 gen in [1,+Inf]; r2: 1 end 1 bin in [2,2]; max: 1 gen in [-Inf,3]; gen in [-Inf,+Inf]; end in [0,1]"},
		{Name: "a keyword that may be a variable", Text: "min|x + gen|st|binary|gen|x|end", Warning: `line 5: "gen" is read as a keyword`,
			Want: "min 1 x 1 gen"},
		{Name: "odd labels", Text: "min|st|1: x(1,-2) >= 1|a-b: y[a:b] >= 1|c[1] : x(1,-2) <= 1|end",
			Want: "min 0 x(1,-2) 0 y[a:b]; 1: 1 x(1,-2) in [1,+Inf]; a-b: 1 y[a:b] in [1,+Inf]; c[1]: 1 x(1,-2) in [-Inf,1]"},
		{Name: "a default name is taken", Text: "min|st|x >= 1|r1: x <= 2|end", Want: "min 0 x; r1_1: 1 x in [1,+Inf]; r1: 1 x in [-Inf,2]"},
		{Name: "bounds", Text: "min|a+b+c+d+1e30 f|bounds|a = 2|3 >= b|b >= -1e20|5 >= c >= 1|-INFINITY <= d|f <= 1e30|end",
			Want: "min 1 a 1 b 1 c 1 d 1e+30 f; a in [2,2]; b in [-Inf,3]; c in [1,5]; d in [-Inf,+Inf]"},
		{Name: "binaries keep tighter bounds", Text: "min|x + y|st|bin|x y|bounds|x = 1|-4 <= y <= 0.5|end",
			Want: "min 1 x 1 y; x in [1,1]; y in [0,0.5]"},
		{Name: "empty sections", Text: "min|x|st|lazy constraints|a: x >= 1|general|semi-continuous|sos|end", Want: "min 1 x; a: 1 x in [1,+Inf]"},
		{Name: "typography", Text: "min|−3\u00a0x|st|x ≤ 1|end", Want: "min -3 x; r1: 1 x in [-Inf,1]"},
		{Name: "a range variable in real use", Text: "min|~range_1|st|- ~range_1 = 0|end", Want: "min 1 ~range_1; r1: -1 ~range_1 in [0,0]"},
		{Name: "a repeated label", Text: "min|st|a: x >= 1|a: x <= 2|a_1: x = 3|end", Warning: `several constraints are named "a"`,
			Want: "min 0 x; a: 1 x in [1,+Inf]; a_2: 1 x in [-Inf,2]; a_1: 1 x in [3,3]"},
		{Name: "free after an upper bound", Text: "min|x + y|bounds|x <= 4|x Free|1 <= y <= 2|y free|end", Warning: "line 5: ",
			Want: "min 1 x 1 y; x in [-Inf,4]; y in [-Inf,+Inf]"},
		{Name: "a lazy level", Text: "min|st|Lazy Constraints 2|x <= 4|lazy constraints -1|a: x >= 1|lazy constraints 3 x <= 9|end",
			Want: "min 0 x; r1: 1 x in [-Inf,4]; a: 1 x in [1,+Inf]; r3: 3 x in [-Inf,9]"},
		{Name: "Xpress's keywords", Text: "min|x + y|st|delayed rows|x >= 1|bins|y|gens|x|end", Want: "min 1 x 1 y; r1: 1 x in [1,+Inf]; y in [0,1]"},
		{Name: "bounds share lines", Text: "min|x + y + z + w|st|Bounds -5 <= x <= 4 -inf <= y <= 6 z free w >= 2|end",
			Want: "min 1 x 1 y 1 z 1 w; x in [-5,4]; y in [-Inf,6]; z in [-Inf,+Inf]; w in [2,+Inf]"},
		{Name: "a variable called bound", Text: "min|st|bound - 2 >= 0|end", Want: "min 0 bound; r1: 1 bound in [2,+Inf]"},
		{Name: "colons in names", Text: "min|o: a_6:00 + 2 b:c|st|r_6:00:00: n:1 - a_6:00 >= 1|s_7:00:|m:1 >= 2|a_6:00 <= 9|bounds|b:c <= 5|generals|n:1|end",
			Want: "min 1 a_6:00 2 b:c 0 n:1 0 m:1; r_6:00:00: -1 a_6:00 1 n:1 in [1,+Inf]; s_7:00: 1 m:1 in [2,+Inf]; r3: 1 a_6:00 in [-Inf,9]; b:c in [0,5]"},
		{Name: "labels without a space", Text: "min|st|a:3 <= x + 1|b:2x<=8 c:x>=0|6:30: x<=7|end",
			Want: "min 0 x; a: 1 x in [2,+Inf]; b: 2 x in [-Inf,8]; c: 1 x in [0,+Inf]; 6:30: 1 x in [-Inf,7]"},
		{Name: "GLPK's constant", Text: `\* constant term = 1 *\|min|x|\* constant term = -2.5 *\||st|\* constant term = 4 *\|end`, Want: "min 1 x -2.5"},
		{Name: "a constant's variable in real use", Text: "min|3 ~constant|bounds|~constant <= 1|end", Want: "min 3 ~constant; ~constant in [0,1]"},
		{Name: "negative upper bound", Text: "min|x|bounds|x <= -1|end", Want: "min 1 x; x in [0,-1]", Warning: "still 0"},
		{Name: "a misspelt bound", Text: "min|x|bounds|X <= 1|end", Want: "min 1 x 0 X; X in [0,1]", Warning: `line 4: "X" is in no constraint`},
		{Name: "rounded integer", Text: "min|9007199254740993 x|end", Want: "min 9.007199254740992e+15 x", Warning: "line 2: the integer"},
		{Name: "text after the end", Text: "min|x|end|y", Want: "min 1 x", Warning: "line 4: the text after End"},
	})
}

func TestReadRefuses(t *testing.T) {
	formattest.CheckRefusals(t, format, map[string]string{
		"":                                   "the file is empty",
		"st|x >= 1|end":                      "line 1: expected Minimize or Maximize",
		"min|x|st|x >= 1":                    "line 4: the file ends before End",
		"min|x|st|x\x00":                     "line 4: binary data",
		"min|x y|end":                        `line 2: expected "+", "-" or Subject To, found "y"`,
		"min|1,5x|end":                       `line 2: expected "+", "-" or Subject To, found ","`,
		"min|1/2x|end":                       `found "/"`,
		"min|1.2.3 x|end":                    `found "1.2.3"`,
		"min|1e999 x|end":                    `line 2: the coefficient of "x" is infinite`,
		"min|x + inf|end":                    "line 2: the objective's constant is infinite",
		"max: 3x;|c: x <= 4;":                "line 2: expected",
		"min|st|x >= 2 y|+ z <= 3|end":       "line 3: the right-hand side must be a number",
		"min|st|x >= 1 000|end":              "line 3: expected the end of the constraint",
		"min|st|a: x >=|b: x <= 1|end":       "line 4: expected a right-hand side",
		"min|st|1 <= x >= 2|end":             "line 3: the two signs",
		"min|st|x >= 1e30|end":               "line 3: the constraint has a lower bound of +infinity",
		"min|st|x >= inf - inf|end":          "line 3: infinities of both signs",
		"min|x|gens|x|s.c.|x|end":            "line 6: the model has semi-continuous",
		"min|x|S.I.|x|end":                   "line 4: the model has semi-continuous integer",
		"min|x|partial integer|x >= 2|end":   "line 4: the model has partial integer",
		"min|x|bounds|x <= -inf|end":         `line 4: "x" has an upper bound of -infinity`,
		"min|x|bounds|2 x <= 4|end":          "line 4: expected",
		"min|x|bounds|x <= 1 + 2|end":        "line 4: expected the end of the bound",
		"min|x + [ x^2 ] / 2|end":            "line 2: the model has quadratic terms",
		"min|st|x * y >= 1|end":              "line 3: the model has quadratic terms",
		"min|st|a: b = 1 -> x <= 0|end":      "line 3: the model has indicator constraints",
		"min|st|a: S1:: x:1 y:2|end":         "line 3: the model has special ordered sets",
		"min|x|sos|s: S1:: x:1|end":          "line 4: the model has special ordered sets",
		"min|x|semis|x|end":                  "line 4: the model has semi-continuous",
		"min|x|General Constraints|a: x|end": "line 4: the model has general constraints",
		"min multi-objectives|a: x|end":      "line 1: the model has several objectives",
		"min|" + strings.Repeat("x", 5000):   "line 2: the name",
	})
}

func TestIntegers(t *testing.T) {
	const text = "min\nw + x + y\ngeneral\nx\nbinary\ny z\nend"
	m, err := lpfile.Read(strings.NewReader(text), lpfile.Options{})
	require.NoError(t, err)
	assert.Equal(t, []bool{false, true, true, true}, formattest.Open(m).Whole)
	assert.Equal(t, "min 1 w 1 x 1 y 0 z; y in [0,1]; z in [0,1]", formattest.Describe(formattest.Open(m)))

	relaxed, err := lpfile.Read(strings.NewReader(text), lpfile.Options{Relax: true})
	require.NoError(t, err)
	assert.Equal(t, m.Relaxed(), relaxed)

	m, err = lpfile.Read(strings.NewReader("min\nx\ngeneral\nend"), lpfile.Options{})
	require.NoError(t, err)
	assert.Nil(t, formattest.Open(m).Whole)
}

func TestLongLine(t *testing.T) {
	p, _ := format.MustRead(t, "min\n"+strings.Repeat(" + 2 x", 500_000)+"\nend")
	assert.Equal(t, []float64{1e6}, p.Cost)
}
