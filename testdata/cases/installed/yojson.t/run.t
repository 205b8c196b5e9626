yojson, whose lexer is installed as ocamllex's tables.
Needs: test -f "$(ocamlfind query yojson)/yojson.ml"

  $ omlvm run -package yojson main.ml order.json
  {"note":"café\n","total":20.0}
  {
    "id": 17,
    "note": "café\n",
    "paid": null,
    "lines": [
      { "item": "tea", "price": 2.5, "count": 4 },
      { "item": "scone", "price": 10.0, "count": 1 }
    ]
  }
  Expected int, got null
  Line 1, bytes 4-5:
  Unexpected end of input
