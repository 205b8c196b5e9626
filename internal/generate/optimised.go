package generate

// This file has the templates that are aimed at the native engine's passes over loops and tuples,
// and at its inlining of handlers.

// optimisedRules has further templates for some types of rulesByType, in paragraphs that start
// with the type's name. Their loops turn often enough for rows to be moved out of them.
const optimisedRules = `
int
let @m = [| $ints; $ints; $ints |] and @i = $int land 3 and @r = ref 0 in for @j = 0 to 11 do @r := !@r + @m.(@i).(@j land 3); @m.(0).(@j land 1) <- !@r done; !@r
let @m = [| $ints; $ints |] and @r = ref 0 in for @j = 0 to 11 do @r := !@r * 3 + @m.(1).(@j land 1); if !phase = 2 then @m.(1) <- @m.(@j land 1) else @m.(0).(1) <- $int done; !@r
let @a = $ints and @b = $ints and @i = $int land 3 in for @k = 0 to 7 do for @j = 0 to 7 do @b.((@j + @k) land 3) <- @a.(@i) + @a.(@j / 3) done done; @b.(0) - @a.(1)
let @s = $string and @m = [| Bytes.make 9 'x'; Bytes.make 12 'y' |] and @i = $int land 1 in for @j = 0 to 8 + !phase do Bytes.set @m.(@i) @j @s.[@j / 8] done; Hashtbl.hash @m
let rec @f (@n:int, @a:int) = if @n <= 0 then @a else $int + @f (@n - 1, $int) - @f (@n - 2, @a) in ~ @f ($int land 3, $int)
let rec @f @k:int = function (0, @a, _) -> @a + @k | (@n, @b:int, @c:float) -> @f $int (if !phase = 1 && $bool then (0, 1, 2.) else (@n - 1, $int, $float)) in ~ @f $int ($int land 3, $int, $float)
let @p = if $bool then ($int, $int) else if $bool then (1, 2) else Sys.opaque_identity ($int, 3) in let (@a:int, @b:int) = @p in $int
let @f @a @i = try 100 / @a.(@i) with Invalid_argument _ -> 1 | Division_by_zero when @i > 1 -> 2 in @f $ints !phase + @f $ints ($int land 7)
let @r = ref ($int, $int) in for _ = 0 to 3 do let (@a:int, @b:int) = !@r in if $bool then @r := ($int, @a) done; fst !@r - snd !@r

float
let @m = [| $floats; $floats |] and @i = $int land 1 and @k = $float in for @j = 0 to 11 + 2 * !phase do @m.(@i).(@j / 4) <- @m.(0).(@j land 3) *. (@k +. 1.) -. @m.(1).(@i) done; @m.(1).(2)
`
