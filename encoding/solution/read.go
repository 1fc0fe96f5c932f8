package solution

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/encoding/internal/unpack"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// ReadJSON reads a solution of m, in the form that WriteJSON writes, packed or
// plain. Entries are matched by name and may come in any order; a name that is
// missing, repeated or not in m is an error. So are shortages that are not those
// of the flow. It does not verify the solution.
func ReadJSON(r io.Reader, m *network.Model) (*network.Solution, error) {
	p := (*lp.Sealed)(m).Open()
	source := &lineReader{lines: textio.NewLines(unpack.NewReader(r))}
	d := reader{
		json:    json.NewDecoder(source),
		rows:    directory{kind: "row", names: &p.RowNames, count: p.Rows()},
		columns: directory{kind: "column", names: &p.ColNames, count: p.Cols()},
		s:       network.Solution{Objective: math.NaN()},
	}
	err := d.readDocument()
	if fault := source.lines.Err(); fault != nil {
		return nil, fault
	}
	if err != nil {
		return nil, source.lines.Errorf("%s", explain(err))
	}
	if err := d.matchShortages(p); err != nil {
		return nil, err
	}
	d.signBound(p)
	return &d.s, nil
}

func explain(err error) string {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return "the file ends before the solution does"
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Sprintf("the JSON %.60s does not belong here", wrong.Value)
	}
	return err.Error()
}

// lineReader yields at most a line at a time, so that the line count keeps step
// with a decoder that reads only when it must.
type lineReader struct {
	lines  *textio.Lines
	rest   []byte
	inLine bool
}

func (r *lineReader) Read(p []byte) (int, error) {
	// Blank lines are skipped, as the decoder rescans all white space at each read.
	for !r.inLine {
		line, ok := r.lines.Next()
		if !ok {
			return 0, io.EOF
		}
		r.rest = bytes.TrimLeft(line, " \t")
		r.inLine = len(r.rest) > 0
	}
	n := copy(p, r.rest)
	r.rest = r.rest[n:]
	if n < len(p) {
		p[n] = '\n'
		r.inLine = false
		n++
	}
	return n, nil
}

type reader struct {
	json          *json.Decoder
	rows, columns directory
	s             network.Solution
	shortages     []float64 // by row; nil if the file has none
}

func (d *reader) readDocument() error {
	if err := d.readObject(d.readMember); err != nil {
		return err
	}
	if d.s.Status == 0 {
		return errors.New(`the solution has no "status"`)
	}
	if _, err := d.json.Token(); err != io.EOF {
		return errors.New("more follows the solution's closing brace")
	}
	return nil
}

// readObject calls member to read the value of each key.
func (d *reader) readObject(member func(key string) error) error {
	seen := map[string]bool{}
	return d.readEach('{', func() error {
		token, err := d.json.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		if seen[key] {
			return fmt.Errorf("%.60q is given twice", key)
		}
		seen[key] = true
		return member(key)
	})
}

// readEach reads an array or an object, calling item while there is more of it.
// A null counts as an empty one.
func (d *reader) readEach(open json.Delim, item func() error) error {
	token, err := d.json.Token()
	if err != nil || token == nil {
		return err
	}
	if token != open {
		return fmt.Errorf("expected %q, found %.60q", open, fmt.Sprint(token))
	}
	for d.json.More() {
		if err := item(); err != nil {
			return err
		}
	}
	_, err = d.json.Token()
	return err
}

func (d *reader) readMember(key string) (err error) {
	s := &d.s
	switch key {
	case "status":
		err = d.readStatus()
	case "objective":
		err = d.json.Decode(&s.Objective)
	case "iterations":
		s.Iterations, err = d.readCount()
	case "bound":
		err = d.json.Decode(&d.search().Bound)
	case "gap":
		err = d.json.Decode(&d.search().Gap)
	case "branches":
		d.search().Branches, err = d.readCount()
	case "columns":
		s.Values, s.ReducedCosts, err = d.readEntries(&d.columns, "value", "reduced_cost", &s.CostRanges,
			func(e *entry) ([2]*float64, ends) { return [2]*float64{e.Value, e.ReducedCost}, e.CostRange })
	case "rows":
		s.Activities, s.Duals, err = d.readEntries(&d.rows, "activity", "dual", &s.RHSRanges,
			func(e *entry) ([2]*float64, ends) { return [2]*float64{e.Activity, e.Dual}, e.RHSRange })
	case "shortages":
		err = d.readShortages()
	case "certificate":
		err = d.readObject(d.readCertificateMember)
	default:
		err = d.json.Decode(new(json.RawMessage))
	}
	return err
}

func (d *reader) readCount() (int, error) {
	var count float64 // some programs write 3 as 3.0
	err := d.json.Decode(&count)
	return int(min(max(count, 0), math.MaxInt32)), err
}

