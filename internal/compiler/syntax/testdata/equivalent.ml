a + b * c - d  ===  (a + (b * c)) - d
a ** b ** c  ===  a ** (b ** c)
a :: b + c :: d @ e  ===  (a :: ((b + c) :: d)) @ e
a || b && c = d  ===  a || (b && (c = d))
a mod b lsl c  ===  (mod) a ((lsl) b c)
a |> f |> g  ===  (|>) ((|>) a f) g
- f x * y  ===  ((~-) (f x)) * y
- a ** b  ===  (~- a) ** b
a -1  ===  a - 1
- (1)  ===  -1
-. 1  ===  (~-.) 1
!a.b#m  ===  ((!a).b)#m
f !a b.c  ===  f (!a) (b.c)
a ## b.c ## d  ===  (a ## (b.c)) ## d
a := b, c  ===  a := (b, c)
a.x <- b := c  ===  a.x <- (b := c)
1 + a.x <- 2  ===  1 + (a.x <- 2)
if a then b := c else d, e; f  ===  (if a then (b := c) else (d, e)); f
if a then if b then c else d  ===  if a then (if b then c else d)
a + let x = 1 in b; c  ===  a + (let x = 1 in (b; c))
match a with b -> match c with d -> e | f -> g  ===  match a with b -> (match c with d -> e | f -> g)
begin a; b; end  ===  a; b
begin end  ===  ()
Some x :: y  ===  (::) (Some x, y)
a ^ b [@x]  ===  a ^ (b [@x])
a + b [@x]  ===  (a + b) [@x]
a.(i) <- s.[j]  ===  Array.set a i (String.get s j)
a.{i, j}  ===  Bigarray.Array2.get a i j
a.M.%[i; j] <- v  ===  M.(.%[;..]<-) a [|i; j|] v
f ~x ?y  ===  f ~x:x ?y:y
{ M.x; y : t }  ===  { M.x = x; y = (y : t) }
{< x >}  ===  {< x = x >}
M.[1]  ===  let open M in [1]
fun x (type a b) ?(y = 1) : t -> e  ===  fun x -> fun (type a) -> fun (type b) -> fun ?y:(y = 1) -> (e : t)
let f x : t = e  ===  let f = fun x -> (e : t)
let x : t = e  ===  let (x : t) = (e : t)
let* x in y  ===  let* x = x in y
let%ext x = 1  ===  [%%ext let x = 1]
match%ext[@a] x with _ -> y  ===  [%ext (match x with _ -> y) [@a]]
{%ext|a"b|}  ===  [%ext "a\"b"]
{id|a|}b|id}  ===  "a|}b"
"\065\x41\o101\u{e9}\q"  ===  "AAAé\\q"
'\n', '\'', '\065'  ===  '\010', '\039', 'A'
1 (* "*)" '"' {|*)|} (* l'un *) *) + 2  ===  1 + 2
function a, b :: c | d as e -> 0  ===  function (((a, (b :: c)) | d) as e) -> 0
function a as b, c -> 0  ===  function ((a as b), c) -> 0
function Some Some -1 | exception E x -> 0  ===  function (Some (Some (-1))) | (exception (E x)) -> 0
let x, y = 1  ===  let (x, y) = 1
(e : a * b list -> l:c -> d as 'e)  ===  (e : ((a * (b list)) -> (l:c -> d)) as 'e)
type t = | A | B  ===  type t = A | B
module F (X : S) : T = M  ===  module F = functor (X : S) -> (M : T)
module M = F ()  ===  module M = F (struct end)
module type S = A -> B with type t = u  ===  module type S = functor (_ : A) -> (B with type t = u)
module type S = sig module F (X : A) : B end  ===  module type S = sig module F : functor (X : A) -> B end
class c x : t = d x  ===  class c = fun x -> (d x : t)
object method m x = x end  ===  object method m = fun x -> x end
object method virtual private m : t end  ===  object method private virtual m : t end
let field = local <: ς  ===  let field = (<:) local ς
