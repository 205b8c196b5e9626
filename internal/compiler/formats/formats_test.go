package formats

import (
	"strings"
	"testing"
)

// spell writes arguments with one letter each, and sub-formats in brackets.
func spell(args []Argument) string {
	var text strings.Builder
	for _, arg := range args {
		text.WriteByte("ilLnfcsbatr_{("[arg.Kind])
		if arg.Kind == Format || arg.Kind == Substitution {
			text.WriteString(spell(arg.Inner) + "]")
		}
	}
	return text.String()
}

func TestArguments(t *testing.T) {
	for format, want := range map[string]string{
		"plain %% %! %, %@":         "",
		"%d %5i %-3x %+o %#X %u":    "iiiiii",
		"%ld %Lx %nu %l %L %n %N":   "lLniiii",
		"%f %.3e %10.2g %h %F":      "fffff",
		"%c %C %s %S %b %B":         "ccssbb",
		"%*d %.*f %*.*f %*s":        "iiifiifis",
		"%a %t %r %_r":              "atr_",
		"%_d %_s %_[a-z] %[]%d] %d": "si",
		"%{%d%} %(%s%(%c%)%)":       "{i](s(c]]",
		"%_(%d%) %_{%s%}":           "i",
		"@[<%d>%s@]@.":              "is",
	} {
		args, err := Parse(format)
		if got := spell(args); err != nil || got != want {
			t.Errorf("Parse(%q) = %q, %v; want %q", format, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for format, want := range map[string]string{
		"50%":                      "ends inside",
		"ab %y":                    `"%y" at character 3`,
		"%[a-z":                    "closing ]",
		"%(%d":                     "closing %)",
		"%_a":                      "cannot be skipped",
		"%*c":                      "width",
		"%_*d":                     "both skip",
		strings.Repeat("%(", 5000): "nest",
	} {
		if _, err := Parse(format); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%.20q) gives %v; want an error with %q", format, err, want)
		}
	}
}