func (d *reader) readStatus() error {
	var word string
	if err := d.json.Decode(&word); err != nil {
		return err
	}
	for status := network.Optimal; status <= network.Inaccurate; status++ {
		if strings.EqualFold(word, status.String()) {
			d.s.Status = status
			return nil
		}
	}
	return fmt.Errorf("unknown status %.60q", word)
}

type entry struct {
	Name        string   `json:"name"`
	Value       *float64 `json:"value"`
	ReducedCost *float64 `json:"reduced_cost"`
	Activity    *float64 `json:"activity"`
	Dual        *float64 `json:"dual"`
	CostRange   ends     `json:"cost_range"`
	RHSRange    ends     `json:"rhs_range"`
}

// readEntries reads the list of columns or rows. Each of its two numbers, and its
// range, must be in every entry or in none, and is then nil. An empty list is as good
// as no list.
func (d *reader) readEntries(
	dir *directory, firstKey, secondKey string, ranges *[]network.Range, pick func(*entry) ([2]*float64, ends),
) (first, second []float64, err error) {
	if dir.count == 0 {
		first = []float64{}
		second = []float64{}
	}
	keys := [2]string{firstKey, secondKey}
	lists := [2]*[]float64{&first, &second}
	seen := make([]bool, dir.count)
	count := 0
	err = d.readEach('[', func() error {
		var e entry
		if err := d.json.Decode(&e); err != nil {
			return err
		}
		i, err := dir.find(e.Name, count)
		if err != nil {
			return err
		}
		if seen[i] {
			return fmt.Errorf("the %s %.60q is given twice", dir.kind, e.Name)
		}
		numbers, span := pick(&e)
		if span != nil && count == 0 {
			*ranges = make([]network.Range, dir.count)
		}
		if err := span.store(*ranges, i); err != nil {
			return fmt.Errorf("the %s %.60q %w", dir.kind, e.Name, err)
		}
		for n, number := range numbers {
			if number != nil && count == 0 {
				*lists[n] = make([]float64, dir.count)
			}
			if (number != nil) != (*lists[n] != nil) {
				return fmt.Errorf("of the %s %.60q and the first, only one has %q", dir.kind, e.Name, keys[n])
			}
			if number != nil {
				(*lists[n])[i] = *number
			}
		}
		seen[i] = true
		count++
		return nil
	})
	if missing := slices.Index(seen, false); err == nil && count > 0 && missing >= 0 {
		err = fmt.Errorf("the %s %q is missing", dir.kind, dir.names.Get(missing))
	}
	return first, second, err
}

func (d *reader) readCertificateMember(key string) (err error) {
	if d.s.Certificate == nil {
		d.s.Certificate = &network.Certificate{}
	}
	switch c := d.s.Certificate; key {
	case "rows":
		c.Rows, err = d.readNonzeros(&d.rows)
	case "columns":
		c.Columns, err = d.readNonzeros(&d.columns)
	case "crossed_rows":
		c.CrossedRows, err = readNames[network.Row](d, &d.rows)
	case "crossed_columns":
		c.CrossedColumns, err = readNames[network.Column](d, &d.columns)
	case "wholeness":
		err = d.json.Decode(&c.Wholeness)
	default:
		err = d.json.Decode(new(json.RawMessage))
	}
	return err
}

func (d *reader) readNonzeros(dir *directory) ([]float64, error) {
	values := make([]float64, dir.count)
	return values, d.readObject(func(name string) error {
		i, err := dir.find(name, 0)
		if err != nil {
			return err
		}
		var x *float64
		if err := d.json.Decode(&x); err != nil {
			return err
		}
		if x == nil {
			return fmt.Errorf("the %s %.60q has null for a number", dir.kind, name)
		}
		values[i] = *x
		return nil
	})
}

func readNames[T ~int](d *reader, dir *directory) (list []T, err error) {
	err = d.readEach('[', func() error {
		var name string
		if err := d.json.Decode(&name); err != nil {
			return err
		}
		i, err := dir.find(name, 0)
		list = append(list, T(i))
		return err
	})
	return list, err
}

// directory finds rows, or columns, by the names that JSON gives them.
type directory struct {
	kind  string
	names *lp.Names
	count int
	index map[string]int // made only if a name is not where it is expected
}

func (d *directory) name(i int) string { return string(asUTF8([]byte(d.names.Get(i)))) }

func (d *directory) find(name string, expected int) (int, error) {
	if expected < d.count && d.name(expected) == name {
		return expected, nil
	}
	if d.index == nil {
		d.index = make(map[string]int, d.count)
		for i := range d.count {
			d.index[d.name(i)] = i
		}
	}
	// An editor may have composed or decomposed the accents.
	for _, spelling := range [...]string{name, norm.NFC.String(name), norm.NFD.String(name)} {
		if i, ok := d.index[spelling]; ok {
			return i, nil
		}
	}
	return 0, fmt.Errorf("the model has no %s %.60q", d.kind, name)
}
