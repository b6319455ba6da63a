package money

import "strings"

// codesByDigits lists the ISO 4217 currencies by the decimals of their minor
// unit, as published by SIX Group. Metals and test codes have no minor unit and
// are left out. A code is never removed: stored orders may still use it.
var codesByDigits = map[int32]string{
	0: `BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF`,
	2: `AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BMD BND BOB BOV BRL BSD BTN BWP BYN BZD
		CAD CDF CHE CHF CHW CNY COP COU CRC CUP CVE CZK DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP
		GEL GHS GIP GMD GTQ GYD HKD HNL HTG HUF IDR ILS INR IRR JMD KES KGS KHR KPW KYD KZT LAK
		LBP LKR LRD LSL MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MXV MYR MZN NAD NGN NIO
		NOK NPR NZD PAB PEN PGK PHP PKR PLN QAR RON RSD RUB SAR SBD SCR SDG SEK SGD SHP SLE SOS
		SRD SSP STN SVC SYP SZL THB TJS TMT TOP TRY TTD TWD TZS UAH USD USN UYU UZS VED VES WST
		XAD XCD XCG YER ZAR ZMW ZWG ` + withdrawn,
	3: `BHD IQD JOD KWD LYD OMR TND`,
	4: `CLF UYW`,
}

// withdrawn lists the codes retired since 2021, which a shop's old orders may use.
const withdrawn = `ANG BGN CUC HRK SLL ZWL`

// digitsOf is keyed by [Currency.number], which is quicker to look up than text.
var digitsOf = func() map[uint32]int32 {
	table := make(map[uint32]int32)
	for digits, codes := range codesByDigits {
		for code := range strings.FieldsSeq(codes) {
			table[Currency(code).number()] = digits
		}
	}
	return table
}()

// number returns a code's three bytes, or 0 if it has another length.
func (c Currency) number() uint32 {
	if len(c) != 3 {
		return 0
	}
	return uint32(c[0])<<16 | uint32(c[1])<<8 | uint32(c[2])
}
