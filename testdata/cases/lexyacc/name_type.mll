rule token = parse
  | ['0'-'9'] as digit
      { int_of_string
          digit }
