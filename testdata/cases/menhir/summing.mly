%parameter <N : sig type t val add : t -> t -> t end>
%token <N.t> NUMBER
%token END
%start <N.t> sum
%%
sum: n = NUMBER END { n } | n = NUMBER rest = sum { N.add n rest }
