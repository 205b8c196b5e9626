package printer

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// ClassMismatch explains why a class does not have a class type, naming the one
// member at fault.
func (p *Printer) ClassMismatch(m *types.ClassMismatch) string {
	if m.Types != nil {
		return p.Mismatch(source.Span{}, m.Types, classPart(m)+" has type", "but is expected to have type").Message
	}
	switch m.Fault {
	case types.TypeParameterCount:
		return "They do not have the same number of type parameters."
	case types.ParameterShape:
		return "Their parameters differ in number or in labels."
	case types.ClassIsVirtual:
		return "A virtual class cannot be declared as a concrete one."
	}
	return fmt.Sprintf(memberFault(m.Fault), m.Name)
}

func classPart(m *types.ClassMismatch) string {
	switch m.Fault {
	case types.TypeParameterType:
		return "A type parameter"
	case types.ParameterType:
		return "A parameter"
	case types.MethodType:
		return "The method " + m.Name
	case types.VariableType:
		return "The instance variable " + m.Name
	}
	return "The rest of self's row"
}

func memberFault(fault types.ClassFault) string {
	switch fault {
	case types.MethodMissing:
		return "The method %s is required but not provided."
	case types.VariableMissing:
		return "The instance variable %s is required but not provided."
	case types.PublicMethodHidden:
		return "The public method %s cannot be hidden."
	case types.VirtualMethodHidden:
		return "The virtual method %s cannot be hidden."
	case types.VirtualVariableHidden:
		return "The virtual instance variable %s cannot be hidden."
	case types.MethodIsPublic:
		return "The public method %s cannot become private."
	case types.MethodIsPrivate:
		return "The private method %s cannot become public."
	case types.MethodIsVirtual:
		return "The virtual method %s cannot become concrete."
	case types.VariableIsVirtual:
		return "The virtual instance variable %s cannot become concrete."
	}
	return "The instance variable %s is not mutable, and cannot become so."
}
