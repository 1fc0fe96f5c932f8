package table

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The vocabulary of headings, in the singular and without accents.
const (
	// fillerWords say nothing about a role.
	fillerWords = "of the in on for a q fy s unit daily weekly monthly yearly lane route arc link leg"
	// amountWords are what a bound or a supply counts.
	amountWords = "flow volume quantity qty amount load shipment throughput tonnage tonne ton t kg lb pallet case " +
		"container truckload piece item box litre liter barrel gallon m mw mwh kw kwh gwh teu day week month year"
	carriageWords = "shipping ship transport transportation freight haulage delivery carriage trucking transfer carrier distribution"
	costWords     = "cost price rate tariff charge fee freight fare kosten preis cout prix costo coste custo"
	upperWords    = "max maximum upper most ceiling"
	lowerWords    = "min minimum lower least floor"
	fromWords     = "from origin source src orig sender shipper sending supplying departure start pickup von quelle origen origine origem depart"
	toWords       = "to destination dest target receiver recipient consignee receiving arrival end dropoff nach ziel destino arrivee"
	siteWords     = "node name location site facility place point town city"
	supplyWords   = "supply production output angebot offre oferta"
	stockWords    = "available availability stock inventory onhand hand"
	demandWords   = "demand requirement required require need needed order ordered consumption forecast bedarf nachfrage demande demanda"
	capacityWords = "capacity cap kapazitat capacite capacidad capacidade"
	// distanceWords in a cost's unit show that it is not the cost of the whole way.
	distanceWords = "km kilometre kilometer mile mi tkm"
	// otherWords mark a heading as being about something else, such as "Cost centre".
	otherWords = "total line extended sum last previous prior old reduced centre center code id type class date time valid " +
		"exchange tax interest discount used utilisation utilization spare remaining unused actual sale selling share " +
		"country state zip postcode lat latitude lon lng longitude speed fuel penalty storage holding " + distanceWords
)

// echelons lists kinds of place, in the order that goods pass through them.
var echelons = []string{
	"supplier vendor farm mine quarry well field grower reservoir",
	"plant factory mill refinery producer brewery cannery bakery dairy generator manufacturer werk usine worker",
	"warehouse depot dc hub terminal port distributor wholesaler silo lager",
	"market customer store shop retailer client outlet consumer buyer dealer branch hospital school kunde task job",
}

var placeWords = strings.Join(echelons, " ")

// wording says which words name a role.
type wording struct {
	role role
	// keys holds groups of words; a heading has one from each group.
	keys []string
	// with lists the other words that the heading may have.
	with string
	// open allows unknown words too, which makes the match a guess.
	open bool
}

var fixedCostWording = wording{role: roleFixedCost, keys: []string{"fixed setup opening startup"}, with: costWords + " " + carriageWords + " annual operating"}

// The first wording that fits a heading gives its role.
var arcWordings = []wording{
	fixedCostWording,
	{role: roleFixedCost, keys: []string{"fixed setup opening startup", costWords}, open: true},
	{role: roleWhole, keys: []string{"whole integer integral indivisible discrete"}, with: amountWords + " only number truck is"},
	{role: roleLoss, keys: []string{"loss lost shrinkage shrink wastage waste spoilage leakage evaporation breakage verlust perte"},
		with: carriageWords + " rate factor fraction transit transmission line"},
	{role: roleGain, keys: []string{"gain efficiency yield multiplier conversion wirkungsgrad rendement"},
		with: carriageWords + " rate factor ratio transit transmission line process"},
	{role: roleLower, keys: []string{lowerWords + " committed contracted commitment"},
		with: amountWords + " " + capacityWords + " shipping at bound limit required contract order"},
	{role: roleCapacity, keys: []string{upperWords + " limit"}, with: amountWords + " " + capacityWords + " shipping at bound allowed"},
	{role: roleCapacity, keys: []string{capacityWords}, with: amountWords + " " + carriageWords + " available annual line pipe", open: true},
	{role: roleCost, keys: []string{costWords}, with: amountWords + " " + carriageWords + " variable to serve", open: true},
	{role: roleFrom, keys: []string{fromWords}, with: siteWords + " ship shipped " + placeWords, open: true},
	{role: roleTo, keys: []string{toWords}, with: siteWords + " ship shipped deliver delivered " + placeWords, open: true},
}

var nodeWordings = []wording{
	fixedCostWording,
	{role: roleFixedCost, keys: []string{"fixed setup opening startup", costWords}, open: true},
	{role: roleQuantity, keys: []string{supplyWords, demandWords}, with: amountWords + " net or and"},
	{role: roleCapacity, keys: []string{capacityWords + " throughput"},
		with: amountWords + " " + supplyWords + " " + placeWords + " " + upperWords + " available annual handling", open: true},
	{role: roleSupply, keys: []string{supplyWords + " " + stockWords},
		with: amountWords + " " + placeWords + " " + upperWords + " " + lowerWords + " at limit annual total"},
	{role: roleDemand, keys: []string{demandWords},
		with: amountWords + " " + placeWords + " " + upperWords + " " + lowerWords + " at annual total expected", open: true},
	{role: roleQuantity, keys: []string{amountWords}, with: "net"},
	{role: roleType, keys: []string{"type kind role category"}, with: siteWords},
	{role: roleNode, keys: []string{siteWords + " " + placeWords + " origin source destination standort ort"}, with: "id code"},
}

var limitWordings = []wording{
	{role: roleLimit, keys: []string{upperWords + " " + lowerWords + " " + capacityWords + " limit available allowed"}, with: amountWords + " at bound total value"},
}

