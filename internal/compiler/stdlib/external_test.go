package stdlib

import (
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/prim"
)

func TestOwnNamesExist(t *testing.T) {
	for external, own := range ownNames {
		if _, found := prim.Lookup(own); !found && !strings.HasPrefix(own, "%") {
			t.Errorf("%s stands for %s, which the machine lacks", external, own)
		}
	}
}
