package textio

import "io"

// Output gathers a writer's lines into blocks. It keeps the first failure for
// Flush, so that the code that composes lines has no errors to check.
type Output struct {
	w         io.Writer
	buffer    []byte
	lineStart int
	err       error
}

// NewOutput returns an Output that writes to w.
func NewOutput(w io.Writer) *Output { return &Output{w: w} }

// Text adds text to the line.
func (o *Output) Text(text string) *Output {
	o.buffer = append(o.buffer, text...)
	return o
}

// Word adds a space and a word to the line.
func (o *Output) Word(word []byte) *Output {
	o.buffer = append(append(o.buffer, ' '), word...)
	return o
}

// Number adds a space and an exact number to the line.
func (o *Output) Number(value float64) *Output {
	o.buffer = AppendFloat(append(o.buffer, ' '), value)
	return o
}

// Width returns the length of the line so far.
func (o *Output) Width() int { return len(o.buffer) - o.lineStart }

// EndLine ends the line.
func (o *Output) EndLine() {
	o.buffer = append(o.buffer, '\n')
	if len(o.buffer) >= blockSize {
		o.err = o.Flush()
	}
	o.lineStart = len(o.buffer)
}

// Flush writes what is held, and returns the first failure of any write.
func (o *Output) Flush() error {
	if o.err == nil && len(o.buffer) > 0 {
		_, o.err = o.w.Write(o.buffer)
	}
	o.buffer = o.buffer[:0]
	o.lineStart = 0
	return o.err
}