// phrase is a heading taken apart. "Freight cost ($ per t)" has the words
// freight and cost, and the unit t.
type phrase struct {
	words, unit       []string
	percent, currency bool
}

// mostWords is the longest heading that is read by its words.
const mostWords = 6

func parsePhrase(heading string) phrase {
	var p phrase
	var word []rune
	depth := 0     // of brackets
	after := false // "per" or a slash
	flush := func() {
		text := singular(string(word))
		word = word[:0]
		switch {
		case text == "":
		case text == "per" || text == "pro" || text == "par":
			after = true
		case hasWord("percent percentage pct cent", text) && (text != "cent" || after):
			p.percent = true
		case hasWord(currencyCodes+" dollar euro", text):
			p.currency = true
		case depth > 0 || (after && !hasWord("supply demand", text)):
			p.unit = append(p.unit, text)
		default:
			p.words = append(p.words, text)
		}
	}
	previous := ' '
	for _, r := range norm.NFD.String(heading[:min(len(heading), comparedBytes*2)]) {
		if unicode.Is(unicode.Mn, r) {
			continue
		}
		// A capital after two small letters starts a word, as in UnitCost but not in kWh.
		if !unicode.IsLetter(r) || (unicode.IsUpper(r) && unicode.IsLower(previous) && len(word) > 1) {
			flush()
		}
		switch {
		case unicode.IsLetter(r):
			word = append(word, unicode.ToLower(r))
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		case r == '/':
			after = after || depth == 0
		case r == '%':
			p.percent = true
		case unicode.Is(unicode.Sc, r):
			p.currency = true
		}
		previous = r
	}
	flush()
	return p
}

func singular(word string) string {
	switch {
	case len(word) < 4 || hasWord("preis", word):
		return word
	case strings.HasSuffix(word, "ies"):
		return word[:len(word)-3] + "y"
	case strings.HasSuffix(word, "sses"), strings.HasSuffix(word, "xes"), strings.HasSuffix(word, "ches"):
		return word[:len(word)-2]
	case strings.HasSuffix(word, "ss"), strings.HasSuffix(word, "us"):
		return word
	}
	return strings.TrimSuffix(word, "s")
}

func anyIn(list string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return hasWord(list, word) })
}

// mentions reports whether one of the listed words is in the heading or its unit.
func (p phrase) mentions(list string) bool { return anyIn(list, p.words) || anyIn(list, p.unit) }

// match returns the role that the phrase's words name, and how surely.
func (p phrase) match(wordings []wording) (role, fit) {
	if len(p.words) > mostWords {
		return "", fitNone
	}
	for _, w := range wordings {
		if f := p.fit(w, wordings); f != fitNone {
			return w.role, f
		}
	}
	return "", fitNone
}

func (p phrase) fit(w wording, all []wording) fit {
	words := p.words
	if w.role == roleCost && p.currency && len(words) == 0 && len(p.unit) > 0 {
		words = []string{"cost"} // as in "$/t"
	}
	for _, group := range w.keys {
		if !anyIn(group, words) {
			return fitNone
		}
	}
	if !p.unitSuits(w.role) {
		return fitNone
	}
	known := strings.Join(w.keys, " ") + " " + w.with + " " + fillerWords
	sureness := fitWords
	for _, word := range words {
		if hasWord(known, word) {
			continue
		}
		isKey := slices.ContainsFunc(all, func(other wording) bool { return hasWord(other.keys[0], word) })
		if !w.open || hasWord(otherWords, word) || (isKey && !hasWord(amountWords+" "+siteWords+" "+placeWords, word)) {
			return fitNone
		}
		sureness = fitGuess
	}
	if w.role == roleNode {
		return fitLast
	}
	return sureness
}

// unitSuits keeps "Rate (%)" and "Rate per km" from being costs, and "Loss ($)" a share.
func (p phrase) unitSuits(r role) bool {
	switch r {
	case roleCost:
		return !p.percent && !anyIn(distanceWords, p.unit)
	case roleLoss, roleGain:
		return !p.currency && !anyIn(amountWords+" "+distanceWords, p.unit)
	case roleCapacity, roleLower, roleSupply, roleDemand:
		return !p.percent && !p.currency
	}
	return true
}

// echelon returns how far downstream the place that the phrase names is, or -1.
func (p phrase) echelon() int {
	found := -1
	for _, word := range p.words {
		at := slices.IndexFunc(echelons, func(list string) bool { return hasWord(list, word) })
		switch {
		case at >= 0:
			found = at
		case hasWord("distribution centre center", word):
			found = 2
		case hasWord("site facility", word) && found < 0:
			found = 2
		case hasWord("city town region", word) && found < 0:
			found = 3
		case !hasWord(siteWords+" id code no power", word):
			return -1
		}
	}
	return found
}

// sense returns the sense that a heading such as "Max demand" gives its amounts.
func (p phrase) sense() string {
	switch {
	case p.mentions(lowerWords):
		return ">="
	case p.mentions(upperWords + " limit"), anyIn(stockWords, p.words):
		return "<="
	}
	return ""
}

// isTotal reports whether a name labels a row of totals, as "Seattle total" does.
func isTotal(name []byte) bool {
	if len(name) < 3 || len(name) > comparedBytes {
		return false
	}
	const labels = "total totals subtotal sum summe gesamt totale totaal"
	words := strings.FieldsFunc(strings.ToLower(string(name)), func(r rune) bool { return !unicode.IsLetter(r) })
	return len(words) > 0 && (hasWord(labels, words[0]) || hasWord(labels, words[len(words)-1]))
}
