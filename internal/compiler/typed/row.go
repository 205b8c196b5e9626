package typed

// The expressions on extensible records.
type (
	// RowExtend adds or replaces fields of a record, or of the empty one if
	// Record is nil. The record is evaluated first, then the fields in order.
	RowExtend struct {
		Record *Expr
		Fields []NamedExpr
	}

	// RowField is record.:label.
	RowField struct {
		Record *Expr
		Label  string
	}
)

func (*RowExtend) expr() {}
func (*RowField) expr()  {}
