package syntax

// kind is the lexical class of a token.
type kind uint8

const (
	tEOF   kind = iota
	tLower      // x
	tUpper      // X
	tInt
	tFloat
	tChar
	tString
	tQuotedExtension     // {%name|text|}
	tQuotedItemExtension // {%%name|text|}
	tLabel               // ~name:
	tOptLabel            // ?name:
	tDotOp               // .%

	tAnd
	tAs
	tAssert
	tBegin
	tClass
	tConstraint
	tDo
	tDone
	tDownto
	tEffect // only in 5.3
	tElse
	tEnd
	tException
	tExternal
	tFalse
	tFor
	tFun
	tFunction
	tFunctor
	tIf
	tIn
	tInclude
	tInherit
	tInitializer
	tLazy
	tLet
	tMatch
	tMethod
	tModule
	tMutable
	tNew
	tNonrec
	tObject
	tOf
	tOpen
	tOr
	tPrivate
	tRec
	tSig
	tStruct
	tThen
	tTo
	tTrue
	tTry
	tType
	tVal
	tVirtual
	tWhen
	tWhile
	tWith

	tUnderscore     // _
	tQuote          // '
	tBackquote      // `
	tLParen         // (
	tRParen         // )
	tLBracket       // [
	tRBracket       // ]
	tLBrace         // {
	tRBrace         // }
	tLArray         // [|
	tRArray         // |]
	tLAtMost        // [<
	tLAtLeast       // [>
	tLOverride      // {<
	tROverride      // >}
	tLAttr          // [@
	tLItemAttr      // [@@
	tLFloatingAttr  // [@@@
	tLExtension     // [%
	tLItemExtension // [%%
	tComma          // ,
	tSemi           // ;
	tSemiSemi       // ;;
	tColon          // :
	tCons           // ::
	tCoerce         // :>
	tDot            // .
	tDotDot         // ..
	tArrow          // ->
	tLeftArrow      // <-
	tBar            // |
	tHash           // #
	tTilde          // ~
	tQuestion       // ?

	// Only in .oml.
	tField
	tLocal
	tSigma
	tLRow          // {:
	tRRow          // :}
	tLSum          // [:
	tLExtend       // @{
	tLStrictExtend // @!{

	// From here on, each token names a value when it is put in parentheses.
	tAssign    // :=
	tEqual     // =
	tLess      // <
	tGreater   // >
	tBarBar    // ||
	tAmp       // &
	tAmpAmp    // &&
	tPlus      // +
	tPlusDot   // +.
	tPlusEqual // +=
	tMinus     // -
	tMinusDot  // -.
	tStar      // *
	tPercent   // %
	tBang      // !
	tPrefixOp  // !x ~x ?x
	tCompareOp // =x <x >x |x &x $x !=
	tConcatOp  // @x ^x
	tAddOp     // +x -x
	tMulOp     // *x /x %x mod land lor lxor
	tPowerOp   // **x lsl lsr asr
	tHashOp    // #x
	tLetOp     // let*
	tAndOp     // and*
)

// token is a kind and a range of the file. A literal's value is in the lexer's table.
type token struct {
	kind       kind
	start, end int32
	literal    int32
}

func (k kind) isKeyword() bool { return tAnd <= k && k <= tWith || tField <= k && k <= tSigma }

func (k kind) isOperator() bool { return k >= tAssign || k == tOr }

// wordKind classifies a word that does not start with a capital.
func wordKind(word string, objective bool) kind {
	switch word {
	case "and":
		return tAnd
	case "as":
		return tAs
	case "assert":
		return tAssert
	case "begin":
		return tBegin
	case "class":
		return tClass
	case "constraint":
		return tConstraint
	case "do":
		return tDo
	case "done":
		return tDone
	case "downto":
		return tDownto
	case "else":
		return tElse
	case "end":
		return tEnd
	case "exception":
		return tException
	case "external":
		return tExternal
	case "false":
		return tFalse
	case "for":
		return tFor
	case "fun":
		return tFun
	case "function":
		return tFunction
	case "functor":
		return tFunctor
	case "if":
		return tIf
	case "in":
		return tIn
	case "include":
		return tInclude
	case "inherit":
		return tInherit
	case "initializer":
		return tInitializer
	case "lazy":
		return tLazy
	case "let":
		return tLet
	case "match":
		return tMatch
	case "method":
		return tMethod
	case "module":
		return tModule
	case "mutable":
		return tMutable
	case "new":
		return tNew
	case "nonrec":
		return tNonrec
	case "object":
		return tObject
	case "of":
		return tOf
	case "open":
		return tOpen
	case "or":
		return tOr
	case "private":
		return tPrivate
	case "rec":
		return tRec
	case "sig":
		return tSig
	case "struct":
		return tStruct
	case "then":
		return tThen
	case "to":
		return tTo
	case "true":
		return tTrue
	case "try":
		return tTry
	case "type":
		return tType
	case "val":
		return tVal
	case "virtual":
		return tVirtual
	case "when":
		return tWhen
	case "while":
		return tWhile
	case "with":
		return tWith
	case "_":
		return tUnderscore
	case "mod", "land", "lor", "lxor":
		return tMulOp
	case "lsl", "lsr", "asr":
		return tPowerOp
	}
	if objective {
		switch word {
		case "field":
			return tField
		case "local":
			return tLocal
		case "ς":
			return tSigma
		}
	}
	return tLower
}

// operatorKind classifies a run of operator characters.
func operatorKind(text string) kind {
	switch text {
	case "=":
		return tEqual
	case "<":
		return tLess
	case ">":
		return tGreater
	case "||":
		return tBarBar
	case "&":
		return tAmp
	case "&&":
		return tAmpAmp
	case "+":
		return tPlus
	case "+.":
		return tPlusDot
	case "+=":
		return tPlusEqual
	case "-":
		return tMinus
	case "-.":
		return tMinusDot
	case "*":
		return tStar
	case "%":
		return tPercent
	case "!":
		return tBang
	case "->":
		return tArrow
	case "<-":
		return tLeftArrow
	case "|":
		return tBar
	case "#":
		return tHash
	case "~":
		return tTilde
	case "?":
		return tQuestion
	case "!=":
		return tCompareOp
	}
	switch text[0] {
	case '!', '~', '?':
		return tPrefixOp
	case '#':
		return tHashOp
	case '@', '^':
		return tConcatOp
	case '+', '-':
		return tAddOp
	case '*', '/', '%':
		if len(text) > 1 && text[:2] == "**" {
			return tPowerOp
		}
		return tMulOp
	}
	return tCompareOp
}

// spelling gives the text of the tokens that the parser may demand.
func (k kind) spelling() string {
	return [tAndOp + 1]string{
		tDo: "do", tDone: "done", tEnd: "end", tIn: "in", tOf: "of", tThen: "then",
		tType: "type", tWith: "with", tModule: "module", tQuote: "'", tBackquote: "`", tLParen: "(",
		tRParen: ")", tLBracket: "[", tRBracket: "]", tLBrace: "{", tRBrace: "}", tRArray: "|]",
		tROverride: ">}", tSemiSemi: ";;", tColon: ":", tCoerce: ":>", tDot: ".", tDotDot: "..",
		tArrow: "->", tBar: "|", tHash: "#", tEqual: "=", tGreater: ">", tPlusEqual: "+=",
		tRRow: ":}",
	}[k]
}
