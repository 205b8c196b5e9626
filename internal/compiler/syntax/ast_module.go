package syntax

// ModuleExpr is a module expression.
type ModuleExpr interface {
	Any
	isModuleExpr()
}

type (
	// ModulePath is M or M.N.
	ModulePath struct {
		Node
		Name *LongName
	}

	// ModuleStruct is struct items end.
	ModuleStruct struct {
		Node
		Items []StructureItem
		Unit  bool // it is the () of "F ()"
	}

	// ModuleFunctor is functor (param) -> body.
	ModuleFunctor struct {
		Node
		Param FunctorParam
		Body  ModuleExpr
	}

	// ModuleApply is functor (arg). "F ()" has an empty ModuleStruct as Arg.
	ModuleApply struct {
		Node
		Functor, Arg ModuleExpr
	}

	// ModuleConstraint is (module : type).
	ModuleConstraint struct {
		Node
		Module ModuleExpr
		Type   ModuleType
	}

	// ModuleUnpack is (val e). An annotation is a constraint or a coercion
	// around Expr, with a TypePackage.
	ModuleUnpack struct {
		Node
		Expr Expr
	}

	// ModuleScopedVar is ['a] body in .oml.
	ModuleScopedVar struct {
		Node
		Var  Name
		Body ModuleExpr
	}
)

// FunctorParam is (Name : Type), where the name may be "_", or () if Type is nil.
type FunctorParam struct {
	Name Name
	Type ModuleType
}

// ModuleType is a module type.
type ModuleType interface {
	Any
	isModuleType()
}

type (
	// ModuleTypePath is S or M.S.
	ModuleTypePath struct {
		Node
		Name *LongName
	}

	// ModuleTypeSig is sig items end, or sig (self) items end in .oml.
	ModuleTypeSig struct {
		Node
		Self  Type // may be nil
		Items []SignatureItem
	}

	// ModuleTypeFunctor is functor (param) -> result, or S -> result.
	ModuleTypeFunctor struct {
		Node
		Param  FunctorParam
		Result ModuleType
	}

	// ModuleTypeWith is type with constraints.
	ModuleTypeWith struct {
		Node
		Type        ModuleType
		Constraints []*WithConstraint
	}

	// ModuleTypeOf is module type of M.
	ModuleTypeOf struct {
		Node
		Module ModuleExpr
	}

	// ModuleTypeAlias is the type of "module M = Name" in a signature.
	ModuleTypeAlias struct {
		Node
		Name *LongName
	}

	// ModuleTypeForall is 'a 'b. body in .oml.
	ModuleTypeForall struct {
		Node
		Vars []Name
		Body ModuleType
	}
)

// WithConstraint is one constraint after "with", on the component Name. Exactly
// one of Type, Module and ModuleType is set.
type WithConstraint struct {
	Node
	Name       *LongName
	Substitute bool // := in place of =
	Type       *TypeDecl
	Module     *LongName
	ModuleType ModuleType
}

// StructureItem is an item of a structure.
type StructureItem interface {
	Any
	isStructureItem()
}

// SignatureItem is an item of a signature.
type SignatureItem interface {
	Any
	isSignatureItem()
}

// The items of both structures and signatures, with FloatingAttribute and Extension.
type (
	// ItemValue is val name : type, or external name : type = "primitive" ...
	// The parser accepts only the second in a structure.
	ItemValue struct {
		Node
		Name      Name
		Type      Type
		Primitive []string
	}

	// ItemType is type [nonrec] decls, or type t := ... in a signature if Substitute.
	ItemType struct {
		Node
		NonRec     bool
		Substitute bool
		Decls      []*TypeDecl
	}

	// ItemTypeExtension is type params name += [private] constructors.
	ItemTypeExtension struct {
		Node
		Name         *LongName
		Params       []TypeParam
		Private      bool
		Constructors []*ConstructorDecl
	}

	// ItemException is exception constructor.
	ItemException struct {
		Node
		Constructor *ConstructorDecl
	}

	// ItemModuleType is module type Name [= type], or with := in a signature if Substitute.
	ItemModuleType struct {
		Node
		Name       Name
		Type       ModuleType // nil if abstract
		Substitute bool
	}

	// ItemOpen is open[!] module. In a signature, a class and M.(e) the module
	// is a ModulePath; only in a signature may its name hold an application.
	ItemOpen struct {
		Node
		Override bool
		Module   ModuleExpr
	}

	// ItemClassType is class type decls.
	ItemClassType struct {
		Node
		Decls []*ClassTypeDecl
	}
)

// The items of structures.
type (
	// ItemEval is an expression.
	ItemEval struct {
		Node
		Expr Expr
	}

	// ItemLet is let [rec] bindings, or "val" in .oml.
	ItemLet struct {
		Node
		Rec      bool
		Bindings []*Binding
	}

	// ItemModule is module Name = module, where the name may be "_". Parameters
	// and an annotation are expanded into ModuleFunctor and ModuleConstraint.
	ItemModule struct {
		Node
		Name   Name
		Module ModuleExpr
	}

	// ItemRecModules is module rec ... and ...
	ItemRecModules struct {
		Node
		Modules []*ItemModule
	}

	// ItemInclude is include module, or "inherit" in .oml.
	ItemInclude struct {
		Node
		Module ModuleExpr
	}

	// ItemClass is class decls.
	ItemClass struct {
		Node
		Decls []*ClassDecl
	}

	// ItemMethod is a method of a module in .oml. Parameters and a result type
	// are expanded into Body as in a Binding.
	ItemMethod struct {
		Node
		Self Name // "self" unless a binder renames it
		Name Name
		Body Expr
	}
)

// The items of signatures.
type (
	// SigModule is module Name : type, where the name may be "_". Parameters are
	// expanded into ModuleTypeFunctor, and "module M = N" has a ModuleTypeAlias.
	SigModule struct {
		Node
		Name Name
		Type ModuleType
	}

	// SigRecModules is module rec ... and ...
	SigRecModules struct {
		Node
		Modules []*SigModule
	}

	// SigModuleSubst is module Name := Target.
	SigModuleSubst struct {
		Node
		Name   Name
		Target *LongName
	}

	// SigInclude is include type.
	SigInclude struct {
		Node
		Type ModuleType
	}

	// SigClass is class c : type and ...
	SigClass struct {
		Node
		Decls []*ClassTypeDecl
	}

	// SigMethod is method name in .oml.
	SigMethod struct {
		Node
		Name Name
	}
)
