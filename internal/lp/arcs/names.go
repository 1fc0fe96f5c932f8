package arcs

import "bytes"

// vocabulary tells a kind of row by the words of its name, which are runs of letters in any case.
type vocabulary struct {
	word   string
	starts []string
}

var (
	supplyWords = vocabulary{"sup", []string{"suppl", "source", "plant", "factor", "origin"}}
	demandWords = vocabulary{"dem", []string{"demand", "sink", "market", "customer", "dest"}}
)

// nameSays reports whether a name is that of a supply or of a demand, and which.
func nameSays(name []byte) (supply, ok bool) {
	demand := false
	for end := 0; end < len(name); end++ {
		first := end
		for end < len(name) && name[end]|0x20-'a' <= 'z'-'a' {
			end++
		}
		if word := name[first:end]; len(word) >= len(supplyWords.word) {
			supply = supply || supplyWords.has(word)
			demand = demand || demandWords.has(word)
		}
	}
	return supply, supply != demand
}

func (v *vocabulary) has(word []byte) bool {
	for _, start := range v.starts {
		if len(word) >= len(start) && word[0]|0x20 == start[0] && bytes.EqualFold(word[:len(start)], []byte(start)) {
			return true
		}
	}
	return bytes.EqualFold(word, []byte(v.word))
}
